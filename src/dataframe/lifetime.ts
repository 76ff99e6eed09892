import { abortError, closedError, throwIfAborted } from './errors.js'
import { listen } from './listen.js'

/** A source that changes more often than it can be read through would otherwise be read for ever. */
const MAX_RESTARTS = 8
/** The reason of an abort that uses up one of those. Whoever it is passed on to has to see an ordinary abort. */
const COUNTED = /* @__PURE__ */ abortError()

/** It has to heed its signal. */
type Work<Result> = (signal: AbortSignal) => Promise<Result>

/** Keeps the work of a frame from outliving the frame, or the data that it was begun on. */
export class Lifetime {
  /** With each, whether a change of the data restarts it. */
  private readonly running = new Map<AbortController, boolean>()
  closed = false

  /** Runs work that `close` aborts. */
  run<Result>(signal: AbortSignal | undefined, work: Work<Result>): Promise<Result> {
    return this.attempt(new AbortController(), false, signal, work)
  }

  /** The same, but the work begins again whenever `restart` is called before it has settled. */
  async runFresh<Result>(signal: AbortSignal | undefined, work: Work<Result>): Promise<Result> {
    for (let restarts = 0; restarts <= MAX_RESTARTS;) {
      const controller = new AbortController()
      try {
        return await this.attempt(controller, true, signal, work)
      } catch (error) {
        if (!controller.signal.aborted || signal?.aborted || this.closed) throw error
        if (controller.signal.reason === COUNTED) restarts++
      }
    }
    throw new Error(`The frame changed ${MAX_RESTARTS + 1} times in a row before it could be read. Send "update" only when loaded values change.`)
  }

  /** Work gives up after too many restarts that count. */
  restart(counts = true): void {
    for (const [controller, restarts] of this.running) if (restarts) controller.abort(counts ? COUNTED : undefined)
  }

  close(): void {
    this.closed = true
    for (const controller of this.running.keys()) controller.abort()
  }

  private async attempt<Result>(controller: AbortController, restarts: boolean, signal: AbortSignal | undefined, work: Work<Result>): Promise<Result> {
    if (this.closed) throw closedError()
    throwIfAborted(signal)
    const abort = (): void => { controller.abort() }
    const unlisten = listen(signal, 'abort', abort)
    this.running.set(controller, restarts)
    try {
      return await work(controller.signal).finally(() => { throwIfAborted(controller.signal) })
    } finally {
      this.running.delete(controller)
      unlisten()
    }
  }
}
