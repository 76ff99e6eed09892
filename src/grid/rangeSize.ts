import type { Ranges } from './selection.js'

/** The parts that lie within a frame of this many rows. */
export function clipped(ranges: Ranges, numRows: number): Ranges {
  if ((ranges.at(-1)?.end ?? 0) <= numRows) return ranges
  return ranges.filter(({ start }) => start < numRows).map(({ start, end }) => ({ start, end: Math.min(end, numRows) }))
}

export function countRows(ranges: Ranges): number {
  return ranges.reduce((count, { start, end }) => count + end - start, 0)
}
