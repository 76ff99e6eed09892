// The way from any DataFrame to a table. Only the two adapters know that a user may write a frame, or spread or wrap one of ours.
import { abortable } from '../async/abort.js'
import { listen } from '../async/listen.js'
import { nextEvent } from '../async/nextEvent.js'
import { pause } from '../async/pause.js'
import type { ColumnBatch } from '../columns/batch.js'
import type { ColumnType } from '../values/columnType.js'
import type { ColumnRef, WantedCells } from './blockCache.js'
import type { Change } from './change.js'
import { checkNumRows } from './checkFrame.js'
import type { Filter, OrderBy, ReadableFrame, ResolvedValue } from './contract.js'
import { ownerOfTypes, ownTable } from './frameOf.js'
import { CellTable } from './sources/cellTable.js'
import type { Choice, Grouper, Scan, Slice, Table } from './table.js'

/** The most rows that one fetch asks a growing frame for. */
const GROWTH_ROWS = 8192

/** The table of a frame that is not ours, in one order. It reads through `fetch` and `getCell` alone, and keeps nothing. */
class ForeignTable extends CellTable {
  /** While changes are held back, so are new rows. */
  private heldRows: number[] = []

  constructor(protected readonly frame: ReadableFrame, private readonly orderBy: OrderBy | undefined) {
    super(undefined, frame.eventTarget)
    // A copy with fewer columns may have left its key out.
    if (frame.header.length === 0 || frame.header.some(name => name === frame.keyColumn)) this.keyColumn = frame.keyColumn
  }

  get header(): string[] { return this.frame.header }
  get columnTypes(): Record<string, ColumnType> | undefined { return this.frame.columnTypes }
  get numRows(): number { return this.heldRows.length > 0 ? Math.min(this.frame.numRows, this.heldRows[0]) : this.frame.numRows }
  get complete(): boolean | undefined { return this.frame.complete }
  override get metadata(): object | undefined { return this.frame.metadata }
  override get unsettled(): Table | undefined { return this.columnTypes && ownerOfTypes(this.columnTypes)?.unsettled }
  override get readsByRequest(): boolean { return this.frame.fetch !== undefined }
  override get lags(): boolean { return this.numRows < this.frame.numRows }
  protected override get holder(): object { return this.frame }

  override takeSize(column: ColumnRef): number {
    return this.frame.fetch ? super.takeSize(column) : 0
  }

  peek(row: number, column: ColumnRef): ResolvedValue | undefined {
    const { frame, orderBy } = this
    const cell: unknown = column === null ? frame.getRowNumber({ row, orderBy }) : frame.getCell({ row, column, orderBy })
    if (cell === undefined || cell === null) return undefined
    if (typeof cell === 'object' && 'value' in cell) return cell
    throw new TypeError(`A frame's ${column === null ? 'getRowNumber' : 'getCell'} has to give { value } or undefined, not a bare ${typeof cell}.`)
  }

  async load({ rowStart, rowEnd, columns }: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    const { frame, orderBy } = this
    // A frame is free to ignore the signal.
    await abortable(Promise.resolve(frame.fetch?.({ rowStart, rowEnd, columns: columns.filter(column => column !== null), orderBy, signal })), signal)
    if (!frame.eventTarget) this.announceLength()
  }

  override async grow(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    const { frame } = this
    for (let rowStart; frame.complete === false && (rowStart = frame.numRows) < rowEnd;) {
      if (frame.fetch || !frame.eventTarget) {
        await this.load({ rowStart, rowEnd: Math.min(rowEnd, rowStart + GROWTH_ROWS), columns: [] }, signal)
        if (this.numRows === rowStart && this.complete === false) {
          throw new Error(`The frame says that it is not complete, but a fetch past its ${rowStart} rows brought no more.`)
        }
      } else {
        await nextEvent(this.events, 'numrowschange', signal)
      }
      await pause(signal)
    }
    checkNumRows(frame.numRows)
  }

  override async locate(rowNumbers: ArrayLike<number>, signal: AbortSignal | undefined): Promise<ArrayLike<number>> {
    const { frame, orderBy } = this
    return frame.locateRows ? abortable(frame.locateRows({ rowNumbers, orderBy, signal }), signal) : super.locate(rowNumbers, signal)
  }

  override watch(listener: (change: Change) => void): () => void {
    return listen(this.events, 'update', event => { listener(this.changeOf((event as CustomEvent<unknown>).detail)) })
  }

  override hold(): void {
    this.heldRows.push(this.complete === false ? Infinity : this.numRows)
  }

  override release(): void {
    this.heldRows.pop()
  }

  /** Row numbers are of use only where they are the rows' positions. A detail that names no real rows or columns may mean anything. */
  private changeOf(detail: unknown): Change {
    if (this.orderBy) return { moves: true }
    const { rowNumbers, columns } = Object(detail) as { rowNumbers?: unknown, columns?: unknown }
    const rows = Array.isArray(rowNumbers) || ArrayBuffer.isView(rowNumbers) ? Array.from(rowNumbers as ArrayLike<number>) : undefined
    const isInPlace = (row: number): boolean => Number.isInteger(row) && row >= 0 && row < this.frame.numRows && this.peek(row, null)?.value === row
    const names = Array.isArray(columns) && columns.length > 0 && columns.every(name => this.header.includes(name as string)) ? columns as string[] : undefined
    return { rows: rows?.length && rows.every(isInPlace) ? rows : undefined, columns: names }
  }
}

/** A frame that has the cells of one of our tables, but a header, events or a `fetch` of its own. Jobs still take the table's short ways. */
class WrappedTable extends ForeignTable {
  constructor(frame: ReadableFrame, orderBy: OrderBy | undefined, private readonly table: Table) {
    super(frame, orderBy)
    this.root = table.root
    this.collator = table.collator
  }

  override get ascends(): boolean { return this.table.ascends }
  override get readsByRequest(): boolean { return this.table.readsByRequest }

  override scan(scan: Scan): AsyncIterable<Slice> {
    return this.table.scan(scan)
  }

  override take(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]> {
    return this.table.take(columns, rows, signal)
  }

  override takeSize(column: ColumnRef, ascends = true): number {
    return this.table.takeSize(column, ascends)
  }

  override async keep(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<void> {
    await this.table.keep?.(columns, rows, signal)
  }

  override async flatten(rowEnd: number, signal: AbortSignal | undefined): Promise<Choice> {
    return await this.table.flatten?.(rowEnd, signal) ?? {}
  }

  override grouper(columns: readonly string[]): Grouper | undefined {
    return this.table.grouper?.(columns)
  }

  override filtered(filter: Filter, maxCacheBytes: number): Table | undefined {
    return this.header === this.table.header ? this.table.filtered?.(filter, maxCacheBytes) : undefined
  }

  override async grow(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    const end = Math.min(rowEnd, Number.MAX_SAFE_INTEGER)
    if (this.complete === false && end > this.numRows) await this.frame.fetch?.({ rowStart: end, rowEnd: end, columns: [], signal })
    await this.table.grow?.(rowEnd, signal)
  }

  override watch(listener: (change: Change) => void): () => void {
    // Only the table knows whether its rows have moved, and in which places.
    return this.frame.eventTarget === this.table.upstream?.events || this.frame.eventTarget === this.table.events
      ? this.table.watch(({ columns, moves }) => { listener(moves ? { moves } : { columns }) })
      : super.watch(listener)
  }
}

/** The table of a checked frame, in a checked order. */
export function tableOf(frame: ReadableFrame, orderBy?: OrderBy): Table {
  const entry = ownTable(frame)
  if (!entry || orderBy && !entry.table.sortBy) return new ForeignTable(frame, orderBy)
  const { table, eventTarget, isWrapper } = entry
  const isSame = !isWrapper && frame.header === table.header && frame.eventTarget === eventTarget && frame.metadata === table.metadata
    && frame.keyColumn === table.keyColumn
  return isSame ? table.sorted(orderBy) : new WrappedTable(frame, orderBy, table.sorted(orderBy))
}
