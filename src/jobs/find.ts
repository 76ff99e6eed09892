import { runSteps } from '../async/pause.js'
import { valueBatch } from '../columns/batch.js'
import { findEarliest, findRow } from '../columns/findRow.js'
import { inSteps, LIGHT_STEP } from '../columns/steps.js'
import { columnTypeOf } from '../table/checkArguments.js'
import { readToEnd, scanTable, steadily } from '../table/scanTable.js'
import type { JobControl, Slice, Table } from '../table/table.js'
import { resultOf, type Job } from './job.js'

export interface FoundCell { row: number, column: string }

/** The checked options of `findCell`. */
export interface Search {
  text: string
  after: FoundCell | undefined
  backwards: boolean
  columns: readonly string[]
}

/** Cells that are looked at, in one task, to see whether they are loaded, and the most rows. */
const LOADED_CELLS = 8192
const LOADED_ROWS = 1024
/** Where a sorted screen is cheap to gather, a search tries this many rows before it passes over the whole table. */
const NEARBY_ROWS = 128
/** Tables are read forwards, so a backward search reads stretches that begin ever earlier and grow to this. */
const MAX_BACKWARD_ROWS = 65_536

/** The row that a search begins in. */
function firstRow({ after, backwards }: Search, numRows: number): number {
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

async function searchSlice(table: Table, search: Search, slice: Slice, signal: AbortSignal | undefined): Promise<FoundCell | undefined> {
  const { text, backwards, columns } = search
  let found: FoundCell | undefined
  for (const [position, column] of columns.entries()) {
    const { start, end } = openRows(search, position, found)
    const rows = { start: start - slice.rowStart, end: end - slice.rowStart }
    const index = await runSteps(findRow(slice.columns[position], { type: columnTypeOf(table, column), text, backwards, ...rows }), signal)
    if (index !== undefined) found = { row: slice.rowStart + index, column }
  }
  return found
}

/** Reads rows in the direction of the search until one matches. It gives up after `maxRows`. */
async function searchRows(table: Table, search: Search, control: JobControl, maxRows = Infinity): Promise<FoundCell | undefined> {
  const { after, backwards, columns } = search
  const { signal, onProgress } = control
  let done = 0

  async function searchOn(slice: Slice): Promise<FoundCell | undefined> {
    const found = await searchSlice(table, search, slice, signal)
    done += slice.rowEnd - slice.rowStart
    const first = firstRow(search, table.numRows)
    if (!found) onProgress?.({ task: 'find', done, total: backwards ? first + 1 : table.complete === false ? undefined : table.numRows - first })
    return found
  }

  if (!backwards) {
    const rowStart = Math.min(firstRow(search, table.numRows), table.complete === false ? Infinity : table.numRows)
    const rowEnd = maxRows === Infinity ? undefined : Math.min(rowStart + maxRows, table.numRows)
    for await (const slice of scanTable(table, { columns, rowStart, rowEnd, borrows: true, signal })) {
      const found = await searchOn(slice)
      if (found) return found
    }
    return undefined
  }

  if (!after || after.row >= table.numRows) await readToEnd(table, signal)
  let rowEnd = firstRow(search, table.numRows) + 1
  const limit = Math.max(rowEnd - maxRows, 0)
  for (let rows = 256; rowEnd > limit; rows = Math.min(rows * 4, MAX_BACKWARD_ROWS)) {
    const rowStart = Math.max(rowEnd - rows, limit)
    let found: FoundCell | undefined
    for await (const slice of scanTable(table, { columns, rowStart, rowEnd, signal })) found = await searchOn(slice) ?? found
    if (found) return found
    rowEnd = rowStart
  }
  return undefined
}

/** Positions in a table, and its names for the columns of a search. */
interface Listed { rows: Uint32Array, stored: string[] }

/** Searches the rows that a list names. Reading them in that order would take many passes over the table, and this takes one. */
async function searchList(table: Table, { rows: list, stored }: Listed, search: Search, control: JobControl): Promise<FoundCell | undefined> {
  const { text, backwards, columns } = search
  const { signal, onProgress } = control
  const places = new Int32Array(table.numRows).fill(-1)
  await runSteps(inSteps(0, list.length, LIGHT_STEP, (from, to) => {
    for (let row = from; row < to; row++) places[list[row]] = row
  }), signal)
  let found: FoundCell | undefined
  for await (const slice of scanTable(table, { columns: stored, rowEnd: places.length, goesFar: true, borrows: true, signal })) {
    for (const [position, column] of columns.entries()) {
      const wanted = { type: columnTypeOf(table, stored[position]), text, backwards, ...openRows(search, position, found) }
      const row = await runSteps(findEarliest(slice.columns[position], places.subarray(slice.rowStart), wanted), signal)
      if (row !== undefined) found = { row, column }
    }
    onProgress?.({ task: 'find', done: slice.rowEnd, total: places.length })
  }
  return found
}

async function searchAll(table: Table, search: Search, control: JobControl): Promise<FoundCell | undefined> {
  const { signal } = control
  const { rows, columns } = !table.ascends && table.root.isColumnar && await table.flatten?.(Infinity, signal) || {}
  if (!rows) return searchRows(table, search, control)
  const stored = search.columns.map(name => columns?.get(name) ?? name)
  const isCheap = table.root.takeSize(stored[0], false) === table.root.takeSize(stored[0], true)
  return isCheap && await searchRows(table, search, { signal }, NEARBY_ROWS) || searchList(table.root, { rows, stored }, search, control)
}

export const findJob: Job<Search, FoundCell | undefined> = {
  name: 'find',
  async* run(table, search, control) {
    yield await searchAll(table, search, control)
  },
}

/** The rows that are loaded, from where the search begins. */
function loadedSlice(table: Table, search: Search): Slice {
  const { backwards, columns } = search
  const first = firstRow(search, table.numRows)
  const most = Math.min(LOADED_CELLS / columns.length, LOADED_ROWS, backwards ? first + 1 : table.numRows - first)
  let rows = 0
  while (rows < most && columns.every(column => table.peek(backwards ? first - rows : first + rows, column))) rows++
  const rowStart = backwards ? first + 1 - rows : first
  const valuesOf = (column: string): unknown[] => Array.from({ length: rows }, (_, index): unknown => table.peek(rowStart + index, column)?.value)
  return { rowStart, rowEnd: rowStart + rows, columns: columns.map(column => [valueBatch(valuesOf(column))]) }
}

/** `findCell` for a search that is known to be valid, in at least one column. */
export function searchTable(table: Table, search: Search, control: JobControl): Promise<FoundCell | undefined> {
  const { signal } = control
  return steadily(table, signal, async () => {
    // Any read may cost a request or a pass over a file, and the next match is often among the rows at hand.
    const startsAtKnownRow = !search.backwards || table.complete !== false || (search.after?.row ?? Infinity) < table.numRows
    const isDear = table.takeSize(search.columns[0], true) > 0
    const atHand = isDear && startsAtKnownRow ? await searchSlice(table, search, loadedSlice(table, search), signal) : undefined
    return atHand ?? resultOf(findJob, table, search, control)
  })
}
