import { isSelected, normalized, sameSelection, type Ranges } from '../../grid/selection/ranges.js'
import { countRows, inverted } from '../../grid/selection/rangeSums.js'
import type { SelectedRecords } from '../../grid/selection/rowSelection.js'
import type { OrderBy, ReadableFrame, Selection } from '../../table/contract.js'
import { rangesUpTo } from '../../table/openSelection.js'
import { openFrom } from '../../table/selectionMarks.js'

/** Row numbers that are read in one go. */
const MAX_AT_ONCE = 4096

export function hasRecord(records: SelectedRecords, id: number): boolean {
  return isSelected(records, id) === (records.outOf === undefined)
}

export function sameRecords(a: SelectedRecords, b: SelectedRecords | undefined): boolean {
  return b !== undefined && a.outOf === b.outOf && sameSelection(a, b)
}

/** The row of the anchor, as ranges. */
export function anchorRanges({ anchor = -1 }: Selection, numRows: number): Ranges {
  return anchor >= 0 && anchor < numRows ? [{ start: anchor, end: anchor + 1 }] : []
}

/** Whether a selection names rows that a growing frame has yet to find. */
export function isAhead({ ranges }: Selection, frame: ReadableFrame): boolean {
  return frame.complete === false && (ranges.at(-1)?.end ?? 0) > frame.numRows
}

/** Many rows are known only where they are unsorted and numbered in place, which a sample with the last of each range shows. */
function idsAtHand(ids: ReadableFrame, ranges: Ranges, orderBy: OrderBy | undefined): Ranges | undefined {
  if (ranges.length > MAX_AT_ONCE) return undefined
  const stride = Math.ceil(countRows(ranges) / MAX_AT_ONCE)
  if (stride > 1 && orderBy) return undefined
  const found: Ranges = []
  for (const { start, end } of ranges) {
    for (let row = end - 1; row >= start; row -= stride) {
      const id = ids.getRowNumber({ row, orderBy })?.value
      if (id === undefined || stride > 1 && id !== row) return undefined
      found.push({ start: id, end: id + 1 })
    }
  }
  return stride > 1 ? ranges : normalized(found)
}

/** The records of a selection, if that takes no fetch and no pause. After an `update` it is too late to ask. */
export function recordsAtHand(ids: ReadableFrame, selection: Selection, orderBy: OrderBy | undefined): SelectedRecords | undefined {
  if (isAhead(selection, ids)) return undefined
  const from = openFrom(selection)
  try {
    const ranges = idsAtHand(ids, from === undefined ? rangesUpTo(selection, ids.numRows) : inverted(selection.ranges, from), orderBy)
    const anchor = idsAtHand(ids, anchorRanges(selection, ids.numRows), orderBy)
    return ranges && anchor && { ranges, anchor: anchor.at(0)?.start, outOf: from === undefined ? undefined : Infinity }
  } catch {
    // The lookup that fetches meets the same error.
    return undefined
  }
}
