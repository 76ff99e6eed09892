import { sampledBytes, valueBatch } from '../columns/batch.js'
import { ByteCache } from './byteCache.js'
import { argumentChecks, cacheBudget } from './checkArguments.js'
import { checkHeader, checkNumRows, shown } from './checkFrame.js'
import type { CachingFrame, DataFrame, GrowingDataFrame, OrderBy, RowAddress } from './contract.js'
import { abortable, throwIfAborted } from './errors.js'
import { readToEnd } from './growth.js'
import { inParallel } from './inParallel.js'
import { LatestRanges } from './latestRanges.js'
import { Lifetime } from './lifetime.js'
import { orderId } from './orderKeys.js'
import { pause } from './pause.js'
import { checkRecord, recordCell } from './records.js'
import { SharedJobs } from './sharedWork.js'
import { withTraits } from './traits.js'

export interface PageRequest {
  rowStart: number
  /** Exclusive. */
  rowEnd: number
  orderBy: OrderBy | undefined
  /** Aborts when nobody waits for the page any more. */
  signal: AbortSignal
}

export interface PagedOptions<Row extends object = object> {
  header: string[]
  /** When absent, the frame grows until a page is short. */
  numRows?: number
  fetchPage: (request: PageRequest) => Promise<readonly Row[]> | readonly Row[]
  /** Default: 100. */
  pageSize?: number
  sortable?: boolean
  multiSort?: boolean
  /** The unsorted position of a row of a sorted page. Without it, sorted rows are numbered as they are shown. */
  rowNumberOf?: (row: Row) => number
  columnTypes?: DataFrame['columnTypes']
  /** Default: 64 MiB. */
  maxCacheBytes?: number
}

export interface PagedDataFrame extends GrowingDataFrame, CachingFrame {}

/** As many as a browser sends to one host. */
const PARALLEL_PAGES = 6

/** A frame over anything that gives rows a page at a time, such as an HTTP API. Pages begin at multiples of `pageSize`. */
export function pagedDataFrame<Row extends object>(options: PagedOptions<Row>): PagedDataFrame {
  const { header, numRows: knownRows, fetchPage, pageSize = 100, multiSort = false, sortable = multiSort, rowNumberOf, columnTypes } = options
  checkHeader(header)
  if (knownRows !== undefined) checkNumRows(knownRows)
  if (typeof fetchPage !== 'function') throw new TypeError(`pagedDataFrame needs a fetchPage function, not ${shown(fetchPage)}.`)
  if (!Number.isSafeInteger(pageSize) || pageSize < 1) throw new RangeError(`pageSize has to be a whole number, 1 or more, not ${shown(pageSize)}.`)
  const cache = new ByteCache<Row[]>(cacheBudget(options.maxCacheBytes))
  const latest = new LatestRanges(cache)
  const loading = new SharedJobs<void>()
  const lifetime = new Lifetime()
  const eventTarget = new EventTarget()
  let numRows = knownRows ?? 0
  let complete = knownRows !== undefined

  const pageStart = (row: number): number => row - row % pageSize
  const keyOf = (rowStart: number, orderBy: OrderBy | undefined): string => `${rowStart} ${orderId(orderBy)}`

  function checkedPage(given: unknown, rowStart: number, rowEnd: number): Row[] {
    if (!Array.isArray(given)) throw new TypeError(`fetchPage has to give an array of rows, not ${shown(given)}.`)
    if (given.length > rowEnd - rowStart || given.length < rowEnd - rowStart && knownRows !== undefined) {
      const hint = given.length > rowEnd - rowStart ? 'rowEnd is exclusive.' : 'Is numRows too high, or pageSize more than the server allows?'
      throw new Error(`fetchPage gave ${given.length} rows when asked for rows ${rowStart} to ${rowEnd}. ${hint}`)
    }
    return Array.from(given, (record: unknown, index) => {
      checkRecord(record, rowStart + index, 'fetchPage')
      return record as Row
    })
  }

  /** A short page is the end, unless a shorter end is already known. A full one may lead further. */
  function learnLength(rowStart: number, length: number): void {
    const isLast = length < pageSize
    if (isLast ? rowStart > numRows || complete && numRows === rowStart + length : rowStart + length <= numRows) return
    numRows = rowStart + length
    complete = isLast
    eventTarget.dispatchEvent(new Event('numrowschange'))
  }

  async function load(rowStart: number, orderBy: OrderBy | undefined, signal: AbortSignal): Promise<void> {
    const key = keyOf(rowStart, orderBy)
    await pause(signal)
    const cached = cache.get(key)
    const end = rowStart + (cached?.length ?? 0)
    if (cached && (cached.length === pageSize ? end <= numRows : complete && end >= numRows)) return
    await loading.run(key, signal, async signal => {
      const rowEnd = Math.min(rowStart + pageSize, knownRows ?? Infinity)
      const page = checkedPage(await abortable(Promise.resolve(fetchPage({ rowStart, rowEnd, orderBy, signal })), signal), rowStart, rowEnd)
      throwIfAborted(signal)
      cache.set(key, page, sampledBytes(valueBatch(page)))
      if (knownRows === undefined) learnLength(rowStart, page.length)
      eventTarget.dispatchEvent(new Event('resolve'))
    })
  }

  function recordAt({ row, orderBy }: RowAddress): Row | undefined {
    return cache.peek(keyOf(pageStart(row), orderBy))?.at(row % pageSize)
  }

  function forget(): void {
    loading.abort()
    cache.clear()
  }

  const frame: PagedDataFrame = {
    header,
    get numRows() { return numRows },
    get complete() { return complete },
    sortable: sortable || multiSort,
    multiSort,
    columnTypes,
    eventTarget,
    getRowNumber(at) {
      check.row(at)
      if (!at.orderBy || !rowNumberOf) return { value: at.row }
      const record = recordAt(at)
      return record && { value: rowNumberOf(record) }
    },
    getCell(at) {
      check.row(at)
      check.column(at.column)
      const record = recordAt(at)
      return record && { value: recordCell(record, at.column) }
    },
    async fetch(want) {
      const { rowStart, rowEnd, orderBy } = want
      const needsRows = check.fetch(want).length > 0 || orderBy && rowNumberOf
      await lifetime.runFresh(want.signal, signal => latest.hold(signal, async pin => {
        // Only a page tells whether there is another, so new ground is covered one page at a time.
        while (!complete && numRows < rowEnd) {
          const start = pageStart(numRows)
          if (start + pageSize > rowStart) pin([keyOf(start, orderBy)])
          await load(start, orderBy, signal)
        }
        if (!needsRows || rowStart >= Math.min(rowEnd, numRows)) return
        const starts: number[] = []
        for (let start = pageStart(rowStart); start < Math.min(rowEnd, numRows); start += pageSize) starts.push(start)
        pin(starts.map(start => keyOf(start, orderBy)))
        await inParallel(starts, PARALLEL_PAGES, signal, (start, signal) => load(start, orderBy, signal))
      }))
    },
    finish: () => lifetime.run(undefined, signal => readToEnd(frame, signal)),
    cacheStats: () => cache.stats(),
    invalidate() {
      lifetime.restart()
      forget()
      complete = knownRows !== undefined
      eventTarget.dispatchEvent(new Event('update'))
    },
    close() {
      lifetime.close()
      forget()
    },
  }
  const check = argumentChecks(frame)
  return withTraits({ keepsRowNumbers: true, growsInBulk: true }, frame)
}
