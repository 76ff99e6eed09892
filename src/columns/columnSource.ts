import type { ColumnType } from '../values/columnType.js'
import type { ColumnBatch } from './batch.js'

export interface SourceColumn {
  name: string
  type: ColumnType
  /** Rows worth reading at a time: fewer for a column of large values. */
  blockRows: number
}

/** The shape of a source. Plain data, so it can move between threads. */
export interface SourceSchema {
  numRows: number
  columns: SourceColumn[]
  /** First row number of each stretch that is stored on its own (a Parquet row group), ascending from 0. */
  segmentStarts: number[]
}

/** Rows `rowStart` up to `rowEnd` of the column at that index. They lie within one segment. */
export interface ColumnRange {
  column: number
  rowStart: number
  rowEnd: number
}

/** How a format is read. A new format implements this and gets a DataFrame from `batchDataFrame`. */
export interface ColumnSource {
  schema: SourceSchema
  /** Resolves to consecutive batches that cover the range exactly. */
  read(range: ColumnRange, signal: AbortSignal): Promise<ColumnBatch[]>
}
