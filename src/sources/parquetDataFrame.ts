import { batchDataFrame } from '../dataframe/batchDataFrame.js'
import { argumentChecks } from '../dataframe/checkArguments.js'
import type { CacheStats, DataFrame, Progress } from '../dataframe/contract.js'
import { throwIfAborted } from '../dataframe/errors.js'
import type { ColumnType } from '../values/columnType.js'
import { fileInputs, type FileInput, type Source } from './bytes/fileInput.js'
import type { OpenFile, OpenSettings, OpenWatch } from './openFile.js'
import type { ParquetColumnChunk, ParquetMetadata } from './parquet/metadataTypes.js'
import { inlineWorker, openInWorker, WorkerStartError } from './worker/openInWorker.js'

export type * from './parquet/metadataTypes.js'
export type { Source }

export interface ParquetOptions {
  /** The budget for all that the frame caches, in the worker and on the page. Default: 256 MiB. */
  maxCacheBytes?: number
  /** Passed to each request for a URL: headers, credentials and so on. */
  requestInit?: RequestInit
  /** Cancels the opening. An open frame is ended by `close()`. */
  signal?: AbortSignal
  /** Follows an opening that takes long: the download from a server that ignores ranges, or the footers of many files. */
  onProgress?: (progress: Progress) => void
  /** `false` reads a page even if it fails its checksum. Default: true. */
  verifyChecksums?: boolean
  /** `false` decodes on the calling thread. A function supplies a worker that imports `hightable/worker`. */
  worker?: boolean | (() => Worker)
}

export interface ParquetDataFrame extends DataFrame {
  columnTypes: Record<string, ColumnType>
  eventTarget: EventTarget
  metadata: ParquetMetadata
  /** How a column is stored in each row group, with its statistics. Nothing is read from the file. */
  columnChunks(column: string): Promise<ParquetColumnChunk[]>
  cacheStats(): CacheStats
  /** Empties the cache. A table then reads what it shows again. */
  invalidate(): void
  /** Ends the worker and frees the cache. Running fetches are aborted, and later ones reject. */
  close(): void
}

const DEFAULT_CACHE_BYTES = 256 * 2 ** 20
/** Of the budget, for batches. The rest is for the bytes and pages that they are made from, which cost more to get back. */
const BATCH_SHARE = 1 / 8

async function openHere(inputs: FileInput[], settings: OpenSettings, watch: OpenWatch): Promise<OpenFile> {
  const [{ openParquet }, { importModule }] = await Promise.all([import('./parquet/openParquet.js'), import('./onDemand.js')])
  return openParquet(inputs, settings, importModule, watch)
}

async function openFile(inputs: FileInput[], settings: OpenSettings, watch: OpenWatch, worker: boolean | (() => Worker)): Promise<OpenFile> {
  if (typeof worker === 'function') return openInWorker(worker(), inputs, settings, watch)
  if (!worker || typeof Worker === 'undefined') return openHere(inputs, settings, watch)
  try {
    return await openInWorker(await inlineWorker(), inputs, settings, watch)
  } catch (error) {
    if (!(error instanceof WorkerStartError)) throw error
    console.warn('hightable: this page does not allow a blob: worker, so the file is decoded on the page\'s own thread. Supply one with the `worker` option.')
    return openHere(inputs, settings, watch)
  }
}

/** Opens a Parquet file, or several as one table. Only footers are read now; pages are read and decoded as their rows are fetched. */
export async function parquetDataFrame(source: Source | Source[], options: ParquetOptions = {}): Promise<ParquetDataFrame> {
  const { maxCacheBytes = DEFAULT_CACHE_BYTES, requestInit, signal, worker = true, verifyChecksums = true } = options
  if (!(maxCacheBytes >= 0)) throw new RangeError(`maxCacheBytes has to be 0 or more, not ${maxCacheBytes}.`)
  throwIfAborted(signal)
  let report = options.onProgress
  const settings = { maxCacheBytes: maxCacheBytes * (1 - BATCH_SHARE), verifyChecksums }
  const file = await openFile(fileInputs(source, requestInit), settings, { signal, onProgress: progress => report?.(progress) }, worker)
  const frame = batchDataFrame(file, maxCacheBytes * BATCH_SHARE)
  const check = argumentChecks(frame)
  // A server may begin to ignore ranges later on. By then there is a frame to say so.
  report = (detail): void => { frame.eventTarget.dispatchEvent(new CustomEvent('progress', { detail })) }
  return {
    ...frame,
    metadata: file.metadata as ParquetMetadata,
    columnChunks: async column => await file.columnChunks?.(check.column(column)) ?? [],
    cacheStats() {
      const stats = frame.cacheStats()
      for (const [name, count] of Object.entries(file.cacheStats()) as [keyof CacheStats, number][]) stats[name] += count
      return stats
    },
    invalidate() {
      file.invalidate()
      frame.invalidate()
    },
    close() {
      frame.close()
      file.close()
    },
  }
}
