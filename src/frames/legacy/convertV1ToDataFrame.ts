import { abortable } from '../../async/abort.js'
import { pause } from '../../async/pause.js'
import { valueBatch } from '../../columns/batch.js'
import { BlockCache, Blocks, groupedBy, type BlockRange, type ColumnRef, type WantedCells } from '../../table/blockCache.js'
import { catchUp } from '../../table/catchUp.js'
import { isEmpty, type Change } from '../../table/change.js'
import { cacheBudget } from '../../table/checkArguments.js'
import { checkHeader, checkNumRows, shown } from '../../table/checkFrame.js'
import type { CachingFrame, DataFrame, OrderBy, ResolvedValue } from '../../table/contract.js'
import { frameOf } from '../../table/frameOf.js'
import { CellTable } from '../../table/sources/cellTable.js'
import { SLICE_CELLS } from '../../table/sources/objectTable.js'
import type { Scan, Slice } from '../../table/table.js'
import { LegacyRow } from './legacyRow.js'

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

/** The rows of a legacy frame, in one order. Each row is a block. */
class LegacyTable extends CellTable {
  readonly columnTypes = undefined
  readonly complete = undefined
  private readonly rows: Blocks<LegacyRow>
  private readonly rowsPerCall: number
  private readonly changed = new Map<number, LegacyRow>()

  constructor(private readonly legacy: DataFrameV1, readonly header: string[], cache: BlockCache, private readonly orderBy?: OrderBy) {
    super(cache)
    this.rowsPerCall = Math.max(MIN_ROWS_PER_CALL, Math.ceil(CELLS_PER_CALL / (header.length + 1)))
    this.rows = new Blocks(cache, { blockAt: rowAt, join: runsOf, read: ranges => this.ask(ranges), parallel: Infinity, onLoad: () => { this.send('resolve') } })
  }

  override get readsByRequest(): boolean { return true }
  get numRows(): number { return this.legacy.numRows }

  override scan(scan: Scan): AsyncIterable<Slice> {
    return this.legacy.getColumn && !this.orderBy ? this.scanColumns(scan) : super.scan(scan)
  }

  private async* scanColumns(scan: Scan): AsyncGenerator<Slice> {
    const { legacy } = this
    const rows = Math.min(ROWS_PER_COLUMN_READ, Math.ceil(SLICE_CELLS / scan.columns.length))
    for (let start = scan.rowStart; start < scan.rowEnd; start += rows) {
      const end = Math.min(start + rows, scan.rowEnd)
      const columns = await abortable(Promise.all(scan.columns.map(async column => {
        const values: unknown = await legacy.getColumn?.({ column, start, end })
        checkCount(values, start, end, 'getColumn()')
        return [valueBatch(Array.from(values))]
      })), scan.signal)
      yield { rowStart: start, rowEnd: end, columns }
    }
  }

  peek(row: number, column: ColumnRef): ResolvedValue | undefined {
    return this.rows.peek(row, column)
  }

  load({ rowStart, rowEnd, columns }: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    const wanted = [null, ...columns]
    return catchUp(this, signal, signal => this.cache.asLatest(signal, async pin => {
      // A cell that fails does not hold back the others.
      const failures: unknown[] = []
      for (let start = rowStart; start < rowEnd; start += this.rowsPerCall) {
        if (start > rowStart) await pause(signal)
        const end = Math.min(start + this.rowsPerCall, rowEnd)
        const known = (): LegacyRow[] => Array.from({ length: end - start }, (_, index) => this.rows.get(rowAt(start + index)) ?? []).flat()
        for (const row of known()) if (row.failed && wanted.some(column => !row.cell(0, column))) row.length = 0
        await this.rows.load({ rowStart: start, rowEnd: end, columns: [null] }, signal, pin)
        const results = await abortable(Promise.allSettled(known().flatMap(row => wanted.flatMap(column => row.want(column) ?? []))), signal)
        failures.push(...results.flatMap(result => result.status === 'rejected' ? [result.reason as unknown] : []).slice(0, 1))
      }
      if (failures.length > 0) throw failures[0]
    }))
  }

  protected override absorb(change: Change): Change {
    if (isEmpty(change)) return change
    this.rows.forget()
    return { moves: this.orderBy !== undefined }
  }

  private async ask(ranges: BlockRange[]): Promise<LegacyRow[]> {
    const { legacy, orderBy } = this
    const [{ start }] = ranges
    const end = start + ranges.length
    // Cells that an earlier call has given stay.
    const rows = ranges.map(range => this.rows.get(range) ?? new LegacyRow(row => { this.noteChange(range.start, row) }))
    const given: unknown = await legacy.rows(orderBy ? { start, end, orderBy } : { start, end })
    checkCount(given, start, end, 'rows()')
    for (const [index, row] of rows.entries()) row.receive(given[index], start + index, this.header)
    return rows
  }

  /** Cells that settle together share one event. */
  private noteChange(position: number, row: LegacyRow): void {
    if (this.changed.size === 0) {
      queueMicrotask(() => {
        for (const [position, row] of this.changed) if (this.rows.get(rowAt(position)) === row) this.rows.put(rowAt(position), row)
        this.changed.clear()
        this.send('resolve')
      })
    }
    this.changed.set(position, row)
  }
}

function rowAt(row: number): BlockRange {
  return { part: null, start: row, end: row + 1 }
}

/** Neighbours share a call. */
function runsOf(rows: BlockRange[]): BlockRange[][] {
  return groupedBy(rows, ({ start }, at) => start - at)
}

/** Adapts a frame that has `rows()`. Loaded rows are cached, within `maxCacheBytes` (default: 64 MiB). */
export function convertV1ToDataFrame(legacy: DataFrameV1, options: { maxCacheBytes?: number } = {}): ConvertedDataFrame {
  if (typeof (Object(legacy) as Partial<DataFrameV1>).rows !== 'function') throw new TypeError('convertV1ToDataFrame takes a frame that has a rows function.')
  const { header } = legacy
  checkHeader(header)
  checkNumRows(legacy.numRows)
  const table = new LegacyTable(legacy, header, new BlockCache(cacheBudget(options.maxCacheBytes)))
  const frame = frameOf(table, ['eventTarget', 'cacheStats', 'invalidate'])
  table.sortBy = orderBy => new LegacyTable(legacy, header, table.cache, orderBy)
  return Object.assign(frame, { sortable: legacy.sortable ?? false })
}
