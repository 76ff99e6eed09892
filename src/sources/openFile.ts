import type { ColumnSource } from '../columns/columnSource.js'
import type { CacheStats } from '../dataframe/contract.js'

/** A file that is open for reading, on this thread or in a worker. The cache is that of its bytes and pages. */
export interface OpenFile extends ColumnSource {
  cacheStats(): CacheStats
  invalidate(): void
  close(): void
}
