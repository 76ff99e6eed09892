import { lastAtMost } from '../columns/lastAtMost.js'
import type { ColumnType } from '../values/columnType.js'
import { clamp } from './scrollMap.js'

/** In CSS pixels. A column has the first until its content is known. */
const UNFITTED_WIDTH = 120
const MIN_FITTED_WIDTH = 56
const MAX_FITTED_WIDTH = 400
/** Room for another number of the same length, whose digits are wider than this one's sign and point. */
const FIT_SLACK = 8

export interface ColumnSizing {
  /** In pixels. Without it, the column is fitted to the first rows that it shows. */
  width?: number
  minWidth?: number
}

/** What was learnt from looking at a column's cells. */
export interface ColumnFit {
  /** Absent where the user gave one. */
  width: number | undefined
  /** Length of the longest text that the width was fitted to. */
  characters: number
  numeric: boolean
}

export interface Column {
  /** In the header. */
  index: number
  name: string
  type: ColumnType | undefined
  width: number
  numeric: boolean
}

export function fittedWidth(contentWidth: number): number {
  return clamp(Math.ceil(contentWidth) + FIT_SLACK, MIN_FITTED_WIDTH, MAX_FITTED_WIDTH)
}

export function columnWidth(sizing: ColumnSizing | undefined, fit: ColumnFit | undefined): number {
  const usable = (width: number | undefined): number | undefined => Number.isFinite(width) && Number(width) > 0 ? width : undefined
  return Math.max(usable(sizing?.width) ?? fit?.width ?? UNFITTED_WIDTH, usable(sizing?.minWidth) ?? 0)
}

/** The columns side by side. Positions count from the start edge of the first. */
export class ColumnLayout {
  /** One more than there are columns: the last is the width of all. */
  readonly starts: Float64Array

  constructor(readonly columns: Column[]) {
    this.starts = new Float64Array(columns.length + 1)
    columns.forEach(({ width }, index) => { this.starts[index + 1] = this.starts[index] + width })
  }

  get width(): number {
    return this.starts[this.columns.length]
  }

  indexAt(position: number): number {
    return clamp(lastAtMost(this.starts, position), 0, this.columns.length - 1)
  }

  /** The columns that show between two positions. */
  between(start: number, end: number): Column[] {
    return this.columns.slice(this.indexAt(start), this.indexAt(end) + 1)
  }

  /** The scroll position that shows here what `left` showed in `previous`. The end stays the end. */
  translate(previous: ColumnLayout, left: number, viewportWidth: number): number {
    const maxLeft = Math.max(0, this.width - viewportWidth)
    if (left <= 0) return 0
    if (left >= previous.width - viewportWidth - 1) return maxLeft
    // The first column in view may be the one that changed, so the anchor is its far edge.
    const anchor = Math.min(previous.indexAt(left) + 1, this.columns.length)
    return clamp(left + this.starts[anchor] - previous.starts[anchor], 0, maxLeft)
  }
}
