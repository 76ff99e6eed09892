import { checkColumns, checkFrame, checkOrderBy, shown } from './checkFrame.js'
import type { OrderBy, ReadableFrame } from './contract.js'
import { throwIfAborted } from './errors.js'
import type { FoundCell, Search } from './jobData.js'
import { onlyResult, type JobControl } from './jobs.js'
import { progressReporter, type OnProgress } from './progress.js'
import { firstRow, searchRows } from './searchRows.js'
import { traitsOf } from './traits.js'

export interface FindOptions {
  text: string
  /** The search begins beyond this cell. Default: it begins at the first cell, or backwards at the last. */
  after?: FoundCell
  backwards?: boolean
  /** The columns to search, in the order to search them. Default: the header. */
  columns?: readonly string[]
  orderBy?: OrderBy
  signal?: AbortSignal
  /** `done` counts the rows that have been searched. */
  onProgress?: OnProgress
}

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

async function find(frame: ReadableFrame, search: Search, control: JobControl): Promise<FoundCell | undefined> {
  const { delegate } = traitsOf(frame)
  if (!delegate) return searchRows(frame, search, control)
  // In a sorted file any search costs a pass over all of it, and the next match is often among the rows at hand.
  const nearby = control.orderBy ? loadedRows(frame, search, control.orderBy) : 0
  const found = nearby > 0 ? await searchRows(frame, search, { ...control, onProgress: undefined }, nearby) : undefined
  return found ?? onlyResult(delegate({ name: 'find', takes: search }, control))
}

/** The next cell, row by row, whose whole text holds `text`, ignoring case. It does not wrap around. */
export async function findCell(frame: ReadableFrame, options: FindOptions): Promise<FoundCell | undefined> {
  checkFrame(frame)
  const { text, after, backwards = false, columns = frame.header, orderBy, signal, onProgress } = options
  throwIfAborted(signal)
  if (typeof text !== 'string') throw new TypeError(`The text to find has to be a string, not ${shown(text)}.`)
  checkColumns(frame, columns)
  checkOrderBy(frame, orderBy)
  if (after) {
    checkColumns(frame, [after.column])
    if (!Number.isInteger(after.row) || after.row < 0) throw new RangeError(`There is no row ${shown(after.row)} to search from.`)
  }
  if (text === '' || columns.length === 0) return undefined
  const search = { text, after: after && { row: after.row, column: after.column }, backwards, columns: [...columns] }
  const found = await find(frame, search, { orderBy, signal, onProgress: progressReporter(frame.eventTarget, onProgress) })
  // A file may have gained columns on the way, and one of those may match sooner.
  return !options.columns && frame.header.length > search.columns.length ? findCell(frame, options) : found
}
