import { checkedFormatOptions, type FileFormat, type FormatOptions } from '../formats/formatOptions.js'
import type { ParquetMetadata } from '../formats/parquet/metadataTypes.js'
import type { Source } from '../io/fileInput.js'
import { fileDataFrame, type FileFrame, type FileOptions, type GrowingMembers } from './fileDataFrame.js'

export type { FileFormat, Source }
export type OpenOptions = FileOptions & FormatOptions

/** Of the first file, where there are several. */
export type FileMetadata =
  | { format: 'parquet' } & ParquetMetadata
  | { format: 'xlsx', sheet: string, sheets: string[] }
  | { format: 'arrow' | 'csv' | 'json' | 'jsonl' }

export type FileDataFrame = FileFrame<FileMetadata> & GrowingMembers

/**
 * Opens a file of any known format, or several as one table. The format is told from the content.
 * Of CSV, JSON and xlsx only the start is read now: the frame grows as rows are fetched, or to the end with `finish()`.
 */
export async function openDataFrame(source: Source | Source[], options: OpenOptions = {}): Promise<FileDataFrame> {
  return await fileDataFrame(source, options, checkedFormatOptions(options)) as FileDataFrame
}
