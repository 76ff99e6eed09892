import { abortable, throwIfAborted } from '../async/abort.js'
import { pause } from '../async/pause.js'
import { sampledBytes, valueBatch } from '../columns/batch.js'
import { BlockCache, Blocks, type Block, type BlockRange, type ColumnRef, type Pin, type WantedCells } from '../table/blockCache.js'
import { catchUp } from '../table/catchUp.js'
import { isEmpty, type Change } from '../table/change.js'
import { cacheBudget } from '../table/checkArguments.js'
import { checkHeader, checkNumRows, shown } from '../table/checkFrame.js'
import type { CachingFrame, DataFrame, GrowingDataFrame, OrderBy, ResolvedValue } from '../table/contract.js'
import { CACHING, frameOf } from '../table/frameOf.js'
import { CellTable, PARALLEL_REQUESTS } from '../table/sources/cellTable.js'
import { checkRecord, recordCell } from '../table/sources/objectTable.js'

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

/** What the orders of one source share. */
interface Paging<Row extends object> extends PagedOptions<Row> {
  pageSize: number
  /** As far as it is known. */
  extent: { numRows: number, complete: boolean }
}

/** The pages of a source, in one order. */
class PagedTable<Row extends object> extends CellTable {
  private readonly pages: Blocks

  constructor(private readonly paging: Paging<Row>, cache: BlockCache, private readonly orderBy?: OrderBy) {
    super(cache)
    this.pages = new Blocks(cache, {
      blockAt: row => this.pageAt(row),
      read: async ([range], signal) => [await this.readPage(range, signal)],
      parallel: PARALLEL_REQUESTS,
      onLoad: ([{ start }], [{ length }]) => {
        this.learnLength(start, length)
        this.send('resolve')
      },
    })
  }

  get header(): string[] { return this.paging.header }
  get columnTypes(): DataFrame['columnTypes'] { return this.paging.columnTypes }
  get numRows(): number { return this.paging.extent.numRows }
  get complete(): boolean { return this.paging.extent.complete }
  protected override get numbersRowsInPlace(): boolean { return !this.orderBy || !this.paging.rowNumberOf }

  peek(row: number, column: ColumnRef): ResolvedValue | undefined {
    return column === null && this.numbersRowsInPlace ? { value: row } : this.pages.peek(row, column)
  }

  override grow(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    return catchUp(this, signal, signal => this.pageOn(rowEnd, signal))
  }

  load({ rowStart, rowEnd, columns }: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    const needsRows = columns.some(column => column !== null) || !this.numbersRowsInPlace
    return catchUp(this, signal, signal => this.cache.asLatest(signal, async pin => {
      await this.pageOn(rowEnd, signal, start => start + this.paging.pageSize > rowStart ? pin : undefined)
      if (needsRows) await this.pages.load({ rowStart, rowEnd: Math.min(rowEnd, this.numRows), columns: [null] }, signal, pin)
    }))
  }

  protected override absorb(change: Change): Change {
    if (isEmpty(change)) return change
    this.pages.forget()
    this.paging.extent.complete = this.paging.numRows !== undefined
    return { moves: this.orderBy !== undefined }
  }

  private pageAt(row: number): BlockRange {
    const { pageSize, numRows = Infinity } = this.paging
    const start = row - row % pageSize
    return { part: null, start, end: Math.min(start + pageSize, numRows) }
  }

  /** Only a page tells whether there is another, so new ground is covered one page at a time. */
  private async pageOn(rowEnd: number, signal: AbortSignal, pinFor?: (start: number) => Pin | undefined): Promise<void> {
    while (!this.complete && this.numRows < rowEnd) {
      await pause(signal)
      const page = this.pageAt(this.numRows)
      await this.pages.load({ rowStart: this.numRows, rowEnd: page.end, columns: [null] }, signal, pinFor?.(page.start))
      const known = this.pages.get(page)
      if (known) this.learnLength(page.start, known.length)
    }
  }

  private async readPage({ start: rowStart, end: rowEnd }: BlockRange, signal: AbortSignal): Promise<Block> {
    const { fetchPage, numRows: knownRows, rowNumberOf } = this.paging
    await pause(signal)
    const given: unknown = await abortable(Promise.resolve(fetchPage({ rowStart, rowEnd, orderBy: this.orderBy, signal })), signal)
    throwIfAborted(signal)
    if (!Array.isArray(given)) throw new TypeError(`fetchPage has to give an array of rows, not ${shown(given)}.`)
    if (given.length > rowEnd - rowStart || given.length < rowEnd - rowStart && knownRows !== undefined) {
      const hint = given.length > rowEnd - rowStart ? 'rowEnd is exclusive.' : 'Is numRows too high, or pageSize more than the server allows?'
      throw new Error(`fetchPage gave ${given.length} rows when asked for rows ${rowStart} to ${rowEnd}. ${hint}`)
    }
    const records = Array.from(given, (record: unknown, index) => {
      checkRecord(record, rowStart + index, 'fetchPage')
      return record as Row
    })
    return {
      length: records.length,
      bytes: sampledBytes(valueBatch(records)),
      cell(index, column) {
        const record = records.at(index)
        return record && { value: column === null ? rowNumberOf?.(record) : recordCell(record, column) }
      },
    }
  }

  /** A short page is the end, unless a shorter end is already known. A full one may lead further. */
  private learnLength(rowStart: number, length: number): void {
    const { extent, pageSize, numRows: knownRows } = this.paging
    const isLast = length < pageSize
    if (knownRows !== undefined || (isLast ? rowStart > extent.numRows : rowStart + length <= extent.numRows)) return
    Object.assign(extent, { numRows: rowStart + length, complete: isLast });
    (this.upstream ?? this).announceLength()
  }
}

/** A frame over anything that gives rows a page at a time, such as an HTTP API. Pages begin at multiples of `pageSize`. */
export function pagedDataFrame<Row extends object>(options: PagedOptions<Row>): PagedDataFrame {
  const { header, numRows, fetchPage, pageSize = 100, multiSort = false, sortable = multiSort, rowNumberOf, columnTypes } = options
  checkHeader(header)
  if (numRows !== undefined) checkNumRows(numRows)
  if (typeof fetchPage !== 'function') throw new TypeError(`pagedDataFrame needs a fetchPage function, not ${shown(fetchPage)}.`)
  if (!Number.isSafeInteger(pageSize) || pageSize < 1) throw new RangeError(`pageSize has to be a whole number, 1 or more, not ${shown(pageSize)}.`)
  const paging = { header, numRows, fetchPage, pageSize, rowNumberOf, columnTypes, extent: { numRows: numRows ?? 0, complete: numRows !== undefined } }
  const table = new PagedTable(paging, new BlockCache(cacheBudget(options.maxCacheBytes)))
  table.sortBy = orderBy => new PagedTable(paging, table.cache, orderBy)
  return Object.assign(frameOf(table, CACHING), { sortable: sortable || multiSort, multiSort })
}
