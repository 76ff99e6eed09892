import { filteredView } from '../../jobs/filteredRows.js'
import { makeSortable } from '../../jobs/sortedRows.js'
import { BlockCache } from '../../table/blockCache.js'
import { touches, type Change } from '../../table/change.js'
import { cacheBudget } from '../../table/checkArguments.js'
import { checkFrame } from '../../table/checkFrame.js'
import type { DataFrame, Filter, OrderBy, ReadableFrame } from '../../table/contract.js'
import { frameOf } from '../../table/frameOf.js'
import { orderKeys } from '../../table/orderKeys.js'
import { identifyRecords } from '../../table/recordIds.js'
import type { AnyRow } from '../../table/rowTypes.js'
import type { Table } from '../../table/table.js'
import { tableOf } from '../../table/tableOf.js'
import { ComputedTable } from './computedTable.js'
import { formulasOf, type ComputedColumn, type Formula } from './formulas.js'

export interface ComputedDataFrame<Row = AnyRow> extends DataFrame<Row> {
  eventTarget: EventTarget
  locateRows: NonNullable<DataFrame['locateRows']>
  /** Reads a source that grows to its end. */
  finish(): Promise<void>
  /** Stops following the source, which stays open. */
  close(): void
}

type Formulas = ReadonlyMap<string, Formula>

/** The computed columns over one of the source's own orders. The unsorted table tells it of changes. */
class SourceOrder extends ComputedTable {
  private hasMoved = false

  constructor(sorted: Table, formulas: Formulas, private readonly sortColumns: string[]) {
    super(sorted, formulas)
    this.lifetime.onClose(sorted.watch(({ moves }) => { this.hasMoved ||= moves === true && sorted.upstream !== undefined }))
  }

  protected override absorb(change: Change): Change {
    const moves = this.hasMoved || touches(change, this.sortColumns)
    this.hasMoved = false
    return moves ? { ...change, moves } : change
  }
}

function columnsOfFilter(filter: Filter): string[] {
  if ('column' in filter) return [filter.column]
  return 'not' in filter ? columnsOfFilter(filter.not) : ('and' in filter ? filter.and : filter.or).flatMap(columnsOfFilter)
}

function conditionsOf(filter: Filter): Filter[] {
  return 'and' in filter ? filter.and.flatMap(conditionsOf) : [filter]
}

/** It leaves to its source the orders and filters that need no computed column, since a server or a worker does those best. */
class DelegatingTable extends ComputedTable {
  /** `sourceIn` gives the source in an order, and is absent where that has none. */
  constructor(source: Table, formulas: Formulas, sourceIn: ((orderBy: OrderBy) => Table) | undefined) {
    super(source, formulas, new BlockCache(cacheBudget()))
    if (!sourceIn) return
    const sortHere = makeSortable(this).sortBy
    this.singleSort = source.singleSort
    this.sortBy = orderBy => {
      const columns = orderKeys(orderBy).map(({ column }) => column)
      return sortHere && columns.some(name => formulas.has(name)) ? sortHere(orderBy) : new SourceOrder(sourceIn(orderBy), formulas, columns)
    }
  }

  override filtered(filter: Filter, maxCacheBytes: number): Table | undefined {
    const { source, formulas } = this
    const isComputed = (condition: Filter): boolean => columnsOfFilter(condition).some(name => formulas.has(name))
    const kept = conditionsOf(filter).filter(isComputed)
    const handed = conditionsOf(filter).filter(condition => !isComputed(condition))
    if (handed.length === 0) return undefined
    const sent = kept.length === 0 ? filter : handed.length === 1 ? handed[0] : { and: handed }
    const passing = source.filtered?.(sent, maxCacheBytes) ?? (source.root.worker && filteredView(source, sent, maxCacheBytes))
    if (!passing) return undefined
    if (this.sortBy && (!passing.sortBy || passing.singleSort && !this.singleSort)) makeSortable(passing)
    const table = new DelegatingTable(passing, formulas, passing.sortBy && (orderBy => passing.sorted(orderBy))).follow()
    table.lifetime.onClose(() => { passing.close() })
    table.lifetime.onClose(this.watch(change => { if (recomputed.has(change)) table.update(change) }))
    if (kept.length === 0) return table
    const rest = filteredView(table, { and: kept }, maxCacheBytes)
    rest.lifetime.onClose(() => { table.close() })
    return rest
  }
}

/** The changes that come from a function, and so not from the source. */
const recomputed = /* @__PURE__ */ new WeakSet<Change>()
const tables = /* @__PURE__ */ new WeakMap<ReadableFrame, ComputedTable>()

/** `computedDataFrame`, in a module that no entry exports, so that the table can load it on demand. Each column's `value` is looked up at each call. */
export function computedFrame(source: ReadableFrame, columns: Readonly<Record<string, ComputedColumn>>): ComputedDataFrame {
  checkFrame(source)
  const isSortable = Boolean(source.sortable) || Boolean(source.multiSort)
  const table = new DelegatingTable(tableOf(source), formulasOf(columns, source.header), isSortable ? orderBy => tableOf(source, orderBy) : undefined)
  table.singleSort = !source.multiSort
  const frame = frameOf(table.follow(), ['complete', 'columnTypes', 'metadata', 'eventTarget', 'locateRows', 'finish', 'close'])
  tables.set(frame, table)
  return identifyRecords(frame, source)
}

/** Says that the functions of these columns now give other values. It is an `update` of them, and of those that are computed from them. */
export function recompute(frame: ComputedDataFrame, names: readonly string[]): void {
  const table = tables.get(frame)
  if (!table) return
  const change = { columns: [...table.formulas].flatMap(([name, { uses }]) => uses.some(used => names.includes(used)) ? [name] : []) }
  recomputed.add(change)
  table.update(change)
}
