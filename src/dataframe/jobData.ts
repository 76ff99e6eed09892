// What whole-column jobs take and give.
import type { HistogramBin } from '../columns/histogram.js'
import type { ValueCount } from '../columns/topValues.js'

export interface FoundCell { row: number, column: string }

/** The checked options of `findCell`. */
export interface Search {
  text: string
  after: FoundCell | undefined
  backwards: boolean
  columns: readonly string[]
}

/** The rows that match, among those before `rowEnd` that no earlier result covered. */
export interface Matches { rows: Uint32Array, rowEnd: number }

/** The checked options of an export. */
export interface ExportPlan {
  /** Absent for all that the frame has when the export begins. */
  columns: readonly string[] | undefined
  /** Absent for every row. */
  ranges: { start: number, end: number }[] | undefined
}

export interface TextPlan extends ExportPlan {
  format: 'csv' | 'tsv' | 'jsonl'
  escapeFormulas: boolean
}

/** The next bytes of a file, which may be none, and the number of rows that were taken in since the last chunk. */
export interface ExportChunk {
  bytes: Uint8Array<ArrayBuffer>
  rows: number
  /** The cells of this chunk that the formula guard changed. */
  escaped?: number
}

export interface ColumnProfile {
  /** All rows, nulls among them. */
  count: number
  nulls: number
  /** The first and the last value in an ascending sort, nulls aside. Absent when all are null. */
  min?: unknown
  max?: unknown
  /** For numbers, and for dates and times, whose edges are milliseconds. NaN and the infinities are in no bin. */
  histogram?: HistogramBin[]
  /** For all else: up to ten of the commonest values, with exact counts. */
  topValues?: ValueCount[]
  /** With `topValues`, unless there are too many different values to count. */
  distinct?: number
}
