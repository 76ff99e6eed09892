import { sampledBytes, valueBatch } from '../columns/batch.js'
import { ByteCache } from '../dataframe/byteCache.js'
import { argumentChecks } from '../dataframe/checkArguments.js'
import { checkOrderBy, shown } from '../dataframe/checkFrame.js'
import type { CachingFrame, DataFrame, GrowingDataFrame, OrderBy, RowAddress } from '../dataframe/contract.js'
import { throwIfAborted } from '../dataframe/errors.js'
import { inParallel } from '../dataframe/inParallel.js'
import { LatestRanges } from '../dataframe/latestRanges.js'
import { Lifetime } from '../dataframe/lifetime.js'
import { listen } from '../dataframe/listen.js'
import { absentRowError } from '../dataframe/locateRows.js'
import { orderId } from '../dataframe/orderKeys.js'
import { SharedJobs } from '../dataframe/sharedWork.js'
import { withTraits, type BatchReader } from '../dataframe/traits.js'
import type { ColumnType } from '../values/columnType.js'
import type { EngineRows } from './engine.js'

export interface EngineDataFrame extends GrowingDataFrame, CachingFrame {
  columnTypes: Record<string, ColumnType>
  locateRows: NonNullable<DataFrame['locateRows']>
}

const PAGE_ROWS = 256
/** Of a result that cannot change. A live row is read whole, so that its cells are all of one record. */
const PAGE_COLUMNS = 32
const PARALLEL_PAGES = 2
/** Rows in one query of a scan, such as an export. */
const SCAN_ROWS = 16_384
/** Row numbers in the text of one query. */
const LOCATE_ROWS = 10_000
/** In place of a group of columns. */
const ROW_NUMBERS = -1

/** The frame over the rows of an engine. `source` is the frame that they were filtered from, if they were. */
export function rowsDataFrame(rows: EngineRows, maxCacheBytes: number, source?: EngineDataFrame): EngineDataFrame {
  const header = rows.columns.map(({ name }) => name)
  const groupSize = rows.isLive ? header.length : PAGE_COLUMNS
  /** Each entry is a page of a group of columns, and last the page's row numbers, where those are not its positions. */
  const cache = new ByteCache<unknown[][]>(maxCacheBytes)
  const latest = new LatestRanges(cache)
  const jobs = new SharedJobs<void>()
  const lifetime = new Lifetime()
  const eventTarget = new EventTarget()
  const send = (type: string): void => { eventTarget.dispatchEvent(new Event(type)) }
  let numRows = 0
  let complete = false

  const isNumbered = (orderBy: OrderBy | undefined): boolean => Boolean(orderBy ?? source)
  const groupOf = (column: number): number => Math.floor(column / groupSize)
  const keyOf = (row: number, group: number, orderBy: OrderBy | undefined): string => `${Math.floor(row / PAGE_ROWS)} ${group} ${orderId(orderBy)}`
  const numbersGroup = rows.isLive ? 0 : ROW_NUMBERS

  async function count(signal: AbortSignal): Promise<void> {
    if (complete) return
    await jobs.run('count', signal, async signal => {
      const counted = await rows.count(signal)
      throwIfAborted(signal)
      numRows = counted
      complete = true
      send('numrowschange')
    })
  }

  function keep(key: string, entry: unknown[][]): void {
    cache.set(key, entry, entry.reduce((bytes, values) => bytes + sampledBytes(valueBatch(values)), 0))
  }

  async function load(rowStart: number, group: number, orderBy: OrderBy | undefined, signal: AbortSignal): Promise<void> {
    const key = keyOf(rowStart, group, orderBy)
    if (cache.get(key)) return
    await jobs.run(key, signal, async signal => {
      const columns = [...header.keys()].filter(column => groupOf(column) === group)
      const numbered = isNumbered(orderBy)
      const page = await rows.read({ rowStart, rowEnd: Math.min(rowStart + PAGE_ROWS, numRows), columns, orderBy, numbered, signal })
      throwIfAborted(signal)
      const numbers = numbered && page.rowNumbers ? [page.rowNumbers] : []
      keep(key, [...page.columns, ...numbers])
      if (numbered && group !== numbersGroup) keep(keyOf(rowStart, numbersGroup, orderBy), numbers)
      send('resolve')
    })
  }

  function cached({ row, orderBy }: RowAddress, group: number, index: number): { value: unknown } | undefined {
    const values = cache.peek(keyOf(row, group, orderBy))?.at(index)
    return values && { value: values[row % PAGE_ROWS] }
  }

  /** Scans go around the cache, with far fewer queries than pages would take. */
  function scanner(orderBy: OrderBy | undefined): BatchReader {
    const readMany: NonNullable<BatchReader['readMany']> = (names, rowStart, rowEnd, signal) => lifetime.run(signal, async signal => {
      const page = await rows.read({ rowStart, rowEnd, columns: names.map(name => check.column(name)), orderBy, numbered: false, signal })
      return page.columns.map(values => [valueBatch(values)])
    })
    return {
      sliceEnd: (_column, rowStart) => rowStart + SCAN_ROWS,
      read: async (column, rowStart, rowEnd, signal) => (await readMany([column], rowStart, rowEnd, signal))[0],
      readMany,
    }
  }

  function forget(): void {
    jobs.abort()
    cache.clear()
  }

  const frame: EngineDataFrame = {
    header,
    get numRows() { return numRows },
    get complete() { return complete },
    columnTypes: Object.fromEntries(rows.columns.map(({ name, type }) => [name, type])),
    sortable: true,
    multiSort: true,
    eventTarget,
    getRowNumber(at) {
      check.row(at)
      return isNumbered(at.orderBy) ? cached(at, numbersGroup, -1) as { value: number } | undefined : { value: at.row }
    },
    getCell(at) {
      check.row(at)
      const column = check.column(at.column)
      return cached(at, groupOf(column), column % groupSize)
    },
    async fetch(want) {
      const { rowStart, orderBy } = want
      const groups = new Set([...check.fetch(want).map(groupOf), ...isNumbered(orderBy) ? [numbersGroup] : []])
      await lifetime.runFresh(want.signal, signal => latest.hold(signal, async pin => {
        await count(signal)
        const rowEnd = Math.min(want.rowEnd, numRows)
        if (rowStart >= rowEnd || groups.size === 0) return
        const pages: [number, number][] = []
        for (let start = rowStart - rowStart % PAGE_ROWS; start < rowEnd; start += PAGE_ROWS) for (const group of groups) pages.push([start, group])
        pin(pages.map(([start, group]) => keyOf(start, group, orderBy)))
        // Row numbers come with any cells, so they seldom need a query of their own.
        for (const isNumbers of [false, true]) {
          const wanted = pages.filter(([, group]) => (group === ROW_NUMBERS) === isNumbers)
          await inParallel(wanted, PARALLEL_PAGES, signal, ([start, group], signal) => load(start, group, orderBy, signal))
        }
      }))
    },
    async locateRows({ rowNumbers, orderBy, signal }) {
      checkOrderBy(frame, orderBy)
      if (!Number.isInteger((Object(rowNumbers) as Partial<ArrayLike<number>>).length)) throw new TypeError(`rowNumbers has to be an array, not ${shown(rowNumbers)}.`)
      return lifetime.runFresh(signal, async signal => {
        await count(signal)
        const located = new Float64Array(rowNumbers.length)
        for (let start = 0; start < located.length; start += LOCATE_ROWS) {
          const wanted = Array.from({ length: Math.min(LOCATE_ROWS, located.length - start) }, (_, index) => rowNumbers[start + index])
          for (const rowNumber of wanted) if (!Number.isSafeInteger(rowNumber) || rowNumber < 0) throw absentRowError(rowNumber)
          const found = isNumbered(orderBy) ? await rows.locate(wanted, orderBy, signal) : undefined
          wanted.forEach((rowNumber, index) => {
            located[start + index] = found ? found.get(rowNumber) ?? Infinity : rowNumber
            if (located[start + index] >= numRows) throw absentRowError(rowNumber)
          })
        }
        return located
      })
    },
    finish: () => lifetime.runFresh(undefined, count),
    cacheStats: () => cache.stats(),
    invalidate() {
      lifetime.restart()
      forget()
      if (rows.isLive) complete = false
      send('update')
    },
    close() {
      if (lifetime.closed) return
      lifetime.close()
      unfollow()
      forget()
      rows.close()
    },
  }
  const check = argumentChecks(frame)
  const unfollow = listen(source?.eventTarget, 'update', () => { frame.invalidate() })
  return withTraits({
    batches: scanner(undefined),
    batchesInOrder: orderBy => Promise.resolve(scanner(orderBy)),
    keepsRowNumbers: !source,
    filtered(filter, budget) {
      const passing = rows.where(filter)
      return passing && rowsDataFrame(passing, budget, frame)
    },
  }, frame)
}
