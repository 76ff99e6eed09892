import { checkHeader } from '../table/checkFrame.js'
import type { DataFrame } from '../table/contract.js'
import { frameOf } from '../table/frameOf.js'
import type { ColumnOf } from '../table/rowTypes.js'
import { ObjectTable } from '../table/sources/objectTable.js'
import { checkKeyColumn, checkRows, columnNames, indexByKey } from './records.js'

export interface ArrayOptions<Row = object> {
  /** The column whose value identifies a record. */
  key?: ColumnOf<Row>
  /** Default: the fields of all rows, in order of first appearance. Finding them takes one pass. */
  header?: readonly string[]
  columnTypes?: DataFrame['columnTypes']
}

/** A frame over an array of objects, which it neither copies nor watches. */
export function arrayDataFrame<Row extends object>(rows: readonly Row[], options?: ArrayOptions<Row>): DataFrame<Row>
export function arrayDataFrame(rows: readonly object[]): DataFrame
export function arrayDataFrame(rows: readonly object[], options?: ArrayOptions): DataFrame {
  // `map` passes an index here.
  const { key, header, columnTypes } = Object(options) as ArrayOptions
  checkRows(rows, 'arrayDataFrame')
  if (header !== undefined) checkHeader(header)
  if (key !== undefined) {
    checkKeyColumn(key, header)
    indexByKey(rows, key)
  }
  const table = new ObjectTable(rows, header ? [...header] : columnNames(rows), columnTypes)
  table.keyColumn = key
  return frameOf(table, columnTypes ? ['columnTypes'] : [])
}
