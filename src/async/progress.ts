/** The `detail` of a `progress` event. `total` is absent while it is not known. */
export interface Progress { task: string, done: number, total?: number }

export type OnProgress = (progress: Progress) => void

/** Milliseconds between reports. More often would only cost renders. */
const INTERVAL = 50

/** For one job: passes on its first report, its last, and a few a second between, as events and to `onProgress`. */
export function progressReporter(eventTarget: EventTarget | undefined, onProgress?: OnProgress): OnProgress {
  let due = 0
  return detail => {
    if (detail.done !== detail.total && performance.now() < due) return
    due = performance.now() + INTERVAL
    onProgress?.(detail)
    if (eventTarget instanceof EventTarget) eventTarget.dispatchEvent(new CustomEvent('progress', { detail }))
  }
}
