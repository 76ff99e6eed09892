import { batchDataFrame } from '../dataframe/batchDataFrame.js'
import type { CacheStats, DataFrame } from '../dataframe/contract.js'
import { throwIfAborted } from '../dataframe/errors.js'
import type { ColumnType } from '../values/columnType.js'
import { fileInput, type FileInput, type Source } from './bytes/fileInput.js'
import type { OpenFile } from './openFile.js'
import { inlineWorker, openInWorker, WorkerStartError } from './worker/openInWorker.js'

export type { Source }

export interface ParquetOptions {
  /** The budget for all that the frame caches, in the worker and on the page. Default: 256 MiB. */
  maxCacheBytes?: number
  /** Passed to each request for a URL: headers, credentials and so on. */
  requestInit?: RequestInit
  /** Cancels the opening. An open frame is ended by `close()`. */
  signal?: AbortSignal
  /** `false` decodes on the calling thread. A function supplies a worker that imports `hightable/worker`. */
  worker?: boolean | (() => Worker)
}

export interface ParquetDataFrame extends DataFrame {
  columnTypes: Record<string, ColumnType>
  eventTarget: EventTarget
  cacheStats(): CacheStats
  /** Empties the cache. A table then reads what it shows again. */
  invalidate(): void
  /** Ends the worker and frees the cache. Running fetches are aborted, and later ones reject. */
  close(): void
}

const DEFAULT_CACHE_BYTES = 256 * 2 ** 20
/** Of the budget, for batches. The rest is for the bytes and pages that they are made from, which cost more to get back. */
const BATCH_SHARE = 1 / 8

async function openHere(input: FileInput, maxCacheBytes: number, signal: AbortSignal | undefined): Promise<OpenFile> {
  const [{ openParquet }, { importModule }] = await Promise.all([import('./parquet/openParquet.js'), import('./onDemand.js')])
  return openParquet(input, maxCacheBytes, importModule, signal)
}

async function openFile(input: FileInput, maxCacheBytes: number, { worker = true, signal }: ParquetOptions): Promise<OpenFile> {
  if (typeof worker === 'function') return openInWorker(worker(), input, maxCacheBytes, signal)
  if (!worker || typeof Worker === 'undefined') return openHere(input, maxCacheBytes, signal)
  try {
    return await openInWorker(await inlineWorker(), input, maxCacheBytes, signal)
  } catch (error) {
    if (!(error instanceof WorkerStartError)) throw error
    console.warn('hightable: this page does not allow a blob: worker, so the file is decoded on the page\'s own thread. Supply one with the `worker` option.')
    return openHere(input, maxCacheBytes, signal)
  }
}

/** Opens a Parquet file. Only its footer is read now; pages are read and decoded as their rows are fetched. */
export async function parquetDataFrame(source: Source, options: ParquetOptions = {}): Promise<ParquetDataFrame> {
  const { maxCacheBytes = DEFAULT_CACHE_BYTES, requestInit, signal } = options
  if (!(maxCacheBytes >= 0)) throw new RangeError(`maxCacheBytes has to be 0 or more, not ${maxCacheBytes}.`)
  throwIfAborted(signal)
  const file = await openFile(fileInput(source, requestInit), maxCacheBytes * (1 - BATCH_SHARE), options)
  const frame = batchDataFrame(file, maxCacheBytes * BATCH_SHARE)
  return {
    ...frame,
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
