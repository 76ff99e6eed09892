import type { Progress } from '../async/progress.js'
import type { ColumnBatch } from '../columns/batch.js'
import type { ColumnRange, SourceSchema } from '../columns/columnSource.js'
import type { OpenSettings } from '../formats/openFile.js'
import type { ParquetColumnChunk } from '../formats/parquet/metadataTypes.js'
import type { FileInput } from '../io/fileInput.js'
import type { ReadStats } from '../io/readTally.js'
import type { CacheStats } from '../table/contract.js'
import type { PostedJob } from '../table/table.js'
import type { ScriptName } from './onDemandScripts.js'

/** The name of the error of a worker that may not import what the page sends it. */
export const SCRIPT_REFUSED = 'ScriptRefusedError'

/** Bytes that live on the page stay there, and the worker asks for the parts that it needs. */
export type PostedInput = Exclude<FileInput, { kind: 'bytes' }> | { kind: 'page', byteLength: number, path?: string }

/** What the page asks of the worker. A worker holds one table. */
export interface WorkerMethods {
  ping: { takes: undefined, gives: undefined }
  /** Gives the name of a Web Lock that the worker holds for as long as it lives, where there are such locks. */
  holdLock: { takes: undefined, gives: string | undefined }
  open: { takes: { inputs: PostedInput[], settings: OpenSettings }, gives: { schema: SourceSchema, metadata: object } }
  columnChunks: { takes: number, gives: ParquetColumnChunk[] }
  read: { takes: ColumnRange, gives: { batches: ColumnBatch[], cacheStats: CacheStats } }
  take: { takes: { column: number, rows: Uint32Array }, gives: { batch: ColumnBatch, cacheStats: CacheStats } }
  /** The first call for an `id` brings the job. */
  nextOfJob: { takes: { id: number, job?: PostedJob }, gives: { next: IteratorResult<unknown>, cacheStats: CacheStats } }
  /** Follows every job, however it ended. */
  endJob: { takes: number, gives: undefined }
  grow: { takes: number, gives: undefined }
  invalidate: { takes: undefined, gives: undefined }
}

/** What the worker asks of the page. */
export interface PageMethods {
  bytes: { takes: { input: number, start: number, end: number }, gives: Uint8Array }
  progress: { takes: Progress, gives: undefined }
  readStats: { takes: ReadStats, gives: undefined }
  jobProgress: { takes: { id: number, progress: Progress }, gives: undefined }
  script: { takes: ScriptName, gives: string }
  /** The table has grown. */
  schema: { takes: { schema: SourceSchema, cacheStats: CacheStats }, gives: undefined }
}
