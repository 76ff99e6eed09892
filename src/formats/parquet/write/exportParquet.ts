import { exportStream, type ExportScope } from '../../../frames/exportStream.js'
import { parquetExportJob } from '../../../jobs/export.js'
import type { ReadableFrame } from '../../../table/contract.js'

export type ParquetExportOptions = ExportScope

/**
 * Every row, loaded or not, as a Parquet file with exact values and the frame's types.
 * Rows are read one row group ahead of the stream; cancelling it ends the work.
 */
export function exportParquet(frame: ReadableFrame, options: ParquetExportOptions = {}): ReadableStream<Uint8Array<ArrayBuffer>> {
  return exportStream(frame, options, parquetExportJob(() => import('./writeParquet.js')), {})
}
