// Reads one row group of a data file as the table has it: without its deleted rows, and in today's types.
import type { ColumnBatch } from '../../columns/batch.js'
import type { BoundsRequest, ColumnRange, ColumnRows, RowBounds } from '../../columns/columnSource.js'
import { lastAtMost } from '../../columns/lastAtMost.js'
import { takeRows } from '../../columns/takeRows.js'
import { widenBatch } from '../../columns/widen.js'
import { runSteps } from '../../dataframe/pause.js'
import { columnBounds } from '../../formats/parquet/table/bounds.js'
import type { Segment } from '../../formats/parquet/table/segments.js'
import type { TableColumn } from '../../formats/parquet/table/tableColumns.js'
import type { ColumnType } from '../../values/columnType.js'
import type { Projection } from './projection.js'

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

export async function readLive({ type, projections }: IcebergColumn, segment: LiveSegment, range: ColumnRange, signal: AbortSignal): Promise<ColumnBatch[]> {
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

export async function pickLive(column: IcebergColumn, segment: LiveSegment, want: ColumnRows, signal: AbortSignal): Promise<ColumnBatch[] | undefined> {
  const part = column.projections[segment.file.name.index]
  if (!part.stored) return [constantBatch(column.type, part.constant, want.rows.length)]
  if (part.stored.shape !== 'leaf') return undefined
  return converted(await segment.file.pick(part.stored, segment.group, want.rows.map(row => storedRow(segment, row)), want.span, signal), column.type, part)
}

export async function liveBounds(column: IcebergColumn, segment: LiveSegment, per: BoundsRequest['per'], signal: AbortSignal): Promise<RowBounds[]> {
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
