import type { Pass } from '../../../columns/columnSource.js'
import { lastAtMost } from '../../../columns/lastAtMost.js'

/** With this share of a page or chunk to decode anyway, the rest is not worth leaving. */
const MOST = 0.6
/** Rows that lie this close, in compressed bytes, leave few pages out. */
const DENSE_GAP_BYTES = 256 * 1024

/** What one read wants of a column chunk. Rows count from the start of its row group. */
export interface WantedRows {
  rowStart: number
  rowEnd: number
  /** Only these rows of the range, ascending. For a column that is not nested. */
  picks?: Uint32Array
  /** How far this read and those that follow it will go through every page. 0 where that is not known. */
  passEnd: number
  /** How far ahead of the page at hand a pass may read. */
  aheadBytes: number
  /** As in `Pass`. */
  borrows?: boolean
  /** Whether a page with these rows is decoded whole, and let go of once the pass has left it. */
  passesOver(firstRow: number, rows: number): boolean
}

export function wantedRange(rowStart: number, rowEnd: number, pass: Pass | undefined, aheadBytes: number): WantedRows {
  const passEnd = pass?.rowEnd ?? 0
  return { rowStart, rowEnd, passEnd, aheadBytes, borrows: pass?.borrows, passesOver: (firstRow, rows) => passEnd >= firstRow + rows }
}

/** `span` is that of the picks in all row groups. Picks that lie close together, as on a filtered screen, are followed by more from the same page. */
export function wantedPicks(picks: Uint32Array, span: number, chunk: { rows: number, bytes: number }, aheadBytes: number): WantedRows {
  const rowEnd = picks[picks.length - 1] + 1
  const isDense = rowEnd - picks[0] >= MOST * chunk.rows && picks.length * DENSE_GAP_BYTES >= chunk.bytes
  return {
    rowStart: picks[0],
    rowEnd,
    picks,
    passEnd: isDense ? chunk.rows : 0,
    aheadBytes,
    passesOver: (firstRow, rows) => span >= MOST * rows && (isDense || picks[lastAtMost(picks, firstRow + rows - 1)] >= firstRow + MOST * rows),
  }
}

/** The picks from `rowStart` up to `rowEnd`. */
export function picksIn(picks: Uint32Array, rowStart: number, rowEnd: number): Uint32Array {
  const before = (row: number): number => picks[0] < row ? lastAtMost(picks, row - 1) + 1 : 0
  return picks.subarray(before(rowStart), before(rowEnd))
}
