// Loaded on demand, with flechette.
import { binary, bool, columnFromArray, float64, int32, int64, tableFromColumns, tableFromIPC, tableToIPC, utf8, type DataType } from '@uwdata/flechette'
import { pause } from '../../async/pause.js'
import { batchValue } from '../../columns/batchValue.js'
import { arrowType } from '../../formats/arrow/arrowType.js'
import { ArrowReader, type ArrowArray } from '../../formats/arrow/arrowValues.js'
import { placeName } from '../dialect/database.js'
import type { Carrier } from './connection.js'

const ARROW_TYPES: Record<Carrier, () => DataType> = { BOOLEAN: bool, INTEGER: int32, BIGINT: int64, DOUBLE: float64, VARCHAR: utf8, BLOB: binary }

/** In the stream form: given the file form, DuckDB inserts nothing and says nothing. */
export function arrowStream(carriers: Carrier[], columns: unknown[][]): Uint8Array {
  const named = carriers.map((carrier, index) => [placeName(index), columnFromArray(columns[index], ARROW_TYPES[carrier]())] as const)
  return tableToIPC(tableFromColumns(Object.fromEntries(named)), { format: 'stream' }) as Uint8Array
}

/** The rows of one batch of a result. */
export async function batchRows(schema: Uint8Array, batch: Uint8Array, signal: AbortSignal): Promise<unknown[][]> {
  const table = tableFromIPC([schema, batch], { useBigInt: true, useBigIntTimestamp: true })
  const rows = Array.from({ length: table.numRows }, (): unknown[] => [])
  if (rows.length === 0) return rows
  for (const [index, field] of table.schema.fields.entries()) {
    await pause(signal)
    const values = new ArrowReader().batch(table.children[index].data[0] as unknown as ArrowArray, 0, rows.length, arrowType(field))
    rows.forEach((row, at) => row.push(batchValue(values, at)))
  }
  return rows
}
