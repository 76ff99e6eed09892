import { abortable, throwIfAborted } from './errors.js'
import { isPauseDue, pause } from './pause.js'

interface Waiter { isMet(): boolean, resolve(): void, reject(error: unknown): void }

/** Drives a frame that grows: one step at a time, and only while somebody waits for what it has not reached. */
export class Demand {
  private readonly waiters = new Set<Waiter>()
  private controller = new AbortController()
  private isRunning = false

  /** Steps share one signal until it aborts, which it does when the last caller gives up. */
  constructor(private readonly step: (signal: AbortSignal) => Promise<void>) {}

  async until(isMet: () => boolean, signal: AbortSignal | undefined): Promise<void> {
    throwIfAborted(signal)
    if (isMet()) return
    let leave = (): void => undefined
    const met = new Promise<void>((resolve, reject) => {
      const waiter = { isMet, resolve, reject }
      this.waiters.add(waiter)
      leave = () => this.waiters.delete(waiter)
    })
    if (!this.isRunning) void this.run()
    try {
      await abortable(met, signal)
    } finally {
      leave()
      if (signal?.aborted && this.waiters.size === 0) this.interrupt()
    }
  }

  /** Aborts the signal of the steps so far. Whoever still waits is served by later ones. */
  interrupt(): void {
    this.controller.abort()
    this.controller = new AbortController()
  }

  private async run(): Promise<void> {
    this.isRunning = true
    while (this.waiters.size > 0) {
      const { signal } = this.controller
      let failure: { error: unknown } | undefined
      try {
        if (isPauseDue()) await pause(signal)
        await this.step(signal)
      } catch (error) {
        if (!signal.aborted) failure = { error }
      }
      for (const waiter of this.waiters) {
        if (waiter.isMet()) waiter.resolve()
        else if (failure) waiter.reject(failure.error)
        else continue
        this.waiters.delete(waiter)
      }
    }
    this.isRunning = false
  }
}
