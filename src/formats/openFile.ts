import type { ColumnSource } from '../columns/columnSource.js'
import type { CacheStats } from '../table/contract.js'
import type { RemoteSource } from '../table/sources/storedTable.js'
import type { FormatOptions } from './formatOptions.js'
import type { ParquetColumnChunk } from './parquet/metadataTypes.js'

/** Plain data, so it can move between threads. */
export interface OpenSettings {
  maxCacheBytes: number
  verifyChecksums: boolean
  /** Present where the files may have any format. Without it they are Parquet. */
  formats?: FormatOptions
}

/** One or more files that are open for reading, on this thread or in a worker. The cache is that of their bytes and pages. */
export interface OpenFile extends ColumnSource, Partial<RemoteSource> {
  /** Plain data, in a shape that is the format's own. */
  metadata: object
  /** Apart from `metadata`, since columns times row groups can be millions. */
  columnChunks?(column: number): Promise<ParquetColumnChunk[]>
  cacheStats(): CacheStats
  invalidate(): void
  close(): void
}
