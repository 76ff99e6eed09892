import { throwIfAborted } from '../async/abort.js'
import { SharedJobs } from '../async/sharedWork.js'
import { sampledBytes, valueBatch } from '../columns/batch.js'
import { BlockCache, Blocks, groupedBy, type Block, type BlockRange, type ColumnRef, type WantedCells } from '../table/blockCache.js'
import { catchUp } from '../table/catchUp.js'
import { isEmpty, type Change } from '../table/change.js'
import { absentRowError } from '../table/checkArguments.js'
import type { Filter, OrderBy, ResolvedValue } from '../table/contract.js'
import { CellTable } from '../table/sources/cellTable.js'
import { SLICE_CELLS } from '../table/sources/objectTable.js'
import type { Grouper, Scan, Slice, Table } from '../table/table.js'
import type { ColumnType } from '../values/columnType.js'
import type { EngineRows } from './engine.js'

const PAGE_ROWS = 256
/** Of a result that cannot change. A live row is read whole, so that its cells are all of one record. */
const PAGE_COLUMNS = 32
const PARALLEL_PAGES = 2
/** Rows in one query of a scan, such as an export. */
const SCAN_ROWS = 16_384
/** Row numbers in the text of one query. */
const LOCATE_ROWS = 10_000

/** What the orders of one result share. */
interface Result {
  rows: EngineRows
  header: string[]
  indexes: Map<string, number>
  columnTypes: Record<string, ColumnType>
  extent: { numRows: number, complete: boolean }
  counting: SharedJobs<void>
  /** Its rows are some of another result's, whose numbers they keep. */
  isFiltered: boolean
}

/** The rows of an engine's result, in one order. A block is a page of a group of columns, or of the row numbers. */
class EngineTable extends CellTable {
  private readonly pages: Blocks

  constructor(private readonly result: Result, cache: BlockCache, private readonly orderBy?: OrderBy) {
    super(cache)
    this.pages = new Blocks(cache, {
      blockAt: (row, column) => {
        const start = row - row % PAGE_ROWS
        return { part: this.groupOf(column), start, end: Math.min(start + PAGE_ROWS, this.numRows) }
      },
      // Row numbers come with any cells, so they seldom need a query of their own.
      join: missing => groupedBy(missing, ({ start }) => start).flatMap(page => {
        const cells = page.filter(({ part }) => part !== null)
        return [[...cells.slice(0, 1), ...page.filter(({ part }) => part === null)], ...cells.slice(1).map(range => [range])]
      }),
      read: (ranges, signal) => this.readPage(ranges, signal),
      parallel: PARALLEL_PAGES,
      onLoad: () => { this.send('resolve') },
    })
  }

  get header(): string[] { return this.result.header }
  get columnTypes(): Record<string, ColumnType> { return this.result.columnTypes }
  get numRows(): number { return this.result.extent.numRows }
  get complete(): boolean { return this.result.extent.complete }
  protected override get numbersRowsInPlace(): boolean { return !this.orderBy && !this.result.isFiltered }

  override grow(_rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    return catchUp(this, signal, signal => this.count(signal))
  }

  /** Scans go around the cache, with far fewer queries than pages would take. */
  override async* scan({ columns, rowStart, rowEnd, signal }: Scan): AsyncGenerator<Slice> {
    const { result: { rows, indexes }, orderBy } = this
    const size = Math.min(SCAN_ROWS, Math.ceil(SLICE_CELLS / columns.length))
    for (let start = rowStart; start < rowEnd; start += size) {
      const range = { rowStart: start, rowEnd: Math.min(start + size, rowEnd) }
      const request = { ...range, columns: columns.map(name => indexes.get(name) ?? -1), orderBy, numbered: false }
      const page = await this.lifetime.run(signal, signal => rows.read({ ...request, signal }))
      yield { ...range, columns: page.columns.map(values => [valueBatch(values)]) }
    }
  }

  peek(row: number, column: ColumnRef): ResolvedValue | undefined {
    return column === null && this.numbersRowsInPlace ? { value: row } : this.pages.peek(row, column)
  }

  load({ rowStart, rowEnd, columns }: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    const wanted = this.numbersRowsInPlace ? columns.filter(column => column !== null) : [...columns, null]
    return catchUp(this, signal, async signal => {
      await this.count(signal)
      await this.pages.fetch({ rowStart, rowEnd: Math.min(rowEnd, this.numRows), columns: wanted }, signal)
    })
  }

  override locate(rowNumbers: ArrayLike<number>, signal: AbortSignal | undefined): Promise<ArrayLike<number>> {
    return catchUp(this, signal, async signal => {
      await this.count(signal)
      const located = new Float64Array(rowNumbers.length)
      for (let start = 0; start < located.length; start += LOCATE_ROWS) {
        const wanted = Array.from({ length: Math.min(LOCATE_ROWS, located.length - start) }, (_, index) => rowNumbers[start + index])
        for (const rowNumber of wanted) if (!Number.isSafeInteger(rowNumber) || rowNumber < 0) throw absentRowError(rowNumber)
        const found = this.numbersRowsInPlace ? undefined : await this.result.rows.locate(wanted, this.orderBy, signal)
        wanted.forEach((rowNumber, index) => {
          located[start + index] = found ? found.get(rowNumber) ?? Infinity : rowNumber
          if (located[start + index] >= this.numRows) throw absentRowError(rowNumber)
        })
      }
      return located
    })
  }

  override filtered(filter: Filter, maxCacheBytes: number): Table | undefined {
    const passing = this.orderBy ? undefined : this.result.rows.where(filter)
    const table = passing && engineTable(passing, maxCacheBytes, true)
    table?.lifetime.onClose(this.watch(change => table.update(change)))
    return table
  }

  override grouper(): Grouper | undefined {
    const groups = this.result.rows.groups?.bind(this.result.rows)
    return groups && { read: ({ groupBy, aggregates, limit, signal }) => this.lifetime.run(signal, signal => groups({ groupBy, aggregates, limit, signal })) }
  }

  protected override absorb(change: Change): Change {
    if (isEmpty(change)) return change
    const { rows, extent, counting } = this.result
    counting.abort()
    this.pages.forget()
    if (rows.isLive) extent.complete = false
    return { moves: !this.numbersRowsInPlace }
  }

  private async count(signal: AbortSignal): Promise<void> {
    const { rows, extent, counting } = this.result
    if (extent.complete) return
    await counting.run('', signal, async signal => {
      const numRows = await rows.count(signal)
      throwIfAborted(signal)
      Object.assign(extent, { numRows, complete: true });
      (this.upstream ?? this).announceLength()
    })
  }

  /** The index of the first column of a group, as text. */
  private groupOf(column: ColumnRef): ColumnRef {
    if (this.result.rows.isLive) return '0'
    return column === null ? null : String(Math.floor((this.result.indexes.get(column) ?? 0) / PAGE_COLUMNS) * PAGE_COLUMNS)
  }

  private async readPage(ranges: BlockRange[], signal: AbortSignal): Promise<Block[]> {
    const { result: { rows, header, indexes }, orderBy } = this
    const [{ part, start: rowStart, end: rowEnd }] = ranges
    const first = Number(part)
    const columns = part === null ? [] : [...header.keys()].slice(first, rows.isLive ? undefined : first + PAGE_COLUMNS)
    const numbered = !this.numbersRowsInPlace && ranges.some(range => range.part === this.groupOf(null))
    const page = await rows.read({ rowStart, rowEnd, columns, orderBy, numbered, signal })
    return ranges.map(({ part }) => {
      const [cells, numbers] = [part === null ? [] : page.columns, part === this.groupOf(null) && page.rowNumbers || []]
      return {
        length: rowEnd - rowStart,
        bytes: [...cells, numbers].reduce((bytes, values) => bytes + sampledBytes(valueBatch(values)), 0),
        cell: (index, column) => ({ value: (column === null ? numbers : cells[(indexes.get(column) ?? 0) - first])[index] }),
      }
    })
  }
}

/** The table of an engine's rows, which it then owns. The engine sorts it. */
export function engineTable(rows: EngineRows, maxCacheBytes: number, isFiltered = false): Table {
  const result: Result = {
    rows,
    header: rows.columns.map(({ name }) => name),
    indexes: new Map(rows.columns.map(({ name }, index) => [name, index])),
    columnTypes: Object.fromEntries(rows.columns.map(({ name, type }) => [name, type])),
    extent: { numRows: 0, complete: false },
    counting: new SharedJobs(),
    isFiltered,
  }
  const table = new EngineTable(result, new BlockCache(maxCacheBytes))
  table.sortBy = orderBy => new EngineTable(result, table.cache, orderBy)
  table.lifetime.onClose(() => { rows.close() })
  return table
}
