import type { ReadableFrame } from '../../../dataframe/contract.js'
import { exportStream, type ExportScope } from '../../../dataframe/exportStream.js'
import { exportTable } from '../../../dataframe/exportTable.js'

export type ParquetExportOptions = ExportScope

/**
 * Every row, loaded or not, as a Parquet file with exact values and the frame's types.
 * Rows are read one row group ahead of the stream; cancelling it ends the work.
 */
export function exportParquet(frame: ReadableFrame, options: ParquetExportOptions = {}): ReadableStream<Uint8Array<ArrayBuffer>> {
  return exportStream(frame, options, (plan, control) => exportTable(frame, plan, control, () => import('./writeParquet.js')))
}
