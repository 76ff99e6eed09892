import type { ColumnSource, SourceSchema } from '../../columns/columnSource.js'
import { lastAtMost } from '../../columns/lastAtMost.js'
import { abortable, throwIfAborted, toError } from '../../dataframe/errors.js'
import type { OnProgress } from '../../dataframe/progress.js'
import { blockRows } from '../../formats/parquet/table/tableColumns.js'
import type { Deletes, OpenedFile } from './deletes.js'
import { columnTypeOf } from './icebergTypes.js'
import { liveBounds, pickLive, readLive, type IcebergColumn, type LiveSegment } from './liveRows.js'
import { project } from './projection.js'
import type { TableMetadata } from './tableMetadata.js'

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
