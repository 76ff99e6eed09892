import type { OrderBy, ReadableFrame } from './contract.js'
import type { FoundCell, Search } from './jobData.js'
import { onlyResult, type JobControl } from './jobs.js'
import { firstRow, searchRows } from './searchRows.js'
import { traitsOf } from './traits.js'

/** Cells that are looked at, in one task, to see whether they are loaded. */
const NEARBY_CELLS = 8192

/** How many rows are loaded, from where the search begins. */
function loadedRows(frame: ReadableFrame, search: Search, orderBy: OrderBy): number {
  const { backwards, columns } = search
  const first = firstRow(search, frame.numRows)
  const most = Math.min(NEARBY_CELLS / columns.length, 1024, backwards ? first + 1 : frame.numRows - first)
  let rows = 0
  while (rows < most && columns.every(column => frame.getCell({ row: backwards ? first - rows : first + rows, column, orderBy }))) rows++
  return rows
}

/** `findCell` for a search that is known to be valid. It runs next to the data where it can. */
export async function runSearch(frame: ReadableFrame, search: Search, control: JobControl): Promise<FoundCell | undefined> {
  const { delegate } = traitsOf(frame)
  if (!delegate) return searchRows(frame, search, control)
  // In a sorted file any search costs a pass over all of it, and the next match is often among the rows at hand.
  const nearby = control.orderBy ? loadedRows(frame, search, control.orderBy) : 0
  const found = nearby > 0 ? await searchRows(frame, search, { ...control, onProgress: undefined }, nearby) : undefined
  return found ?? onlyResult(delegate({ name: 'find', takes: search }, control))
}
