import { listen } from './listen.js'

export { isAbortError, toError } from './thrown.js'

/** Whatever reason a signal carries, the contract promises an `AbortError`. */
export function abortError(): Error {
  return new DOMException('The operation was aborted.', 'AbortError')
}

export function closedError(): Error {
  return new Error('This frame is closed.')
}

export function changedError(): Error {
  return new Error('The frame changed while it was being read, so rows could be missed or repeated. Try again.')
}

export function noColumnsError(): Error {
  return new RangeError('An export needs at least one column, and this one has none.')
}

/** For a frame that breaks its promise that a fetched range is readable. */
export function unreadableError(row: number, column: string | null): Error {
  const what = column === null ? 'the row number' : `column ${JSON.stringify(column)}`
  return new Error(`The frame does not give ${what} of row ${row}. Once its fetch has resolved, or if it has no fetch, that has to be readable.`)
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
