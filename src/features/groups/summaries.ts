// The aggregates of columns: what to ask for, and how the answers read.
import type { Column } from '../../grid/columns/columnStrip.js'
import type { CellView } from '../../grid/rows/rowView.js'
import { groupNames } from '../../jobs/aggregate/request.js'
import type { Aggregate, Group } from '../../table/contract.js'
import type { ColumnType } from '../../values/columnType.js'
import { previewValue } from '../../values/formatValue.js'
import { uniqueNames } from '../../values/uniqueNames.js'

const TEXT_BUDGET = 500

export type ColumnText = Partial<Pick<Column, 'format' | 'localText'>>
export type Op = Aggregate['op']
/** Columns by name, each with its aggregate. */
export type Ops = [column: string, op: Op][]

/** A request for the count and these aggregates, with the names that the result has them under. */
export interface Summary {
  aggregates: Record<string, Aggregate>
  keys: string[]
  count: string
  byColumn: Map<string, { name: string, op: Op }>
}

export function summaryOf(groupBy: readonly Group[], ops: Ops): Summary {
  const keys = groupNames(groupBy)
  const [count, ...names] = uniqueNames([...keys, 'count', ...ops.map(([column, op]) => `${op}_${column}`)]).slice(keys.length)
  return {
    aggregates: Object.fromEntries<Aggregate>([[count, { op: 'count' }], ...ops.map(([column, op], at): [string, Aggregate] => [names[at], { op, column }])]),
    keys,
    count,
    byColumn: new Map(ops.map(([column, op], at) => [column, { name: names[at], op }])),
  }
}

/** A value of a column's own kind, as its cells would show it. A `format` need not expect every such value. */
export function shownText(value: unknown, type: ColumnType | undefined, column: ColumnText | undefined): string {
  try {
    if (value !== null) return previewValue(column?.format?.(value as never) ?? column?.localText?.(value, type) ?? value, type, TEXT_BUDGET)
  } catch {
    // The exact text will do.
  }
  return previewValue(value, type, TEXT_BUDGET)
}

export const BLANK: CellView = { state: 'loaded', text: '' }

export function aggregateCell(value: unknown, type: ColumnType | undefined, op: Op, column: Column): CellView {
  // An exact sum of small integers is a bigint, where the column's `format` knows numbers.
  const isSmall = typeof value === 'bigint' && (column.type?.bits ?? 0) < 64 && Number.isSafeInteger(Number(value))
  const isCount = op === 'count' || op === 'distinct'
  return { state: 'loaded', value, text: shownText(isSmall ? Number(value) : value, type, isCount ? undefined : column) }
}
