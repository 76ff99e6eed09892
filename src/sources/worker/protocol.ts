import type { ColumnBatch } from '../../columns/batch.js'
import type { ColumnRange, SourceSchema } from '../../columns/columnSource.js'
import type { CacheStats } from '../../dataframe/contract.js'
import type { FileInput } from '../bytes/fileInput.js'
import type { OnDemand } from '../onDemand.js'

/** Bytes that live on the page stay there, and the worker asks for the parts that it needs. */
export type PostedInput = Exclude<FileInput, { kind: 'bytes' }> | { kind: 'page', byteLength: number }

/** What the page asks of the worker. A worker holds one file. */
export interface WorkerMethods {
  ping: { takes: undefined, gives: undefined }
  open: { takes: { input: PostedInput, maxCacheBytes: number }, gives: SourceSchema }
  read: { takes: ColumnRange, gives: { batches: ColumnBatch[], cacheStats: CacheStats } }
  invalidate: { takes: undefined, gives: undefined }
}

/** What the worker asks of the page. */
export interface PageMethods {
  bytes: { takes: { start: number, end: number }, gives: Uint8Array }
  script: { takes: keyof OnDemand, gives: string }
}
