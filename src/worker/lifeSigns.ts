// A worker that is terminated, or closes itself, sends no event. The browser does release its locks.

const BEAT_MILLIS = 2000
/** Far longer than any step that blocks a worker. Beats are counted, not time, so a page that slept blames nobody. */
const MAX_SILENT_BEATS = 30

/** The worker's side. Gives nothing where locks are missing or refused, as on a plain http origin. */
export function holdLock(): Promise<string | undefined> {
  return new Promise<string>((resolve, reject) => {
    const name = `hightable-${crypto.randomUUID()}`
    navigator.locks.request(name, () => new Promise(() => { resolve(name) })).catch(reject)
  }).catch(() => undefined)
}

export interface WatchedWorker {
  holdLock(): Promise<string | undefined>
  ping(): Promise<unknown>
}

/** The page's side: calls `onDeath` when the worker's lock comes free or, while it has none, when it stops answering. */
export function watchLife(worker: WatchedWorker, onDeath: (reason: string) => void, stopped: AbortSignal): void {
  let silentBeats = 0
  const heartbeat = setInterval(() => {
    if (silentBeats === 0) worker.ping().then(() => { silentBeats = 0 }, () => undefined)
    if (silentBeats++ === MAX_SILENT_BEATS) onDeath('it does not answer')
  }, BEAT_MILLIS)
  stopped.addEventListener('abort', () => { clearInterval(heartbeat) })

  worker.holdLock().then(name => {
    if (name === undefined) return
    const released = navigator.locks.request(name, { signal: stopped }, () => { onDeath('it was ended from outside') })
    clearInterval(heartbeat)
    return released
  }).catch(() => undefined)
}
