import { abortable, throwIfAborted } from '../async/abort.js'
import { pause } from '../async/pause.js'
import { sampledBytes, valueBatch } from '../columns/batch.js'
import { BlockCache, Blocks, type Block, type BlockRange, type ColumnRef, type Pin, type WantedCells } from '../table/blockCache.js'
import { catchUp } from '../table/catchUp.js'
import { ANYTHING, isEmpty, type Change } from '../table/change.js'
import { cacheBudget } from '../table/checkArguments.js'
import { checkHeader, checkNumRows, shown } from '../table/checkFrame.js'
import type { Aggregate, CachingFrame, DataFrame, Filter, Group, GrowingDataFrame, OrderBy, ResolvedValue } from '../table/contract.js'
import { CACHING, frameOf } from '../table/frameOf.js'
import type { AnyRow, ColumnOf } from '../table/rowTypes.js'
import { CellTable, PARALLEL_REQUESTS } from '../table/sources/cellTable.js'
import { checkRecord, recordCell } from '../table/sources/objectTable.js'
import type { Grouper, Table } from '../table/table.js'
import { checkKeyColumn } from './records.js'

export interface PageRequest {
  rowStart: number
  /** Exclusive. */
  rowEnd: number
  orderBy: OrderBy | undefined
  /** Only with `filterable`. The range, and the total, are then of the rows that pass it. */
  filter?: Filter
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

/** `total` counts all rows that pass the request's filter. */
export interface Page<Row> { rows: readonly Row[], total: number }

/** Asks for a range of groups, in the order of their keys. Each is a row with the columns that `aggregateDataFrame` gives. */
export interface GroupsRequest extends Omit<PageRequest, 'orderBy'> {
  groupBy: Group[]
  aggregates: Record<string, Aggregate>
}

/** What `pagedDataFrame` takes: `PagedOptions`, and more for a server that counts, filters or has a key. */
export interface ServerOptions<Row extends object = object> extends Omit<PagedOptions<Row>, 'fetchPage'> {
  fetchPage: (request: PageRequest) => Promise<readonly Row[] | Page<Row>> | readonly Row[] | Page<Row>
  /** The column whose value identifies a record. */
  key?: ColumnOf<Row>
  /** `fetchPage` applies the request's `filter`. */
  filterable?: boolean
  /** Has the server group and aggregate. `total` counts the groups. */
  fetchGroups?: (request: GroupsRequest) => Promise<Page<object>> | Page<object>
}

export interface PagedDataFrame<Row = AnyRow> extends GrowingDataFrame<Row>, CachingFrame {}

/** What the orders of one source share, under one filter. Its `numRows` is the length that was promised, until a page gives a total. */
interface Paging<Row extends object> extends ServerOptions<Row> {
  pageSize: number
  filter?: Filter
  /** What messages call `fetchPage`. */
  origin?: 'fetchGroups'
  /** As far as it is known. The pages in the cache were read under `total`. */
  extent: { numRows: number, complete: boolean, total?: number }
}

interface PageBlock extends Block { total: number | undefined }

/** Rows came or went somewhere, so any page may have shifted. */
const NEW_TOTAL: Change = { moves: true }

/** The pages of a source, in one order. */
class PagedTable<Row extends object> extends CellTable {
  private readonly pages: Blocks<PageBlock>

  constructor(private readonly paging: Paging<Row>, cache: BlockCache, private readonly orderBy?: OrderBy) {
    super(cache)
    this.pages = new Blocks(cache, {
      blockAt: row => this.pageAt(row),
      read: async ([range], signal) => [await this.readPage(range, signal)],
      parallel: PARALLEL_REQUESTS,
      onLoad: ([range], [page]) => {
        if (page.total !== undefined) this.learnTotal(page.total, () => { this.pages.put(range, page) })
        else this.learnLength(range.start, page.length)
        this.send('resolve')
      },
    })
  }

  get header(): string[] { return this.paging.header }
  get columnTypes(): DataFrame['columnTypes'] { return this.paging.columnTypes }
  get numRows(): number { return this.paging.extent.numRows }
  get complete(): boolean { return this.paging.extent.complete }
  override get readsByRequest(): boolean { return true }
  protected override get numbersRowsInPlace(): boolean { return !this.isRearranged || !this.paging.rowNumberOf }
  private get isRearranged(): boolean { return this.orderBy !== undefined || this.paging.filter !== undefined }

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

  override filtered(filter: Filter, maxCacheBytes: number): Table | undefined {
    const { paging } = this
    if (!paging.filterable || this.orderBy) return undefined
    // Its requests end with this table's.
    const fetchPage: typeof paging.fetchPage = request =>
      this.lifetime.run(request.signal, signal => abortable(Promise.resolve(paging.fetchPage({ ...request, signal })), signal))
    const table = pagedTable({ ...paging, fetchPage, numRows: undefined, filter: paging.filter ? { and: [paging.filter, filter] } : filter }, maxCacheBytes)
    table.lifetime.onClose(this.watch(change => table.update(change)))
    return table
  }

  override grouper(): Grouper | undefined {
    const { fetchGroups, filter, pageSize } = this.paging
    return fetchGroups && {
      open: ({ groupBy, aggregates: list, names: header }, columnTypes) => {
        const aggregates = Object.fromEntries(list.map((aggregate, index) => [header[groupBy.length + index], aggregate]))
        const fetchPage: ServerOptions['fetchPage'] = ({ rowStart, rowEnd, signal }) => fetchGroups({ groupBy, aggregates, filter, rowStart, rowEnd, signal })
        const table = pagedTable({ header, columnTypes, pageSize, fetchPage, origin: 'fetchGroups' }, cacheBudget())
        table.lifetime.onClose(this.watch(change => { if (!isEmpty(change)) table.update(ANYTHING) }))
        return table
      },
    }
  }

  protected override absorb(change: Change): Change {
    if (isEmpty(change)) return change
    this.pages.forget()
    const { extent, numRows } = this.paging
    if (change !== NEW_TOTAL && !this.orderBy) Object.assign(extent, { complete: numRows !== undefined, total: numRows })
    return { moves: this.isRearranged || change === NEW_TOTAL }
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
      if (known && known.total === undefined) this.learnLength(page.start, known.length)
    }
  }

  private async readPage({ start: rowStart, end: rowEnd }: BlockRange, signal: AbortSignal): Promise<PageBlock> {
    const { fetchPage, numRows: knownRows, rowNumberOf, filter, origin = 'fetchPage' } = this.paging
    await pause(signal)
    const answer: unknown = await abortable(Promise.resolve(fetchPage({ rowStart, rowEnd, orderBy: this.orderBy, ...filter && { filter }, signal })), signal)
    throwIfAborted(signal)
    const { rows: given, total } = checkedPage(answer, origin)
    if (given.length > rowEnd - rowStart || given.length < Math.min(rowEnd, total ?? knownRows ?? 0) - rowStart) {
      const length = total === undefined ? 'numRows' : `its total of ${total}`
      const hint = given.length > rowEnd - rowStart ? 'rowEnd is exclusive.' : `Is ${length} too high, or pageSize more than the server allows?`
      throw new Error(`${origin} gave ${given.length} rows when asked for rows ${rowStart} to ${rowEnd}. ${hint}`)
    }
    const records = Array.from(given, (record: unknown, index) => {
      checkRecord(record, rowStart + index, origin)
      return record as Row
    })
    return {
      total,
      length: records.length,
      bytes: sampledBytes(valueBatch(records)),
      cell(index, column) {
        const record = records.at(index)
        return record && { value: column === null ? rowNumberOf?.(record) : recordCell(record, column) }
      },
    }
  }

  /** Under another total every other page is outdated. `keepPage` puts back the one that told of it. */
  private learnTotal(total: number, keepPage: () => void): void {
    const { paging } = this
    const unsorted = this.upstream ?? this
    const isNew = (paging.extent.total ?? total) !== total
    paging.numRows = undefined
    Object.assign(paging.extent, { numRows: total, complete: true, total })
    if (isNew) unsorted.update(NEW_TOTAL)
    else unsorted.announceLength()
    // A listener may have called `invalidate`.
    if (isNew && paging.extent.total === total) keepPage()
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

function checkedPage(answer: unknown, origin: string): { rows: unknown[], total?: number } {
  if (Array.isArray(answer)) return { rows: answer }
  const { rows, total } = Object(answer) as Partial<Page<unknown>>
  if (!Array.isArray(rows) || total === undefined) throw new TypeError(`${origin} has to give an array of rows or { rows, total }, not ${shown(answer)}.`)
  if (!Number.isSafeInteger(total) || total < 0) throw new RangeError(`A page's total has to be a whole number, 0 or more, not ${shown(total)}.`)
  return { rows, total }
}

function pagedTable<Row extends object>(options: Omit<Paging<Row>, 'extent'>, maxCacheBytes: number): Table {
  const { numRows } = options
  const paging = { ...options, extent: { numRows: numRows ?? 0, complete: numRows !== undefined, total: numRows } }
  const table = new PagedTable(paging, new BlockCache(maxCacheBytes))
  if (options.sortable) table.sortBy = orderBy => new PagedTable(paging, table.cache, orderBy)
  table.singleSort = !options.multiSort
  table.keyColumn = options.key
  return table
}

/** A frame over anything that gives rows a page at a time, such as an HTTP API. Pages begin at multiples of `pageSize`. */
export function pagedDataFrame<Row extends object>(options: ServerOptions<Row>): PagedDataFrame<Row> {
  const { header, numRows, fetchPage, pageSize = 100, multiSort = false, rowNumberOf, columnTypes, key, filterable, fetchGroups } = options
  const sortable = Boolean(options.sortable) || multiSort
  checkHeader(header)
  if (key !== undefined) checkKeyColumn(key, header)
  if (numRows !== undefined) checkNumRows(numRows)
  if (typeof fetchPage !== 'function') throw new TypeError(`pagedDataFrame needs a fetchPage function, not ${shown(fetchPage)}.`)
  if (fetchGroups !== undefined && typeof fetchGroups !== 'function') throw new TypeError(`fetchGroups has to be a function, not ${shown(fetchGroups)}.`)
  if (!Number.isSafeInteger(pageSize) || pageSize < 1) throw new RangeError(`pageSize has to be a whole number, 1 or more, not ${shown(pageSize)}.`)
  const paging = { header, numRows, fetchPage, pageSize, rowNumberOf, columnTypes, key, filterable, fetchGroups, sortable, multiSort }
  return Object.assign(frameOf(pagedTable(paging, cacheBudget(options.maxCacheBytes)), CACHING), { sortable, multiSort })
}
