import { valueBatch } from '../columns/batch.js'
import { ByteCache } from './byteCache.js'
import { argumentChecks, cacheBudget } from './checkArguments.js'
import { checkHeader, checkNumRows, shown } from './checkFrame.js'
import type { CachingFrame, DataFrame, OrderBy, ResolvedValue, RowAddress } from './contract.js'
import { abortable } from './errors.js'
import { LatestRanges } from './latestRanges.js'
import { LegacyRow } from './legacyRow.js'
import { Lifetime } from './lifetime.js'
import { orderId } from './orderKeys.js'
import { pause } from './pause.js'
import { withTraits, type BatchReader } from './traits.js'

export interface AsyncRow {
  cells: Record<string, Promise<unknown>>
  /** The row's position in the source. */
  index: Promise<number>
}

export interface DataFrameV1 {
  header: string[]
  numRows: number
  /** May also give a promise of the array, plain values in place of promises, and flat row objects. */
  rows(range: { start: number, end: number, orderBy?: OrderBy }): readonly (AsyncRow | object)[] | PromiseLike<readonly (AsyncRow | object)[]>
  getColumn?(range: { column: string, start?: number, end?: number }): Promise<ArrayLike<unknown>>
  sortable?: boolean
}

export interface ConvertedDataFrame extends DataFrame, CachingFrame {
  eventTarget: EventTarget
}

/** One call of `rows` makes a promise for each cell, all in one task. */
const CELLS_PER_CALL = 2048
const MIN_ROWS_PER_CALL = 128
const ROWS_PER_COLUMN_READ = 65_536

function checkCount(given: unknown, start: number, end: number, method: string): asserts given is ArrayLike<unknown> {
  if (!Array.isArray(given) && !ArrayBuffer.isView(given)) throw new TypeError(`A legacy frame's ${method} has to give an array, not ${shown(given)}.`)
  const { length } = given as ArrayLike<unknown>
  if (length !== end - start) throw new Error(`A legacy frame's ${method} gave ${length} rows when asked for rows ${start} to ${end}.`)
}

function columnReader(legacy: DataFrameV1): BatchReader {
  return {
    sliceEnd: (_column, rowStart) => rowStart + ROWS_PER_COLUMN_READ,
    async read(column, start, end) {
      const values: unknown = await legacy.getColumn?.({ column, start, end })
      checkCount(values, start, end, 'getColumn()')
      return [valueBatch(Array.from(values))]
    },
  }
}

/** Adapts a frame that has `rows()`. Loaded rows are cached, within `maxCacheBytes` (default: 64 MiB). */
export function convertV1ToDataFrame(legacy: DataFrameV1, options: { maxCacheBytes?: number } = {}): ConvertedDataFrame {
  if (typeof (Object(legacy) as Partial<DataFrameV1>).rows !== 'function') throw new TypeError('convertV1ToDataFrame takes a frame that has a rows function.')
  const { header } = legacy
  checkHeader(header)
  checkNumRows(legacy.numRows)
  const cache = new ByteCache<LegacyRow>(cacheBudget(options.maxCacheBytes))
  const latest = new LatestRanges(cache)
  const lifetime = new Lifetime()
  const eventTarget = new EventTarget()
  /** The call of `rows` that has not yet given each row. */
  const calls = new WeakMap<LegacyRow, Promise<void>>()
  const rowsPerCall = Math.max(MIN_ROWS_PER_CALL, Math.ceil(CELLS_PER_CALL / (header.length + 1)))
  const changed = new Map<string, LegacyRow>()

  /** Cells that settle together share one event. */
  function noteChange(key: string, entry: LegacyRow): void {
    if (changed.size === 0) {
      queueMicrotask(() => {
        for (const [key, entry] of changed) if (cache.peek(key) === entry) cache.set(key, entry, entry.bytes)
        changed.clear()
        eventTarget.dispatchEvent(new Event('resolve'))
      })
    }
    changed.set(key, entry)
  }

  function ask(entries: LegacyRow[], start: number, orderBy: OrderBy | undefined): void {
    const end = start + entries.length
    const call = (async () => {
      const given: unknown = await legacy.rows(orderBy ? { start, end, orderBy } : { start, end })
      checkCount(given, start, end, 'rows()')
      for (const [index, entry] of entries.entries()) entry.receive(given[index], start + index, header)
    })()
    for (const entry of entries) calls.set(entry, call)
    void call.catch(() => {
      for (const entry of entries) entry.failed = true
    }).then(() => {
      for (const entry of entries) calls.delete(entry)
    })
  }

  /** Gives the failures, so that a cell that fails does not hold back the others. */
  async function load(keys: string[], start: number, columns: (string | null)[], orderBy: OrderBy | undefined): Promise<unknown[]> {
    const isMissing: boolean[] = []
    const entries = keys.map(key => {
      const known = cache.get(key)
      isMissing.push(!known || known.failed && !calls.has(known) && columns.some(column => !known.get(column)))
      const entry = known ?? new LegacyRow(entry => { noteChange(key, entry) })
      if (!known) cache.set(key, entry, entry.bytes)
      return entry
    })
    for (let from = isMissing.indexOf(true); from >= 0;) {
      let to = from
      while (isMissing[to]) to++
      ask(entries.slice(from, to), start + from, orderBy)
      from = isMissing.indexOf(true, to)
    }
    await Promise.all(new Set(entries.flatMap(entry => calls.get(entry) ?? [])))
    const results = await Promise.allSettled(entries.flatMap(entry => columns.flatMap(column => entry.want(column) ?? [])))
    return results.flatMap(result => result.status === 'rejected' ? [result.reason as unknown] : [])
  }

  function read(at: RowAddress, column: string | null): ResolvedValue | undefined {
    check.row(at)
    return cache.peek(`${at.row} ${orderId(at.orderBy)}`)?.get(column)
  }

  const frame: ConvertedDataFrame = {
    header,
    get numRows() { return legacy.numRows },
    sortable: legacy.sortable ?? false,
    eventTarget,
    getRowNumber: at => read(at, null),
    getCell: at => read(at, header[check.column(at.column)]),
    async fetch(want) {
      check.fetch(want)
      const { rowStart, rowEnd, columns = header, orderBy } = want
      const id = orderId(orderBy)
      await lifetime.runFresh(want.signal, signal => latest.hold(signal, async pin => {
        const failures: unknown[] = []
        for (let start = rowStart; start < rowEnd; start += rowsPerCall) {
          if (start > rowStart) await pause(signal)
          const keys = Array.from({ length: Math.min(rowsPerCall, rowEnd - start) }, (_, index) => `${start + index} ${id}`)
          pin(keys)
          failures.push(...(await abortable(load(keys, start, [null, ...columns], orderBy), signal)).slice(0, 1))
        }
        if (failures.length > 0) throw failures[0]
      }))
    },
    cacheStats: () => cache.stats(),
    invalidate() {
      lifetime.restart()
      cache.clear()
      eventTarget.dispatchEvent(new Event('update'))
    },
  }
  const check = argumentChecks(frame)
  return withTraits({ batches: legacy.getColumn && columnReader(legacy) }, frame)
}
