import { findEarliest, findRow } from '../columns/findRow.js'
import { inSteps, LIGHT_STEP } from '../columns/steps.js'
import type { BatchSlice } from './cellReader.js'
import type { ReadableFrame } from './contract.js'
import { readToEnd } from './growth.js'
import type { FoundCell, Search } from './jobData.js'
import type { JobControl } from './jobs.js'
import { runSteps } from './pause.js'
import { columnTypeOf, readBatches } from './readBatches.js'

/** Frames are read forwards, so a backward search reads stretches that begin ever earlier and grow to this. */
const MAX_BACKWARD_ROWS = 65_536

/** The row that a search begins in. */
export function firstRow({ after, backwards }: Search, numRows: number): number {
  return backwards ? Math.min(after?.row ?? Infinity, numRows - 1) : after?.row ?? 0
}

/** The rows, as `start` and `end`, in which a match in the column at `position` would come before `best`. */
function openRows({ after, backwards, columns }: Search, position: number, best: FoundCell | undefined): { start: number, end: number } {
  const step = backwards ? -1 : 1
  const isAhead = (cell: FoundCell): boolean => (position - columns.indexOf(cell.column)) * step > 0
  // From a column that is not searched, the whole of its row is still ahead.
  const from = after ? after.row + (isAhead(after) || !columns.includes(after.column) ? 0 : step) : -step * Infinity
  const to = best ? best.row - (isAhead(best) ? step : 0) : step * Infinity
  return backwards ? { start: to, end: from + 1 } : { start: from, end: to + 1 }
}

/** Reads rows in the direction of the search until one matches. It gives up after `maxRows`. */
export async function searchRows(frame: ReadableFrame, search: Search, control: JobControl, maxRows = Infinity): Promise<FoundCell | undefined> {
  const { text, after, backwards, columns } = search
  const { orderBy, signal, onProgress } = control
  let done = 0

  async function searchSlice(slice: BatchSlice): Promise<FoundCell | undefined> {
    let found: FoundCell | undefined
    for (const [position, column] of columns.entries()) {
      const { start, end } = openRows(search, position, found)
      const rows = { start: start - slice.rowStart, end: end - slice.rowStart }
      const index = await runSteps(findRow(slice.columns[position], { type: columnTypeOf(frame, column), text, backwards, ...rows }), signal)
      if (index !== undefined) found = { row: slice.rowStart + index, column }
    }
    done += slice.rowEnd - slice.rowStart
    const first = firstRow(search, frame.numRows)
    if (!found) onProgress?.({ task: 'find', done, total: backwards ? first + 1 : frame.complete === false ? undefined : frame.numRows - first })
    return found
  }

  if (!backwards) {
    const rowStart = Math.min(firstRow(search, frame.numRows), frame.complete === false ? Infinity : frame.numRows)
    const rowEnd = maxRows === Infinity ? undefined : Math.min(rowStart + maxRows, frame.numRows)
    for await (const slice of readBatches(frame, { columns, rowStart, rowEnd, orderBy, borrows: true, signal })) {
      const found = await searchSlice(slice)
      if (found) return found
    }
    return undefined
  }

  if (!after || after.row >= frame.numRows) await readToEnd(frame, signal)
  let rowEnd = firstRow(search, frame.numRows) + 1
  const limit = Math.max(rowEnd - maxRows, 0)
  for (let rows = 256; rowEnd > limit; rows = Math.min(rows * 4, MAX_BACKWARD_ROWS)) {
    const rowStart = Math.max(rowEnd - rows, limit)
    let found: FoundCell | undefined
    for await (const slice of readBatches(frame, { columns, rowStart, rowEnd, orderBy, signal })) found = await searchSlice(slice) ?? found
    if (found) return found
    rowEnd = rowStart
  }
  return undefined
}

/** Searches the rows that a list names. Reading them in that order would take many passes over the frame, and this takes one. */
export async function searchList(frame: ReadableFrame, list: Uint32Array, search: Search, control: JobControl): Promise<FoundCell | undefined> {
  const { text, backwards, columns } = search
  const { signal, onProgress } = control
  const places = new Int32Array(frame.numRows).fill(-1)
  await runSteps(inSteps(0, list.length, LIGHT_STEP, (from, to) => {
    for (let row = from; row < to; row++) places[list[row]] = row
  }), signal)
  let found: FoundCell | undefined
  for await (const slice of readBatches(frame, { columns, rowEnd: places.length, goesFar: true, borrows: true, signal })) {
    for (const [position, column] of columns.entries()) {
      const wanted = { type: columnTypeOf(frame, column), text, backwards, ...openRows(search, position, found) }
      const row = await runSteps(findEarliest(slice.columns[position], places.subarray(slice.rowStart), wanted), signal)
      if (row !== undefined) found = { row, column }
    }
    onProgress?.({ task: 'find', done: slice.rowEnd, total: places.length })
  }
  return found
}
