import { abortable, throwIfAborted } from './abort.js'
import { isPauseDue, pause } from './pause.js'

/** Work that several callers wait for. It is aborted once the last of them has given up. */
export class SharedWork<Result> {
  private readonly controller = new AbortController()
  private readonly result: Promise<Result>
  private waiting = 0

  constructor(start: (signal: AbortSignal) => Promise<Result>) {
    this.result = start(this.controller.signal)
  }

  /** Abandoned work takes no more callers. */
  get abandoned(): boolean {
    return this.controller.signal.aborted
  }

  /** Aborts the work for all callers. */
  abort(): void {
    this.controller.abort()
  }

  async wait(signal: AbortSignal | undefined): Promise<Result> {
    this.waiting++
    try {
      return await abortable(this.result, signal)
    } finally {
      if (--this.waiting === 0 && signal?.aborted) this.abort()
    }
  }
}

/** Shared work by name. It is forgotten once it has settled, so a failure is tried again. */
export class SharedJobs<Result> {
  private readonly running = new Map<string, SharedWork<Result>>()

  /** Waits for the work of that name, which `start` begins if none is under way. */
  run(name: string, signal: AbortSignal | undefined, start: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const known = this.running.get(name)
    if (known && !known.abandoned) return known.wait(signal)
    const work: SharedWork<Result> = new SharedWork(signal => start(signal).finally(() => {
      if (this.running.get(name) === work) this.running.delete(name)
    }))
    this.running.set(name, work)
    return work.wait(signal)
  }

  abort(): void {
    for (const work of this.running.values()) work.abort()
  }
}

interface Waiter { isMet(): boolean, resolve(): void, reject(error: unknown): void }

/** Drives something that grows: one step at a time, and only while somebody waits for what it has not reached. */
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

  /** Aborts the signal of the steps so far. Whoever still waits gets `error`, or without one is served by later steps. */
  interrupt(error?: Error): void {
    if (error) {
      for (const waiter of this.waiters) waiter.reject(error)
      this.waiters.clear()
    }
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
