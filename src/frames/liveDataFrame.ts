import { makeSortable } from '../jobs/sortedRows.js'
import { checkHeader } from '../table/checkFrame.js'
import type { DataFrame, Key } from '../table/contract.js'
import { frameOf } from '../table/frameOf.js'
import type { AnyRow, ColumnOf } from '../table/rowTypes.js'
import { LiveTable } from './live/liveTable.js'
import { checkKeyColumn, checkRows } from './records.js'

export interface LiveOptions<Row = AnyRow> {
  /** The column whose value identifies a record. */
  key: ColumnOf<Row>
  rows?: readonly Row[]
  /** Default: the fields of all rows, in order of first appearance. Later rows may add more. */
  header?: readonly string[]
  columnTypes?: DataFrame['columnTypes']
}

/** Each call is applied whole or not at all, and never changes the objects that it is given. */
export interface LiveDataFrame<Row = AnyRow> extends DataFrame<Row> {
  keyColumn: string
  eventTarget: EventTarget
  locateRows: NonNullable<DataFrame['locateRows']>
  /** Merges each row into the record with its key, or adds it at the end. */
  upsert(rows: readonly Partial<Row>[]): void
  /** A key that no record has is ignored. */
  remove(keys: readonly Key[]): void
  /** Takes these rows, in this order. It compares by key, and changes only what differs. */
  replace(rows: readonly Row[]): void
}

/** A sortable frame of records that change. Its sorts and filters look only at what has changed. */
export function liveDataFrame<Row extends object = AnyRow>({ key, rows = [], header, columnTypes }: LiveOptions<Row>): LiveDataFrame<Row> {
  if (header !== undefined) checkHeader(header)
  checkKeyColumn(key, header)
  checkRows(rows, 'liveDataFrame')
  const table = new LiveTable(key, rows, header, columnTypes)
  return Object.assign(frameOf(makeSortable(table), ['complete', 'columnTypes', 'eventTarget', 'locateRows']), {
    keyColumn: key,
    upsert(rows: readonly object[]) { table.upsert(rows) },
    remove(keys: readonly Key[]) { table.remove(keys) },
    replace(rows: readonly object[]) { table.replace(rows) },
  })
}
