import { findRow } from '../columns/findRow.js'
import type { BatchSlice } from './cellReader.js'
import { checkColumns, checkFrame, checkOrderBy, shown } from './checkFrame.js'
import type { OrderBy, ReadableFrame } from './contract.js'
import { throwIfAborted } from './errors.js'
import { readToEnd } from './growth.js'
import { runSteps } from './pause.js'
import { progressReporter, type OnProgress } from './progress.js'
import { columnTypeOf, readBatches } from './readBatches.js'

interface Cell { row: number, column: string }

export interface FindOptions {
  text: string
  /** The search begins beyond this cell. Default: it begins at the first cell, or backwards at the last. */
  after?: Cell
  backwards?: boolean
  /** The columns to search, in the order to search them. Default: the header. */
  columns?: readonly string[]
  orderBy?: OrderBy
  signal?: AbortSignal
  /** `done` counts the rows that have been searched. */
  onProgress?: OnProgress
}

/** Frames are read forwards, so a backward search reads stretches that begin ever earlier and grow to this. */
const MAX_BACKWARD_ROWS = 65_536

/** The next cell, row by row, whose whole text holds `text`, ignoring case. It does not wrap around. */
export async function findCell(frame: ReadableFrame, options: FindOptions): Promise<Cell | undefined> {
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
  // From a column that is not searched, the whole of its row is still ahead.
  const afterPosition = after ? columns.indexOf(after.column) : -1
  const report = progressReporter(frame.eventTarget, onProgress)
  let done = 0

  async function search(slice: BatchSlice): Promise<Cell | undefined> {
    let found: Cell | undefined
    for (let count = 0; count < columns.length; count++) {
      const position = backwards ? columns.length - 1 - count : count
      const isBehind = afterPosition >= 0 && (backwards ? position >= afterPosition : position <= afterPosition)
      // A later column has to beat the row that is found so far.
      const ahead = found?.row ?? (backwards ? -1 : Infinity)
      const from = after ? after.row + (isBehind ? backwards ? -1 : 1 : 0) : backwards ? Infinity : 0
      const [start, end] = (backwards ? [ahead + 1, from + 1] : [from, ahead]).map(row => row - slice.rowStart)
      const column = columns[position]
      const index = await runSteps(findRow(slice.columns[position], { type: columnTypeOf(frame, column), text, start, end, backwards }), signal)
      if (index !== undefined) found = { row: slice.rowStart + index, column }
    }
    done += slice.rowEnd - slice.rowStart
    const rowsAhead = backwards ? Math.min((after?.row ?? Infinity) + 1, frame.numRows) : frame.numRows - (after?.row ?? 0)
    if (!found) report({ task: 'find', done, total: frame.complete === false && !backwards ? undefined : rowsAhead })
    return found
  }

  if (!backwards) {
    const rowStart = Math.min(after?.row ?? 0, frame.complete === false ? Infinity : frame.numRows)
    for await (const slice of readBatches(frame, { columns, rowStart, orderBy, signal })) {
      const found = await search(slice)
      if (found) return found
    }
    return undefined
  }

  if (!after || after.row >= frame.numRows) await readToEnd(frame, signal)
  let rowEnd = Math.min((after?.row ?? Infinity) + 1, frame.numRows)
  for (let rows = 256; rowEnd > 0; rows = Math.min(rows * 4, MAX_BACKWARD_ROWS)) {
    const rowStart = Math.max(rowEnd - rows, 0)
    let found: Cell | undefined
    for await (const slice of readBatches(frame, { columns, rowStart, rowEnd, orderBy, signal })) found = await search(slice) ?? found
    if (found) return found
    rowEnd = rowStart
  }
  return undefined
}
