// What only features need of ranges, and so is not in the first load.
import type { CellRange, Place } from '../cursor.js'
import type { Ranges } from './ranges.js'

export function countRows(ranges: Ranges): number {
  return ranges.reduce((count, { start, end }) => count + end - start, 0)
}

/** The rows below `numRows` that the ranges leave out. */
export function inverted(ranges: Ranges, numRows: number): Ranges {
  const gaps: Ranges = []
  let row = 0
  for (const { start, end } of [...ranges, { start: numRows, end: numRows }]) {
    if (Math.min(start, numRows) > row) gaps.push({ start: row, end: Math.min(start, numRows) })
    row = Math.max(row, end)
  }
  return gaps
}

export function isInRange(range: CellRange | undefined, { section, row, position }: Place): boolean {
  return range !== undefined && section === 'body' && row >= range.rowStart && row < range.rowEnd && position >= range.start && position < range.end
}
