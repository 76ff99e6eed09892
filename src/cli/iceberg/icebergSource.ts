import { abortable, throwIfAborted } from '../../async/abort.js'
import { toError } from '../../async/errors.js'
import { runSteps } from '../../async/pause.js'
import type { OnProgress } from '../../async/progress.js'
import type { ColumnBatch } from '../../columns/batch.js'
import type { BoundsRequest, ColumnRange, ColumnRows, ColumnSource, RowBounds, SourceSchema } from '../../columns/columnSource.js'
import { lastAtMost } from '../../columns/lastAtMost.js'
import { takeRows } from '../../columns/takeRows.js'
import { widenBatch } from '../../columns/widen.js'
import { columnBounds } from '../../formats/parquet/table/bounds.js'
import type { Segment } from '../../formats/parquet/table/openFiles.js'
import { blockRows, type TableColumn } from '../../formats/parquet/table/tableColumns.js'
import type { ColumnType } from '../../values/columnType.js'
import type { Deletes, OpenedFile } from './deletes.js'
import { columnTypeOf } from './icebergTypes.js'
import { project, type Projection } from './projection.js'
import type { TableMetadata } from './tableMetadata.js'

export interface IcebergColumn extends TableColumn {
  /** By data file. */
  projections: Projection[]
}

/** `rowStart` and `rowEnd` count the table's rows, and `numRows` the stored ones. */
export interface LiveSegment extends Segment {
  /** For each deleted row, in order, how many rows that are left lie before it. */
  gaps: Uint32Array
}

/** Where a row of the table lies in its row group. */
function storedRow({ rowStart, gaps }: LiveSegment, row: number): number {
  const live = row - rowStart
  return gaps.length === 0 || live < gaps[0] ? live : live + lastAtMost(gaps, live) + 1
}

function constantBatch(type: ColumnType, value: unknown, length: number): ColumnBatch {
  return { length, type, vector: { layout: 'values', data: new Array<unknown>(length).fill(value) }, ...value === null && { validity: new Uint8Array(length) } }
}

function converted(batches: ColumnBatch[], type: ColumnType, { convert }: Extract<Projection, { convert: unknown }>): ColumnBatch[] {
  return convert ? batches.map(batch => widenBatch(batch, type, convert)) : batches
}

/** Reads one row group of a data file as the table has it: without its deleted rows, and in today's types. */
async function readLive({ type, projections }: IcebergColumn, segment: LiveSegment, range: ColumnRange, signal: AbortSignal): Promise<ColumnBatch[]> {
  const { file, group, numRows } = segment
  const { rowStart, rowEnd, pass } = range
  const part = projections[file.name.index]
  if (!part.stored || rowStart === rowEnd) return [constantBatch(type, part.stored ? null : part.constant, rowEnd - rowStart)]
  const [start, end] = [storedRow(segment, rowStart), storedRow(segment, rowEnd - 1) + 1]
  const isWhole = end - start === rowEnd - rowStart
  const onward = pass && { ...pass, rowEnd: pass.rowEnd < segment.rowEnd ? storedRow(segment, pass.rowEnd) : numRows, borrows: pass.borrows && isWhole }
  const batches = await file.read(part.stored, group, start, end, signal, onward)
  if (isWhole) return converted(batches, type, part)
  const rows = Uint32Array.from({ length: rowEnd - rowStart }, (_, at) => storedRow(segment, rowStart + at))
  return converted([await runSteps(takeRows(batches, rows, start), signal)], type, part)
}

async function pickLive(column: IcebergColumn, segment: LiveSegment, want: ColumnRows, signal: AbortSignal): Promise<ColumnBatch[] | undefined> {
  const part = column.projections[segment.file.name.index]
  if (!part.stored) return [constantBatch(column.type, part.constant, want.rows.length)]
  if (part.stored.shape !== 'leaf') return undefined
  return converted(await segment.file.pick(part.stored, segment.group, want.rows.map(row => storedRow(segment, row)), want.span, signal), column.type, part)
}

async function liveBounds(column: IcebergColumn, segment: LiveSegment, per: BoundsRequest['per'], signal: AbortSignal): Promise<RowBounds[]> {
  const { rowStart, rowEnd, file, gaps } = segment
  const part = column.projections[file.name.index]
  if (!part.stored) {
    const { constant } = part
    if (constant === null) return [{ rowStart, rowEnd, nulls: rowEnd - rowStart }]
    return [{ rowStart, rowEnd, nulls: 0, ...typeof constant !== 'object' && !Number.isNaN(constant) && { min: constant, max: constant } }]
  }
  // The statistics are of the stored values. Of the conversions, only that of an integer is made for them.
  if (part.convert && column.type.kind !== 'integer' || part.stored.shape !== 'leaf') return [{ rowStart, rowEnd }]
  if (gaps.length === 0) return columnBounds(column, segment, per, signal)
  const [{ nulls, ...limits }] = await columnBounds(column, segment, 'segment', signal)
  return [{ ...limits, ...nulls === 0 && { nulls } }]
}

function columnsOf({ fields, mapping }: TableMetadata, files: OpenedFile[]): IcebergColumn[] {
  return fields.map(field => {
    const projections = files.map(({ stored, listed }) => project(field, stored, listed, mapping))
    const parts = projections.map(({ stored }) => stored)
    return { name: field.name, type: columnTypeOf(field.type), blockRows: blockRows(parts, files.map(({ stored }) => stored)), parts, projections }
  })
}

/** The rows of a snapshot. Equality deletes take a scan to count, so the table grows by the files that they apply to as it is read. */
export class IcebergSource implements ColumnSource {
  schema: SourceSchema
  private readonly columns: IcebergColumn[]
  private readonly segments: LiveSegment[] = []
  private readonly listeners: (() => void)[] = []
  private readonly closing = new AbortController()
  private countedFiles = 0
  private counting: Promise<void> | undefined

  constructor(metadata: TableMetadata, private readonly files: OpenedFile[], private readonly deletes: Deletes, private readonly onProgress: OnProgress) {
    this.columns = columnsOf(metadata, files)
    const columns = this.columns.map(({ name, type, blockRows }) => ({ name, type, blockRows }))
    this.schema = { numRows: 0, columns, segmentStarts: [], complete: false }
  }

  private async countFile(): Promise<void> {
    const file = this.files[this.countedFiles]
    const deleted = await this.deletes.rowsOf(file, this.closing.signal)
    let [firstRow, next] = [0, 0]
    for (const [group, stored] of file.stored.footer.rowGroups.entries()) {
      const from = next
      while (next < deleted.length && deleted[next] < firstRow + stored.numRows) next++
      const gaps = Uint32Array.from(deleted.subarray(from, next), (row, at) => row - firstRow - at)
      const rowStart = this.segments.at(-1)?.rowEnd ?? 0
      const rowEnd = rowStart + stored.numRows - gaps.length
      if (rowEnd > rowStart) this.segments.push({ ...stored, file: file.stored, group, gaps, rowStart, rowEnd })
      firstRow += stored.numRows
    }
    this.countedFiles++
  }

  /** Counts the files up to the next that needs a scan, after the first of them if `mayScan`. */
  async advance(mayScan: boolean): Promise<void> {
    const { files, segments } = this
    if (mayScan) {
      await this.countFile()
      this.onProgress({ task: 'deletes', done: this.countedFiles, total: files.length })
    }
    while (this.countedFiles < files.length && !this.deletes.needsScan(files[this.countedFiles].listed)) await this.countFile()
    const segmentStarts = segments.map(({ rowStart }) => rowStart)
    this.schema = { ...this.schema, numRows: segments.at(-1)?.rowEnd ?? 0, segmentStarts, complete: this.countedFiles === files.length }
    for (const listener of this.listeners) listener()
  }

  async grow(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    while (!this.schema.complete && this.schema.numRows < rowEnd) {
      // A step that fails stays in place, so that every later wait meets its error.
      await abortable(this.counting ??= this.advance(true).then(() => { this.counting = undefined }), signal)
    }
  }

  watch(listener: () => void): void {
    this.listeners.push(listener)
  }

  private async at<T>(column: number, row: number, signal: AbortSignal, read: (column: IcebergColumn, segment: LiveSegment) => Promise<T>): Promise<T> {
    const segment = this.segments[lastAtMost(this.schema.segmentStarts, row)]
    try {
      return await read(this.columns[column], segment)
    } catch (cause) {
      throwIfAborted(signal)
      const names = [this.columns[column].name, segment.file.name.path].map(name => JSON.stringify(name))
      throw new Error(`Column ${names.join(' of ')} cannot be read. ${toError(cause).message}`, { cause })
    }
  }

  readonly read: ColumnSource['read'] = (range, signal) =>
    this.at(range.column, range.rowStart, signal, (column, segment) => readLive(column, segment, range, signal))

  readonly pick: ColumnSource['pick'] = (want, signal) => this.at(want.column, want.rows[0], signal, (column, segment) => pickLive(column, segment, want, signal))

  readonly bounds: ColumnSource['bounds'] = ({ column, segment, per }, signal) => liveBounds(this.columns[column], this.segments[segment], per, signal)

  stop(): void {
    this.closing.abort()
  }
}
