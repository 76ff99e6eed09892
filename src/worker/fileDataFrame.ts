import { throwIfAborted } from '../async/abort.js'
import type { Progress } from '../async/progress.js'
import type { FormatOptions } from '../formats/formatOptions.js'
import type { OpenFile, OpenSettings } from '../formats/openFile.js'
import type { ParquetColumnChunk } from '../formats/parquet/metadataTypes.js'
import type { SortableDataFrame } from '../frames/sortableDataFrame.js'
import { fileInputs, type FileInput, type Source } from '../io/fileInput.js'
import type { OpenWatch, ReadStats } from '../io/readTally.js'
import { makeSortable } from '../jobs/sortedRows.js'
import { argumentChecks } from '../table/checkArguments.js'
import type { CacheStats, DataFrame } from '../table/contract.js'
import { frameOf, VIEWING } from '../table/frameOf.js'
import { StoredTable } from '../table/sources/storedTable.js'
import type { ColumnType } from '../values/columnType.js'
import { inlineWorker, openInWorker, WorkerStartError } from './openInWorker.js'
import { openTable } from './openTable.js'

export interface FileOptions {
  /** The budget for all that the frame caches, in the worker and on the page. Default: 256 MiB. */
  maxCacheBytes?: number
  /** Passed to each request for a URL: headers, credentials and so on. */
  requestInit?: RequestInit
  /** Cancels the opening. An open frame is ended by `close()`. */
  signal?: AbortSignal
  /** Follows an opening that takes long: the download from a server that ignores ranges, or the footers of many files. */
  onProgress?: (progress: Progress) => void
  /** `false` reads a Parquet page even if it fails its checksum. Default: true. */
  verifyChecksums?: boolean
  /** `false` decodes on the calling thread. A function supplies a worker that imports `hightable/worker`. */
  worker?: boolean | (() => Worker)
}

/** What the frame of a file has, whatever the format. */
export interface FileFrame<Metadata extends object> extends DataFrame {
  columnTypes: Record<string, ColumnType>
  eventTarget: EventTarget
  metadata: Metadata
  locateRows: SortableDataFrame['locateRows']
  /** How a Parquet column is stored in each row group, with its statistics. Nothing is read from the file. */
  columnChunks(column: string): Promise<ParquetColumnChunk[]>
  cacheStats(): CacheStats
  /** The size of the files, and how many distinct bytes of them have been read so far. */
  readStats(): ReadStats
  /** Empties the cache. A table then reads what it shows again. */
  invalidate(): void
  /** Ends the worker and frees the cache. Running fetches are aborted, and later ones reject. */
  close(): void
}

/** What a frame has besides, if its format may be one that grows. */
export interface GrowingMembers {
  complete: boolean
  /** Reads to the end of the file. `numRows`, `header`, `columnTypes` and `warnings` are then final. */
  finish(): Promise<void>
  /** What was guessed, or is out of line, in the rows read so far. */
  warnings: string[]
}

const DEFAULT_CACHE_BYTES = 256 * 2 ** 20
/** Of the budget, for batches. The rest is for the bytes and pages that they are made from, which cost more to get back. */
const BATCH_SHARE = 1 / 8

async function openHere(inputs: FileInput[], settings: OpenSettings, watch: OpenWatch): Promise<OpenFile> {
  return openTable(inputs, settings, (await import('./onDemand.js')).importModule, watch)
}

async function openFile(inputs: FileInput[], settings: OpenSettings, watch: OpenWatch, worker: boolean | (() => Worker)): Promise<OpenFile> {
  if (typeof worker === 'function') return openInWorker(worker(), inputs, settings, watch)
  if (!worker || typeof Worker === 'undefined') return openHere(inputs, settings, watch)
  try {
    return await openInWorker(await inlineWorker(settings), inputs, settings, watch)
  } catch (error) {
    if (!(error instanceof WorkerStartError)) throw error
    console.warn('hightable: this page does not allow a blob: worker, so the file is decoded on the page\'s own thread. Supply one with the `worker` option.')
    return openHere(inputs, settings, watch)
  }
}

/** The table of an open file, which it then owns. */
class FileTable extends StoredTable {
  constructor(private readonly file: OpenFile, maxCacheBytes: number) {
    super(file, maxCacheBytes)
    this.lifetime.onClose(() => { file.close() })
  }

  override get metadata(): object { return this.file.metadata }

  override cacheStats(): CacheStats {
    const stats = super.cacheStats()
    for (const [name, count] of Object.entries(this.file.cacheStats()) as [keyof CacheStats, number][]) stats[name] += count
    return stats
  }

  override invalidate(): void {
    this.file.invalidate()
    super.invalidate()
  }
}

export function openFileFrame(file: OpenFile, maxCacheBytes: number, readStats: () => ReadStats): FileFrame<object> {
  const frame = frameOf(makeSortable(new FileTable(file, maxCacheBytes)), VIEWING)
  const check = argumentChecks(frame)
  // A getter, so that a listener to any event finds those of the rows that it hears of.
  if (file.schema.warnings) Object.defineProperty(frame, 'warnings', { enumerable: true, get: () => file.schema.warnings })
  return Object.assign(frame, { columnChunks: async (column: string) => await file.columnChunks?.(check.column(column)) ?? [], readStats })
}

/** Opens files as one frame, in a worker where there is one. They are Parquet unless `formats` is given. */
export async function fileDataFrame(source: Source | Source[], options: FileOptions, formats?: FormatOptions): Promise<FileFrame<object>> {
  const { maxCacheBytes = DEFAULT_CACHE_BYTES, requestInit, signal, worker = true, verifyChecksums = true } = options
  if (!(maxCacheBytes >= 0)) throw new RangeError(`maxCacheBytes has to be 0 or more, not ${maxCacheBytes}.`)
  throwIfAborted(signal)
  let report = options.onProgress
  const settings = { maxCacheBytes: maxCacheBytes * (1 - BATCH_SHARE), verifyChecksums, formats }
  let read = { fileBytes: 0, bytesRead: 0 }
  const watch: OpenWatch = { signal, onProgress: progress => report?.(progress), onRead: stats => { read = stats } }
  const file = await openFile(fileInputs(source, requestInit), settings, watch, worker)
  const frame = openFileFrame(file, maxCacheBytes * BATCH_SHARE, () => ({ ...read }))
  // From here on there is a frame to say how its file is read, or that its server has begun to ignore ranges.
  report = (detail): void => { frame.eventTarget.dispatchEvent(new CustomEvent('progress', { detail })) }
  return frame
}
