import { listen } from './listen.js'

/** Whatever reason a signal carries, the contract promises an `AbortError`. */
export function abortError(): Error {
  return new DOMException('The operation was aborted.', 'AbortError')
}

export function closedError(): Error {
  return new Error('This frame is closed.')
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError()
}

/** Settles like `work`, or rejects as soon as `signal` aborts. */
export function abortable<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work
  return new Promise((resolve, reject) => {
    const abort = (): void => { reject(abortError()) }
    if (signal.aborted) abort()
    void work.then(resolve, reject).finally(listen(signal, 'abort', abort))
  })
}

/** Keeps work from outliving its owner: closing aborts what runs, and refuses what comes later. The work has to heed its signal. */
export class Lifetime {
  private readonly closing = new AbortController()

  get closed(): boolean {
    return this.closing.signal.aborted
  }

  onClose(cleanUp: () => void): void {
    if (this.closed) cleanUp()
    else listen(this.closing.signal, 'abort', cleanUp)
  }

  close(): void {
    this.closing.abort()
  }

  async run<Result>(signal: AbortSignal | undefined, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const [own, end] = this.begin(signal)
    try {
      return await work(own).finally(() => { throwIfAborted(own) })
    } finally {
      end()
    }
  }

  /** The same for work that gives many results. */
  async* stream<Result>(signal: AbortSignal | undefined, work: (signal: AbortSignal) => AsyncIterable<Result>): AsyncGenerator<Result> {
    const [own, end] = this.begin(signal)
    try {
      for await (const result of work(own)) {
        yield result
        // Between two results nobody waits, so nobody is aborted.
        if (this.closed) throw closedError()
      }
    } finally {
      end()
    }
  }

  private begin(signal: AbortSignal | undefined): [AbortSignal, end: () => void] {
    if (this.closed) throw closedError()
    throwIfAborted(signal)
    const controller = new AbortController()
    const removers = [this.closing.signal, signal].map(cause => listen(cause, 'abort', () => { controller.abort() }))
    return [controller.signal, () => { for (const remove of removers) remove() }]
  }
}
