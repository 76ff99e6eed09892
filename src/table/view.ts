import { listen } from '../async/listen.js'
import { pause, runSteps } from '../async/pause.js'
import { sampledBytes, valueBatch, type ColumnBatch } from '../columns/batch.js'
import { takeRows } from '../columns/takeRows.js'
import type { ColumnType } from '../values/columnType.js'
import { batchBlock, Blocks, groupedBy, type Block, type BlockCache, type BlockRange, type WantedCells, type ColumnRef } from './blockCache.js'
import { catchUp } from './catchUp.js'
import { ChangedError, isEmpty, NO_VALUES, type Change } from './change.js'
import { absentRowError, checkedRowNumbers, columnTypeOf } from './checkArguments.js'
import type { Filter, ResolvedValue } from './contract.js'
import { endOf, fixedList, lookUp, NO_ROWS, NOWHERE, type RowList } from './rowList.js'
import { Table, type Choice, type Grouper, type Scan, type Slice } from './table.js'

export interface ViewOptions extends Choice {
  /** In place of `rows`. */
  list?: RowList
  cache?: BlockCache
  events?: EventTarget
}

/** A scan of listed rows begins with a short slice, since it may end early and nothing is known yet of the size of a row. */
const FIRST_SLICE_ROWS = 256
const SLICE = { growth: 16, rows: 16_384, bytes: 8 * 2 ** 20 }
/** Where each slice may cost a pass over the table. */
const SCATTERED_SLICE = { growth: 64, rows: Infinity, bytes: 128 * 2 ** 20 }
/** An array of this many values has to be made within one task. */
const MAX_VALUE_ROWS = 2 ** 19
/** They are looked at within one task. */
const MAX_RECALLED_CELLS = 16_384

/**
 * Some rows and columns of a table, with no copy of them. Whoever reads it cannot see past those. Row numbers stay the table's, unless
 * the view names its `columns`: then it is the result of a query, whose rows are numbered from 0.
 */
export class View extends Table {
  readonly list: RowList | undefined
  private readonly columns: Choice['columns']
  private readonly names: string[] | undefined
  private readonly offset: number
  private readonly limit: number
  /** Copies of listed cells that the table may drop, and the version of the list that they are of. */
  private readonly blocks: Blocks
  private copiedVersion = 0
  private types: { ofTable: unknown, own: Record<string, ColumnType> } | undefined

  constructor(readonly table: Table, { rows, list = rows && fixedList(rows), columns, offset = 0, limit = Infinity, cache, events }: ViewOptions = {}) {
    super(cache, events)
    this.root = table.root
    this.list = list
    this.columns = columns
    this.names = columns && [...columns.keys()]
    this.keyColumn = columns ? this.names?.find(name => columns.get(name) === table.keyColumn) : table.keyColumn
    this.offset = offset
    this.limit = limit
    this.blocks = new Blocks(this.cache, {
      blockAt: (row, part) => {
        const size = this.takeSize(part, true)
        return { part, start: row - row % size, end: Math.min(row - row % size + size, Math.max(list?.rows.length ?? 0, row + 1)) }
      },
      join: missing => this.joinCopies(missing),
      read: (ranges, signal) => this.copy(ranges, signal),
      parallel: Infinity,
      onLoad: () => { this.send('resolve') },
    })
    this.lifetime.onClose(() => list?.close?.())
  }

  /** It has all of the table's rows and columns, as they are. */
  get isWhole(): boolean { return !this.list && !this.columns && this.offset === 0 && this.limit === Infinity }
  get header(): string[] { return this.names ?? this.table.header }
  get numRows(): number { return this.list?.length ?? Math.max(0, Math.min(this.table.numRows - this.offset, this.limit)) }
  override get unsettled(): Table | undefined { return this.table.unsettled }
  override get isLive(): boolean { return this.table.isLive }
  override get readsByRequest(): boolean { return this.table.readsByRequest }
  override get ascends(): boolean { return this.list?.ascends !== false && this.table.ascends }
  override get metadata(): object | undefined { return this.columns ? undefined : this.table.metadata }
  override get rowNumberEnd(): number { return this.columns ? this.numRows : this.table.rowNumberEnd }

  get complete(): boolean | undefined {
    if (this.list) return this.list.complete
    return this.isWhole ? this.table.complete : this.table.complete !== false || this.numRows === this.limit
  }

  get columnTypes(): Record<string, ColumnType> | undefined {
    const { table, columns } = this
    if (!columns) return table.columnTypes
    if (!this.types || this.types.ofTable !== table.columnTypes) {
      const known = [...columns].flatMap(([name, inTable]) => [columnTypeOf(table, inTable)].flatMap(type => type ? [[name, type] as const] : []))
      this.types = { ofTable: table.columnTypes, own: Object.fromEntries(known) }
    }
    return this.types.own
  }

  /** Has the view hear of changes, until it is closed. `source` is its table, or a view of that which it was made from. */
  follow(source: Table): this {
    this.upstream = source
    if (!this.columns) this.collator ??= source.collator
    this.lifetime.onClose(source.watch(change => this.update(change)))
    // A list that heard only of the new length would begin again.
    const onLength = (): void => { if (!source.isRenumbering && !this.table.isRenumbering) this.update(NO_VALUES) }
    for (const { events } of new Set([source, this.table])) this.lifetime.onClose(listen(events, 'numrowschange', onLength))
    this.relay(source)
    this.announceLength()
    return this
  }

  /** A view that is made for one job follows nothing, and so needs no closing. */
  override watch(listener: (change: Change) => void): () => void {
    return this.upstream ? super.watch(listener) : this.table.watch(listener)
  }

  override async grow(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    const { list, table } = this
    if (list) await catchUp(this, signal, signal => list.grow?.(rowEnd, signal) ?? list.reach(rowEnd, signal))
    // A job that needs nothing of the view but its table's rows still gets them once the view is closed.
    else if (table.complete !== false) await table.grow?.(this.inTable(rowEnd), signal)
    else await this.lifetime.run(signal, async signal => table.grow?.(this.inTable(rowEnd), signal))
  }

  async* scan(scan: Scan): AsyncGenerator<Slice> {
    const { table, offset } = this
    const { mayMatch, signal } = scan
    const columns = scan.columns.map(name => this.nameOf(name))
    if (!this.list) {
      const inner = { ...scan, columns, rowStart: scan.rowStart + offset, rowEnd: scan.rowEnd + offset }
      if (mayMatch) inner.mayMatch = boundsOf => mayMatch(name => boundsOf(this.nameOf(name)))
      for await (const slice of table.scan(inner)) yield { ...slice, rowStart: slice.rowStart - offset, rowEnd: slice.rowEnd - offset }
      return
    }
    // It goes past the view's cache, which would cost more than the reading.
    const rows = (await this.rowsTo(scan.rowEnd, signal)).subarray(0, scan.rowEnd)
    const least = scan.columns.reduce((least, name) => Math.min(least, this.takeSize(name, true)), Infinity)
    const most = !this.ascends && least > 0 ? SCATTERED_SLICE : SLICE
    for (let rowStart = scan.rowStart, size = this.root.isColumnar && least > 0 ? least : FIRST_SLICE_ROWS; rowStart < rows.length;) {
      const taken = rows.subarray(rowStart, rowStart + size)
      const batches = await table.take(columns, taken, signal)
      const fitting = most.bytes / batches.reduce((bytes, batch) => bytes + sampledBytes(batch), 0)
      const hasValues = batches.some(({ vector }) => vector.layout === 'values')
      size = Math.min(Math.ceil(size * Math.min(most.growth, fitting)), most.rows, hasValues ? MAX_VALUE_ROWS : Infinity)
      yield { rowStart, rowEnd: rowStart += taken.length, columns: batches.map(batch => [batch]) }
    }
  }

  async take(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]> {
    return this.table.take(columns.map(name => this.nameOf(name)), await this.positionsOf(rows, signal), signal)
  }

  override async keep(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<void> {
    const names = this.inTableColumns(columns)
    if (names.length === 0) return
    // Cells are read through the list, so that has to be there even where the table needs no asking.
    const positions = await this.positionsOf(rows, signal)
    await this.table.keep?.(names, positions, signal)
  }

  takeSize(column: ColumnRef, ascends: boolean): number {
    return column === null && this.columns ? 0 : this.table.takeSize(this.nameOf(column), ascends && this.list?.ascends !== false)
  }

  peek(row: number, column: ColumnRef): ResolvedValue | undefined {
    const { list, table } = this
    if (column === null && this.columns) return { value: row }
    if (!list) return table.peek(row + this.offset, this.nameOf(column))
    const { rows } = list
    if (row >= rows.length) return undefined
    if (this.takeSize(column, true) === 0) return table.peek(rows[row], this.nameOf(column))
    return (this.copiedVersion === list.version ? this.blocks.peek(row, column) : undefined) ?? table.recall?.(rows[row], this.nameOf(column))
  }

  async load({ rowStart, rowEnd, columns }: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    const { list, table } = this
    if (list) {
      await catchUp(this, signal, async signal => {
        await list.reach(rowEnd, signal)
        const { rows, version } = list
        if (this.copiedVersion !== version) this.blocks.forget()
        this.copiedVersion = version
        const wanted = [...new Set([...columns, null])]
        const kept = this.inTableColumns(wanted.filter(column => this.takeSize(column, true) === 0))
        const shown = rows.subarray(rowStart, rowEnd)
        const copied = wanted.filter(column => this.takeSize(column, true) > 0)
        await Promise.all([
          table.keep?.(kept, shown, signal),
          this.recalls(shown, copied) || this.blocks.fetch({ rowStart, rowEnd: Math.min(rowEnd, rows.length), columns: copied }, signal),
        ])
        if (list.version !== version || list.rows.length < rows.length) throw new ChangedError()
      })
    } else if (this.columns && columns.length === 0) {
      // Neither its length nor its row numbers depend on the order of the table's rows.
      await this.grow(rowEnd, signal)
    } else {
      const end = Math.min(this.inTable(rowEnd), table.complete === false ? Infinity : table.numRows)
      const range = { rowStart: Math.min(this.inTable(rowStart), end), rowEnd: end, columns: this.inTableColumns(columns) }
      await this.lifetime.run(signal, signal => table.load(range, signal))
    }
    // A source need not send events.
    if (!this.isWhole) this.announceLength()
    this.send('resolve')
  }

  override async locate(rowNumbers: ArrayLike<number>, signal: AbortSignal | undefined): Promise<ArrayLike<number>> {
    const { list, table } = this
    if (this.columns) return super.locate(rowNumbers, signal)
    if (!list) return this.lifetime.run(signal, signal => table.locate(rowNumbers, signal))
    return catchUp(this, signal, async signal => {
      const { rows, end } = await checkedRowNumbers(await table.locate(rowNumbers, signal), signal)
      await list.locate?.(rows, end, signal)
      if (rows.includes(NOWHERE)) throw absentRowError(rowNumbers[rows.indexOf(NOWHERE)])
      return rows
    })
  }

  override async flatten(rowEnd: number, signal: AbortSignal | undefined): Promise<Choice> {
    const listed = this.list && await this.rowsTo(rowEnd, signal)
    const under = await this.table.flatten?.(listed ? Infinity : this.inTable(rowEnd), signal) ?? {}
    const { rows, offset = 0, limit = Infinity } = under
    const columns = this.columns ? new Map([...this.columns].map(([name, inTable]) => [name, under.columns?.get(inTable) ?? inTable])) : under.columns
    if (listed) return { columns, rows: rows ? await lookUp(rows, listed, signal) : shifted(listed, offset) }
    if (rows) return { columns, rows: rows.subarray(this.offset, this.inTable(Infinity)) }
    return { columns, offset: offset + this.offset, limit: Math.max(0, Math.min(this.limit, limit - this.offset)) }
  }

  override snapshot(): Table | undefined {
    const { list, table } = this
    if (!list) return this.isWhole ? table.snapshot?.() : undefined
    list.pin?.()
    return list.rows.length > 0 ? new View(table, { list: fixedList(list.rows, list.ascends) }) : undefined
  }

  override filtered(filter: Filter, maxCacheBytes: number): Table | undefined {
    // What the source filters would sort as the source does, and not by a collator of this view's own.
    return this.isWhole && this.collator === this.table.collator ? this.table.filtered?.(filter, maxCacheBytes) : undefined
  }

  override grouper(columns: readonly string[]): Grouper | undefined {
    return this.isWhole ? this.table.grouper?.(columns) : undefined
  }

  protected override absorb(change: Change): Change {
    const { list, columns } = this
    if (!isEmpty(change)) this.blocks.forget(change.columns)
    if (list?.hear?.(change)) return { ...change, moves: true }
    if (!columns || isEmpty(change)) return change
    // The change's rows are not this view's, so they are left out.
    return change.moves ? { moves: true } : { columns: change.columns && this.header.filter(name => change.columns?.includes(this.nameOf(name))) }
  }

  private nameOf<Name extends ColumnRef>(column: Name): Name | string {
    return column === null ? column : this.columns?.get(column) ?? column
  }

  /** Whether the table still has all these cells of a screen, as after an edit. */
  private recalls(rows: Uint32Array, columns: ColumnRef[]): boolean {
    const { table } = this
    if (!table.recall || rows.length * columns.length > MAX_RECALLED_CELLS) return false
    return columns.every(column => rows.every(row => table.recall?.(row, this.nameOf(column))))
  }

  private inTableColumns(columns: readonly ColumnRef[]): ColumnRef[] {
    return [...new Set(columns.flatMap(column => column === null && this.columns ? [] : [this.nameOf(column)]))]
  }

  /** The table's position for one of a view that has no list. */
  private inTable(row: number): number {
    return this.offset + Math.min(row, this.limit)
  }

  /** At least the first `length` listed rows, if there are as many. */
  private rowsTo(length: number, signal: AbortSignal | undefined): Promise<Uint32Array> {
    return catchUp(this, signal, async signal => {
      await this.list?.reach(length, signal)
      this.list?.pin?.()
      return this.list?.rows ?? NO_ROWS
    })
  }

  private async positionsOf(rows: Uint32Array, signal: AbortSignal | undefined): Promise<Uint32Array> {
    if (!this.list) return shifted(rows, this.offset)
    const end = endOf(rows)
    const listed = await this.rowsTo(end, signal)
    if (listed.length < end) throw new ChangedError()
    return lookUp(listed, rows, signal)
  }

  /** One take gets all that a column lacks. Columns that lack the same blocks share it, unless each is read alone anyway. */
  private joinCopies(missing: BlockRange[]): BlockRange[][] {
    const byColumn = groupedBy(missing, ({ part }) => part)
    return this.root.isColumnar ? byColumn : groupedBy(byColumn, ranges => ranges.map(({ start }) => start).join()).map(group => group.flat())
  }

  private async copy(ranges: BlockRange[], signal: AbortSignal): Promise<Block[]> {
    const listed = this.list?.version === this.copiedVersion ? this.list.rows : NO_ROWS
    const byColumn = groupedBy(ranges, ({ part }) => part)
    const [spans] = byColumn
    if (spans[spans.length - 1].end > listed.length) throw new ChangedError()
    let length = 0
    const starts = spans.map(({ start, end }) => (length += end - start) - (end - start))
    const rows = new Uint32Array(length)
    for (const [at, { start, end }] of spans.entries()) rows.set(listed.subarray(start, end), starts[at])
    const blocks: Block[] = []
    for (const whole of await this.table.take(byColumn.map(([{ part }]) => this.nameOf(part)), rows, signal)) {
      for (const [at, start] of starts.entries()) {
        blocks.push(batchBlock([spans.length === 1 ? whole : await partOf(whole, start, starts.at(at + 1) ?? length, signal)]))
      }
    }
    return blocks
  }
}

function shifted(rows: Uint32Array, offset: number): Uint32Array {
  return offset === 0 ? rows : rows.map(row => row + offset)
}

async function partOf(whole: ColumnBatch, start: number, end: number, signal: AbortSignal): Promise<ColumnBatch> {
  await pause(signal)
  if (whole.vector.layout === 'values') return valueBatch(whole.vector.data.slice(start, end))
  return runSteps(takeRows([whole], Uint32Array.from({ length: end - start }, (_, index) => start + index), 0), signal)
}

/** Whether the rows that a table's changes name are its own positions. A view with a list passes on those of the table under it. */
export function namesOwnRows(table: Table): boolean {
  return !(table instanceof View) || table.isWhole && namesOwnRows(table.table)
}
