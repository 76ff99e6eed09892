import { abortable, closedError } from '../../async/abort.js'
import { pause } from '../../async/pause.js'
import type { ColumnBatch } from '../../columns/batch.js'
import type { ColumnRange, SourceColumn, SourceSchema } from '../../columns/columnSource.js'
import { lastAtMost } from '../../columns/lastAtMost.js'
import type { OpenWatch } from '../../io/readTally.js'
import type { FormatOptions } from '../formatOptions.js'
import type { OpenFile } from '../openFile.js'
import { SegmentCache } from '../segmentCache.js'
import { cellBatch, changedError } from './cellBatch.js'
import { InferredColumns } from './inferColumns.js'
import type { RecordReader, Records, RecordSegment } from './recordReader.js'

/** Segments that are read before there is a frame. A file of up to about 1 MB is complete from the start. */
const OPENING_SEGMENTS = 5
/** While a file is read through, its schema goes out this often, in milliseconds. */
const PUBLISH_MILLIS = 100
/** A segment is parsed whole in any case, so a block may as well cover most of one. */
const BLOCK_ROWS = 1024

interface IndexEntry {
  rowCount: number
  reload: RecordSegment['reload']
}

/** The source of a format that is stored row by row. It grows on demand, and keeps an index of segments and a cache of a few. */
class RecordTable implements Omit<OpenFile, 'metadata'> {
  schema: SourceSchema = { numRows: 0, columns: [], segmentStarts: [], complete: false, warnings: [] }
  private readonly columns: InferredColumns
  private readonly index: IndexEntry[] = []
  private readonly segmentStarts: number[] = []
  private readonly cache: SegmentCache<Records>
  private readonly listeners: (() => void)[] = []
  private numRows = 0
  private isComplete = false
  /** Gone once the table is closed, with any sheet or inflated text that it holds. */
  private reader: RecordReader | undefined
  /** Those who want more rows take turns, one segment each. */
  private turn: Promise<unknown> = Promise.resolve()

  constructor(reader: RecordReader, options: FormatOptions, maxCacheBytes: number, private readonly onProgress: OpenWatch['onProgress']) {
    this.reader = reader
    this.columns = new InferredColumns(options)
    this.cache = new SegmentCache(maxCacheBytes, (segment, signal) => this.reload(segment, signal))
  }

  async open(signal: AbortSignal | undefined): Promise<void> {
    for (let count = 0; !this.isComplete && (count < OPENING_SEGMENTS || this.numRows === 0); count++) await this.advance(signal, true)
    this.publish()
  }

  watch(listener: () => void): void {
    this.listeners.push(listener)
  }

  async grow(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    const isShort = (): boolean => !this.isComplete && this.numRows < rowEnd
    let publishedAt = performance.now()
    try {
      while (isShort()) {
        // Segments far from the wanted rows pass by the cache, so that they do not push out what is on screen.
        const step = this.turn.then(() => isShort() ? this.advance(signal, rowEnd - this.numRows < 8 * BLOCK_ROWS) : undefined)
        this.turn = step.catch(() => undefined)
        await abortable(step, signal)
        if (performance.now() - publishedAt < PUBLISH_MILLIS) continue
        this.publish()
        publishedAt = performance.now()
      }
    } finally {
      if (this.schema.numRows !== this.numRows || this.schema.complete !== this.isComplete) this.publish()
    }
  }

  async read({ column, rowStart, rowEnd }: ColumnRange, signal: AbortSignal): Promise<ColumnBatch[]> {
    const segment = lastAtMost(this.segmentStarts, rowStart)
    const first = this.segmentStarts[segment]
    const records = await this.cache.get(segment, signal)
    const { name, reading } = this.columns.at(column)
    return [cellBatch(records.columns.get(name) ?? [], records.typed, rowStart - first, rowEnd - first, reading)]
  }

  cacheStats(): ReturnType<OpenFile['cacheStats']> {
    return this.cache.stats()
  }

  invalidate(): void {
    this.cache.clear()
  }

  close(): void {
    this.reader = undefined
    this.index.length = 0
    this.cache.close()
  }

  private async advance(signal: AbortSignal | undefined, isWanted: boolean): Promise<void> {
    await pause(signal)
    const segment = await this.reader?.next(signal)
    if (!this.reader) throw closedError()
    if (!segment) {
      this.isComplete = true
      return
    }
    const { records, reload } = segment
    this.columns.add(records, this.numRows)
    if (records.rowCount === 0) return
    if (isWanted) this.cache.set(this.index.length, records)
    this.index.push({ rowCount: records.rowCount, reload })
    this.segmentStarts.push(this.numRows)
    this.numRows += records.rowCount
  }

  private publish(): void {
    const { numRows, isComplete: complete, reader } = this
    if (!reader) return
    const { columns, warnings } = this.columns.decide(reader.delimiter)
    this.schema = {
      numRows,
      complete,
      columns: columns.map(({ name, reading, revision }): SourceColumn => ({ name, type: reading.type, revision, blockRows: BLOCK_ROWS })),
      segmentStarts: [...this.segmentStarts],
      warnings: [...reader.warnings(), ...warnings],
    }
    for (const listener of this.listeners) listener()
    if (this.listeners.length > 0) this.onProgress({ task: 'read', done: complete ? 1 : reader.progress(), total: 1 })
  }

  private async reload(segment: number, signal: AbortSignal): Promise<Records> {
    if (!this.reader) throw closedError()
    const { rowCount, reload } = this.index[segment]
    const records = await reload(signal)
    if (records.rowCount !== rowCount) throw changedError()
    return records
  }
}

export async function recordTable(reader: RecordReader, options: FormatOptions, maxCacheBytes: number, watch: OpenWatch): Promise<Omit<OpenFile, 'metadata'>> {
  const table = new RecordTable(reader, options, maxCacheBytes, watch.onProgress)
  await table.open(watch.signal)
  return table
}
