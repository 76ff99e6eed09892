import { abortable, Lifetime, throwIfAborted } from '../../async/abort.js'

export function engineClosedError(): Error {
  return new Error('This engine is closed.')
}

/** Gives one connection to one job at a time, so that a cancel can only hit the statement that it is meant for. */
export class StatementQueue {
  private readonly lifetime = new Lifetime()
  private last: Promise<unknown> = Promise.resolve()

  /** An abort rejects at once, and the next job still waits until `job` has settled. */
  async run<Result>(signal: AbortSignal | undefined, job: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    if (this.lifetime.closed) throw engineClosedError()
    return this.lifetime.run(signal, signal => {
      const result = this.last.then(() => {
        throwIfAborted(signal)
        return job(signal)
      })
      this.last = result.catch(() => undefined)
      return abortable(result, signal)
    })
  }

  /** Aborts every job, and resolves once the connection is idle. */
  async close(): Promise<void> {
    this.lifetime.close()
    await this.last
  }
}

/** Milliseconds until a cancel is sent again. */
const CANCEL_INTERVAL = 50

/**
 * Waits for a statement, and cancels it if `signal` aborts. An engine ignores a cancel that overtakes its statement, so it
 * is repeated. None is still under way when this settles.
 */
export async function cancellable<Result>(statement: Promise<Result>, signal: AbortSignal, cancel: () => unknown): Promise<Result> {
  const state = { settled: false }
  const ended = statement.catch(() => undefined).then(() => { state.settled = true })
  await abortable(ended, signal).catch(() => undefined)
  for (let wait = CANCEL_INTERVAL; !state.settled; wait = Math.min(2 * wait, 40 * CANCEL_INTERVAL)) {
    // A cancel that fails leaves the statement to run to its end.
    await Promise.resolve().then(cancel).catch(() => undefined)
    let timer: ReturnType<typeof setTimeout> | undefined
    await Promise.race([ended, new Promise(resolve => { timer = setTimeout(resolve, wait) })])
    clearTimeout(timer)
  }
  return statement
}
