import { abortable } from './errors.js'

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
