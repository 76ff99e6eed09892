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
