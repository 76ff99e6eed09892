import type { ColumnType } from '../values/columnType.js'
import type { ColumnBatch } from './batch.js'

export interface SourceColumn {
  name: string
  type: ColumnType
  /** Rows worth reading at a time: fewer for a column of large values. */
  blockRows: number
  /** Changes whenever rows that were read before would now give other values, as when the type has widened. */
  revision?: number
}

/** The shape of a source. Plain data, so it can move between threads. */
export interface SourceSchema {
  numRows: number
  columns: SourceColumn[]
  /** First row number of each stretch that is stored on its own (a Parquet row group), ascending from 0. */
  segmentStarts: number[]
  /** False while the source may gain segments and columns. Both come at the end, and a segment never changes its rows. */
  complete?: boolean
  /** What was guessed, or is out of line, in the rows so far. */
  warnings?: string[]
}

/** Rows `rowStart` up to `rowEnd` of the column at that index. They lie within one segment. */
export interface ColumnRange {
  column: number
  rowStart: number
  rowEnd: number
  pass?: Pass
}

/** Tells a source that a read is one of many in a row, so that it may read ahead, and let go of what lies behind. */
export interface Pass {
  /** How far the reads will go. It may lie in a later segment. */
  rowEnd: number
  /** How many columns are read side by side. */
  columns: number
  /** The reader gives the buffers of each batch back (see spareBytes.ts), so they may be borrowed ones. */
  borrows?: boolean
}

/** Scattered rows of the column at that index. They ascend, may repeat, and lie within one segment. */
export interface ColumnRows {
  column: number
  rows: Uint32Array
  /** From the first to the last row that is wanted, in all segments. */
  span: number
}

/**
 * What is certain of the rows `rowStart` up to `rowEnd` of a column, without reading them. An absent field is not known.
 * Bounds are values as `getCell` gives them, in the one order, and say nothing of nulls. No row has to equal them.
 */
export interface RowBounds {
  rowStart: number
  rowEnd: number
  nulls?: number
  min?: unknown
  /** Absent where a row may be NaN, which lies above every number. */
  max?: unknown
  /** In place of `max` where a row may be NaN: it bounds all the others. */
  maxExceptNaN?: number
}

export interface BoundsRequest {
  column: number
  /** An index into `segmentStarts`. */
  segment: number
  /** `'segment'` gives one item and reads nothing. `'page'` may read an index, and gives finer ones if there is one. */
  per: 'segment' | 'page'
}

/** How a format is read. A new format implements this and gets a DataFrame from `batchDataFrame`. */
export interface ColumnSource {
  /** A source that grows replaces it, and never changes it in place. */
  schema: SourceSchema
  /** Reads on until `schema` has `rowEnd` rows or is complete. `Infinity` reads to the end, after which the types are final. */
  grow?(rowEnd: number, signal: AbortSignal | undefined): Promise<void>
  /** Calls `listener` as soon as `schema` has been replaced: before any read that follows the new one resolves. */
  watch?(listener: () => void): void
  /** Resolves to consecutive batches that cover the range exactly. */
  read(range: ColumnRange, signal: AbortSignal): Promise<ColumnBatch[]>
  /** Resolves to batches of just these rows, or to nothing where `read` has to do. Only on the thread that decodes. */
  pick?(want: ColumnRows, signal: AbortSignal): Promise<ColumnBatch[] | undefined>
  /** Resolves to consecutive bounds that cover the segment exactly. Only on the thread that decodes. */
  bounds?(want: BoundsRequest, signal: AbortSignal): Promise<RowBounds[]>
}
