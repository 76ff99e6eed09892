import { throwIfAborted } from '../async/abort.js'
import { progressReporter, type OnProgress } from '../async/progress.js'
import { searchTable, type FoundCell } from '../jobs/find.js'
import { checkColumns } from '../table/checkArguments.js'
import { checkFrame, checkOrderBy, shown } from '../table/checkFrame.js'
import type { OrderBy, ReadableFrame } from '../table/contract.js'
import { tableOf } from '../table/tableOf.js'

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
  const found = await searchTable(tableOf(frame, orderBy), search, { signal, onProgress: progressReporter(frame.eventTarget, onProgress) })
  // A file may have gained columns on the way, and one of those may match sooner.
  return !options.columns && frame.header.length > search.columns.length ? findCell(frame, options) : found
}
