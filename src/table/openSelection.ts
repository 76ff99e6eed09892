// The rows of a selection that also takes those which its frame has yet to find.
import type { ReadableFrame, Selection } from './contract.js'
import { openFrom, withOpenEnd } from './selectionMarks.js'

/** The rows of a selection among the first `numRows`, with those of its open end. */
export function rangesUpTo(selection: Selection, numRows: number): Selection['ranges'] {
  const from = openFrom(selection) ?? numRows
  if (from === numRows && (selection.ranges.at(-1)?.end ?? 0) <= numRows) return selection.ranges
  const ranges = selection.ranges.filter(({ start }) => start < numRows).map(({ start, end }) => ({ start, end: Math.min(end, numRows) }))
  if (from < numRows) ranges.push({ start: ranges.at(-1)?.end === from ? ranges.pop()?.start ?? from : from, end: numRows })
  return ranges
}

/** An open selection with the rows that the frame has now. It closes when the frame is complete. */
export function grown(selection: Selection, { numRows, complete }: ReadableFrame): Selection {
  const from = openFrom(selection)
  if (from === undefined || from === numRows && complete === false) return selection
  return withOpenEnd({ ...selection, ranges: [...rangesUpTo(selection, numRows)] }, complete === false ? numRows : undefined)
}
