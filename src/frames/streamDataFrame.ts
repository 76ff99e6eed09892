import { toError } from '../async/errors.js'
import { Demand } from '../async/sharedWork.js'
import { checkHeader, shown } from '../table/checkFrame.js'
import type { DataFrame, GrowingDataFrame } from '../table/contract.js'
import { frameOf, GROWING } from '../table/frameOf.js'
import { checkRecord, ObjectTable } from '../table/sources/objectTable.js'

export interface StreamOptions {
  header: string[]
  /** Row objects. They are pulled only as they are asked for, and all are kept. */
  rows: AsyncIterable<object> | Iterable<object> | ReadableStream<object>
  columnTypes?: DataFrame['columnTypes']
}

/** Rows that arrive within this many milliseconds share one event. */
const ANNOUNCE_MILLIS = 16

interface RowIterator {
  next(): Promise<{ done?: boolean, value?: unknown }> | { done?: boolean, value?: unknown }
  return?(value: undefined): unknown
}

function iteratorOf(rows: StreamOptions['rows']): RowIterator {
  const given = Object(rows) as Partial<AsyncIterable<object> & Iterable<object> & ReadableStream<object>>
  // Safari cannot iterate over a stream.
  const reader = given.getReader?.()
  if (reader) return { next: () => reader.read(), return: () => reader.cancel() }
  const iterator = given[Symbol.asyncIterator]?.() ?? given[Symbol.iterator]?.()
  if (iterator) return iterator
  throw new TypeError(`streamDataFrame's rows has to be an async iterable, not ${typeof rows === 'function' ? 'a function. Call it first' : shown(rows)}.`)
}

/** Pulls rows as they are asked for, and keeps them all. */
export class StreamTable extends ObjectTable {
  declare protected readonly records: object[]
  private hasEnded = false
  /** The length, where that is known before the rows have been pulled. */
  private expected: number | undefined
  private readonly demand = new Demand(() => this.pull())
  /** An iterator that has thrown says next that it is done, which would pass a part off as the whole. */
  private failure: Error | undefined
  private announcement: ReturnType<typeof setTimeout> | undefined

  constructor(private readonly iterator: RowIterator, header: string[], columnTypes: StreamOptions['columnTypes']) {
    super([], header, columnTypes)
    this.lifetime.onClose(() => { if (!this.hasEnded && !this.failure) this.endIterator() })
  }

  override get numRows(): number { return this.hasEnded ? this.records.length : Math.max(this.records.length, this.expected ?? 0) }
  override get complete(): boolean { return this.hasEnded || this.expected !== undefined }

  override async grow(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    // Nobody asks past a known end, and only that has the iterator let go of what it holds.
    const isMet = (): boolean => this.hasEnded || this.records.length >= rowEnd && this.records.length !== this.expected
    try {
      // The rows that it has stay of use to its views once it is closed.
      if (!isMet()) await this.lifetime.run(signal, signal => this.demand.until(isMet, signal))
    } finally {
      this.announce()
    }
  }

  protected expect(length: number | undefined): void {
    this.expected = length
    this.announceLength()
  }

  private async pull(): Promise<void> {
    if (this.failure) throw this.failure
    try {
      const { done, value } = await this.iterator.next()
      if (this.lifetime.closed) return
      if (done) {
        this.hasEnded = true
      } else {
        checkRecord(value, this.records.length, 'streamDataFrame\'s rows')
        this.records.push(value)
      }
      this.announcement ??= setTimeout(() => { this.announce() }, ANNOUNCE_MILLIS)
    } catch (error) {
      this.endIterator()
      throw this.failure = toError(error)
    }
  }

  private announce(): void {
    if (this.announcement === undefined) return
    clearTimeout(this.announcement)
    this.announcement = undefined
    this.announceLength()
    this.send('resolve')
  }

  private endIterator(): void {
    // Nobody is left to hear of a failure to clean up.
    new Promise(resolve => { resolve(this.iterator.return?.(undefined)) }).catch(() => undefined)
  }
}

/** A frame that grows from an iterable of row objects. If that fails, the rows so far stay, and the frame never becomes complete. */
export function streamDataFrame({ header, rows, columnTypes }: StreamOptions): GrowingDataFrame {
  checkHeader(header)
  return frameOf(new StreamTable(iteratorOf(rows), header, columnTypes), GROWING)
}
