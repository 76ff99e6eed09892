import { argumentChecks } from './checkArguments.js'
import { checkHeader, shown } from './checkFrame.js'
import type { DataFrame, GrowingDataFrame } from './contract.js'
import { Demand } from './demand.js'
import { toError } from './errors.js'
import { Lifetime } from './lifetime.js'
import { checkRecord, recordAccess, recordTraits } from './records.js'
import { withTraits } from './traits.js'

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
  return?(): unknown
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

/** A frame that grows from an iterable of row objects. If that fails, the rows so far stay, and the frame never becomes complete. */
export function streamDataFrame({ header, rows, columnTypes }: StreamOptions): GrowingDataFrame {
  checkHeader(header)
  const iterator = iteratorOf(rows)
  const records: object[] = []
  const eventTarget = new EventTarget()
  const lifetime = new Lifetime()
  let complete = false
  /** An iterator that has thrown says next that it is done, which would pass a part off as the whole. */
  let failure: Error | undefined
  let announcement: ReturnType<typeof setTimeout> | undefined

  function announce(): void {
    if (announcement === undefined) return
    clearTimeout(announcement)
    announcement = undefined
    for (const type of ['numrowschange', 'resolve']) eventTarget.dispatchEvent(new Event(type))
  }

  function release(): void {
    // Nobody is left to hear of a failure to clean up.
    new Promise(resolve => { resolve(iterator.return?.()) }).catch(() => undefined)
  }

  const demand = new Demand(async () => {
    if (failure) throw failure
    try {
      const { done, value } = await iterator.next()
      if (lifetime.closed) return
      if (done) {
        complete = true
      } else {
        checkRecord(value, records.length, 'streamDataFrame\'s rows')
        records.push(value)
      }
      announcement ??= setTimeout(announce, ANNOUNCE_MILLIS)
    } catch (error) {
      release()
      throw failure = toError(error)
    }
  })

  function reach(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    return lifetime.run(signal, signal => demand.until(() => complete || records.length >= rowEnd, signal).finally(announce))
  }

  const check = argumentChecks({ header, get numRows() { return records.length }, complete })
  return withTraits<GrowingDataFrame>(recordTraits(records, check), {
    header,
    get numRows() { return records.length },
    get complete() { return complete },
    columnTypes,
    eventTarget,
    ...recordAccess(records, check),
    async fetch(want) {
      check.fetch(want)
      await reach(want.rowEnd, want.signal)
    },
    finish: () => reach(Infinity, undefined),
    close() {
      if (!lifetime.closed && !complete && !failure) release()
      lifetime.close()
    },
  })
}
