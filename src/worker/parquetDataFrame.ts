import type { ParquetMetadata } from '../formats/parquet/metadataTypes.js'
import type { Source } from '../io/fileInput.js'
import { fileDataFrame, type FileFrame, type FileOptions } from './fileDataFrame.js'

export type * from '../formats/parquet/metadataTypes.js'
export { exportParquet, type ParquetExportOptions } from '../formats/parquet/write/exportParquet.js'
export type { Source }
export type ParquetOptions = FileOptions
export type ParquetDataFrame = FileFrame<ParquetMetadata>

/** Opens a Parquet file, or several as one table. Only footers are read now; pages are read and decoded as their rows are fetched. */
export async function parquetDataFrame(source: Source | Source[], options: ParquetOptions = {}): Promise<ParquetDataFrame> {
  return await fileDataFrame(source, options) as ParquetDataFrame
}
