import type { Selection } from '../../table/contract.js'

export type Ranges = Selection['ranges']

export const NO_SELECTION: Selection = { ranges: [] }

/** Puts any ranges in order, merges them, and drops those that hold no row. */
export function normalized(ranges: Ranges): Ranges {
  if (ranges.every(({ start, end }, index) => end > start && start > (index > 0 ? ranges[index - 1].end : -1))) return ranges
  const merged: Ranges = []
  for (const range of ranges.filter(({ start, end }) => end > Math.max(start, 0)).sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1)
    if (last && range.start <= last.end) last.end = Math.max(last.end, range.end)
    else merged.push({ start: Math.max(range.start, 0), end: range.end })
  }
  return merged
}

/** The index of the first range that ends after `row`. */
export function firstAfter(ranges: Ranges, row: number): number {
  let low = 0
  for (let high = ranges.length; low < high;) {
    const middle = low + high >>> 1
    if (ranges[middle].end > row) high = middle
    else low = middle + 1
  }
  return low
}

export function isSelected({ ranges }: Selection, row: number): boolean {
  return (ranges.at(firstAfter(ranges, row))?.start ?? Infinity) <= row
}

export function isAllSelected({ ranges }: Selection, numRows: number): boolean {
  return numRows > 0 && ranges.at(0)?.start === 0 && ranges[0].end >= numRows
}

/** Only the ranges that the rows touch are looked at: a sort can leave hundreds of thousands. */
export function withRows(ranges: Ranges, start: number, end: number, areSelected: boolean): Ranges {
  const first = firstAfter(ranges, start - 1)
  const touched = ranges.slice(first, firstAfter(ranges, end) + 1)
  const outside = touched.flatMap(range => [
    { start: range.start, end: Math.min(range.end, start) },
    { start: Math.max(range.start, end), end: range.end },
  ])
  return ranges.slice(0, first).concat(normalized(areSelected ? [...outside, { start, end }] : outside), ranges.slice(first + touched.length))
}

export function withRowToggled(selection: Selection, row: number): Selection {
  return { ranges: withRows(selection.ranges, row, row + 1, !isSelected(selection, row)), anchor: row }
}

/** Gives the rows from the anchor to `row` the anchor's state. With no anchor, it toggles the row. */
export function extendedTo(selection: Selection, row: number, numRows: number): Selection {
  const { ranges, anchor } = selection
  if (anchor === undefined || !(anchor >= 0 && anchor < numRows)) return withRowToggled(selection, row)
  return { ranges: withRows(ranges, Math.min(anchor, row), Math.max(anchor, row) + 1, isSelected(selection, anchor)), anchor }
}

export function sameSelection(a: Selection, b: Selection): boolean {
  if (a === b) return true
  return a.anchor === b.anchor && a.ranges.length === b.ranges.length
    && a.ranges.every(({ start, end }, index) => start === b.ranges[index].start && end === b.ranges[index].end)
}
