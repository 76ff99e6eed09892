// A server that sorts or filters knows nothing of the changes. Its answer is used for as long as none of them could alter it.
import { listen } from '../../async/listen.js'
import { compileFilter } from '../../jobs/compileFilter.js'
import { columnsOf } from '../../jobs/filter.js'
import { scanningView } from '../../jobs/filteredRows.js'
import { makeSortable, sortedView } from '../../jobs/sortedRows.js'
import type { ColumnRef, WantedCells } from '../../table/blockCache.js'
import { catchUp } from '../../table/catchUp.js'
import { isEmpty, type Change } from '../../table/change.js'
import type { OrderBy, ReadableFrame, ResolvedValue } from '../../table/contract.js'
import { orderKeys } from '../../table/orderKeys.js'
import { CellTable } from '../../table/sources/cellTable.js'
import type { Table } from '../../table/table.js'
import { tableOf } from '../../table/tableOf.js'
import { View } from '../../table/view.js'
import type { ColumnType } from '../../values/columnType.js'
import type { EditedTable } from './editedTable.js'

interface Serving {
  edited: EditedTable
  /** The server's rows. */
  served: Table
  /** Those that the server sorts or filters by. */
  columns: string[]
}

/** An order or a filter of an edited table: the server's rows with the edits over them, or else a view of our own, which reads every row. */
class ServedTable extends CellTable {
  private own: Table | undefined

  /** Where `ownFollows`, our own view hears of changes by itself. */
  constructor(private readonly serving: Serving, private readonly makeOwn: () => Table, private readonly ownFollows: boolean) {
    super(serving.edited.cache)
    this.keyColumn = serving.edited.keyColumn
    this.hearOf(serving.served, this, true)
    this.choose()
    this.lifetime.onClose(() => this.own?.close())
  }

  get header(): string[] { return this.serving.edited.header }
  get columnTypes(): Record<string, ColumnType> | undefined { return this.serving.edited.columnTypes }
  get numRows(): number { return this.current.numRows }
  get complete(): boolean | undefined { return this.current.complete }
  override get metadata(): object | undefined { return this.serving.edited.metadata }
  override get readsByRequest(): boolean { return true }
  override get rowNumberEnd(): number { return this.serving.edited.rowNumberEnd }
  private get current(): Table { return this.own ?? this.serving.served }

  peek(row: number, column: ColumnRef): ResolvedValue | undefined {
    const { own, keyColumn, serving: { edited, served } } = this
    if (own) return own.peek(row, column)
    if (column !== null && edited.ledger.hasEdits(column)) {
      const id = edited.ledger.pending || edited.lacksKeys ? undefined : served.peek(row, keyColumn ?? null)
      if (!id) return undefined
      const edit = edited.editOf(keyColumn === undefined ? edited.ledger.find(id.value as number, undefined) : edited.ledger.find(undefined, id.value), column)
      if (edit) return edit
    }
    return edited.isAdded(column) ? { value: null } : served.peek(row, column)
  }

  load(range: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    const { edited, served } = this.serving
    return catchUp(this, signal, async signal => {
      await edited.ledger.whenEntered(signal)
      if (!this.own && edited.lacksKeys) await edited.learnKeys(signal)
      await (this.own?.load(range, signal) ?? served.load({ ...range, columns: edited.readFor(range.columns) }, signal))
      this.announceLength()
    })
  }

  override grow(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    return catchUp(this, signal, async signal => this.current.grow?.(rowEnd, signal))
  }

  override locate(rowNumbers: ArrayLike<number>, signal: AbortSignal | undefined): Promise<ArrayLike<number>> {
    return catchUp(this, signal, signal => this.current.locate(rowNumbers, signal))
  }

  /** Hears a change of the table that it filters. Our own view tells of it in turn, once it has heard too. */
  hear(change: Change): void {
    if (!this.own || !this.isAltered) this.update(change)
  }

  protected override absorb(change: Change): Change {
    if (this.choose() || !this.ownFollows && this.own?.update(change) || change.moves) return { moves: true }
    // Its rows are not this table's.
    return isEmpty(change) ? change : { columns: change.columns }
  }

  /** The server's answer may be wrong. */
  private get isAltered(): boolean {
    const { edited, edited: { ledger }, columns } = this.serving
    return ledger.removed.size + edited.shape.insertedRows > 0 || columns.some(column => ledger.hasEdits(column))
  }

  /** Gives whether it has changed between the server's rows and our own. */
  private choose(): boolean {
    if (this.isAltered === (this.own !== undefined)) return false
    this.own?.close()
    this.own = this.isAltered ? this.makeOwn() : undefined
    if (this.own) this.hearOf(this.own, this.own, this.ownFollows)
    return true
  }

  /** Passes on what `table` tells while it is in use, until `owner` is closed. */
  private hearOf(table: Table, { lifetime }: Table, withChanges: boolean): void {
    if (withChanges) lifetime.onClose(table.watch(change => { if (this.current === table) this.update(change) }))
    lifetime.onClose(listen(table.events, 'numrowschange', () => { this.announceLength() }))
    this.relay(table, lifetime)
  }
}

/** Pages, a user's frame that fetches, or a database. */
function hasServer({ readsByRequest, root }: Table): boolean {
  return readsByRequest || root instanceof CellTable && root.filtered !== undefined
}

/** An edit finds its row among the server's by its key, or by a row number that is no mere position. */
function namesRecords(served: Table, { keyColumn }: Table): boolean {
  return !(served instanceof View) && (keyColumn !== undefined || served.takeSize(null, true) > 0)
}

/** Lets `table`, which is the edited table or a filter of it, hand its orders and filters to the server. */
function serve(table: Table, serving: Serving, orderOf: ((orderBy: OrderBy) => Table | undefined) | undefined): Table {
  const { edited, served } = serving
  const ownOrder = orderOf && makeSortable(table).sortBy
  table.sortBy = ownOrder && (orderBy => {
    const columns = orderKeys(orderBy).map(({ column }) => column)
    const order = columns.some(column => edited.isAdded(column)) ? undefined : orderOf(orderBy)
    if (!order || !hasServer(order) || !namesRecords(order, edited)) return ownOrder(orderBy)
    return new ServedTable({ edited, served: order, columns: [...serving.columns, ...columns] }, () => sortedView(table, orderBy, table.cache), false)
  })
  table.filtered = (filter, maxCacheBytes) => {
    const columns = columnsOf(compileFilter(table, filter))
    const matches = columns.some(column => edited.isAdded(column)) ? undefined : served.filtered?.(filter, maxCacheBytes)
    if (!matches || !namesRecords(matches, edited)) {
      matches?.close()
      return undefined
    }
    const narrower = { edited, served: matches, columns: [...serving.columns, ...columns] }
    const view = new ServedTable(narrower, () => scanningView(table, filter, maxCacheBytes), true)
    view.upstream = table
    view.lifetime.onClose(table.watch(change => { view.hear(change) }))
    view.lifetime.onClose(() => { matches.close() })
    return serve(view, narrower, orderOf && (orderBy => matches.sortBy && offers(!matches.singleSort, orderBy) ? matches.sorted(orderBy) : undefined))
  }
  return table
}

function offers(isMultiSort: boolean | undefined, { direction, thenBy }: OrderBy): boolean {
  return isMultiSort === true || direction !== 'descending' && !thenBy
}

/** Makes an edited table sortable if its source is, and hands that and filters to a source that has a server. */
export function arrange(edited: EditedTable, source: ReadableFrame): Table {
  const isSortable = Boolean(source.sortable) || Boolean(source.multiSort)
  if (!hasServer(edited.source)) return isSortable ? makeSortable(edited) : edited
  const orderOf = (orderBy: OrderBy): Table | undefined => offers(source.multiSort, orderBy) ? tableOf(source, orderBy) : undefined
  return serve(edited, { edited, served: edited.source, columns: [] }, isSortable ? orderOf : undefined)
}
