import type { Filter } from '../dataframe/compileFilter.js'
import type { ColumnType } from '../values/columnType.js'
import type { RowChoice } from './run/tableView.js'

/** A table that is read from start to end and keeps no rows, as through a database's cursor. */
export interface CursorTable {
  isCursor: true
  columns: { name: string, type: ColumnType }[]
  /** Whether it keeps the very rows that `filterDataFrame` does. */
  canFilter(filter: Filter): boolean
  /** Whether it puts this column in the one order. */
  canSort(column: string): boolean
  /** Chunks of rows, each an array in the order of `columns`. `choice` has only what the table can do. */
  read(columns: string[], choice: RowChoice, signal: AbortSignal): AsyncIterable<unknown[][]>
  count(choice: RowChoice, signal: AbortSignal): Promise<number>
}

export function isCursorTable(table: object): table is CursorTable {
  return 'isCursor' in table
}
