import type { Source } from './bytes/fileInput.js'
import { fileDataFrame, type FileFrame, type FileOptions } from './fileDataFrame.js'
import type { ParquetMetadata } from './parquet/metadataTypes.js'

export type * from './parquet/metadataTypes.js'
export { exportParquet, type ParquetExportOptions } from './parquet/write/exportParquet.js'
export type { Source }
export type ParquetOptions = FileOptions
export type ParquetDataFrame = FileFrame<ParquetMetadata>

/** Opens a Parquet file, or several as one table. Only footers are read now; pages are read and decoded as their rows are fetched. */
export async function parquetDataFrame(source: Source | Source[], options: ParquetOptions = {}): Promise<ParquetDataFrame> {
  return await fileDataFrame(source, options) as ParquetDataFrame
}
