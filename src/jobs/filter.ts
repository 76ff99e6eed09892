import { runSteps } from '../async/pause.js'
import { evaluate, possibleTruths, testsOf, TRUE, trueRows, type Predicate } from '../columns/predicate.js'
import { appended } from '../table/rowList.js'
import { scanTable, type OpenScan } from '../table/scanTable.js'
import type { Table } from '../table/table.js'
import type { Job } from './job.js'

/** Positions are kept in 32 bits. */
const MAX_FILTER_ROWS = 2 ** 32 - 1
const MAX_JOINED_SLICES = 16
/** Enough to fill many screens, so nobody should wait for more. */
const ENOUGH_ROWS = 1024

export function checkFilterSize(numRows: number): void {
  if (numRows > MAX_FILTER_ROWS) throw new RangeError(`A filter takes at most 4,294,967,295 rows, and this frame has ${numRows.toLocaleString('en-US')}.`)
}

/** The rows that match, among those before `rowEnd` that no earlier result covered. */
export interface Matches { rows: Uint32Array, rowEnd: number, continues?: boolean }

export function columnsOf(predicate: Predicate): string[] {
  return [...new Set(testsOf(predicate).map(({ column }) => column))]
}

async function* matchSlices(table: Table, predicate: Predicate, rowStart: number, signal: AbortSignal | undefined): AsyncGenerator<Matches> {
  const columns = columnsOf(predicate)
  const scan: OpenScan = { columns, rowStart, borrows: true, mayMatch: boundsOf => possibleTruths(predicate, boundsOf).includes(TRUE), signal }
  for await (const { rowStart, rowEnd, columns: batches, continues } of scanTable(table, scan)) {
    checkFilterSize(rowEnd)
    const byColumn = new Map(columns.map((column, index) => [column, batches[index]]))
    yield { rows: trueRows(await runSteps(evaluate(predicate, byColumn, rowEnd - rowStart), signal), rowStart), rowEnd, continues }
  }
}

/**
 * Joins the slices of a scan that find little, since handing one to another thread costs more than scanning it. The
 * first goes alone and the runs double, for a scan that ends early. None waits for the next stored part to be read.
 */
export async function* joinMatches(slices: AsyncIterable<Matches>): AsyncGenerator<Matches> {
  let held: Matches | undefined
  let [joined, most] = [0, 1]
  try {
    for await (const slice of slices) {
      held = held ? { ...slice, rows: appended(held.rows, slice.rows) } : slice
      if (++joined < most && held.rows.length < ENOUGH_ROWS && held.continues) continue
      const ready = held
      held = undefined
      joined = 0
      most = Math.min(2 * most, MAX_JOINED_SLICES)
      yield ready
    }
  } catch (error) {
    // The rows before a damaged page are still good.
    if (held) yield held
    throw error
  }
  if (held) yield held
}

/** Scans from `rowStart` to the end, a slice at a time. */
export const filterJob: Job<{ predicate: Predicate, rowStart: number }, Matches> = {
  name: 'filter',
  followsChanges: true,
  run: (table, { predicate, rowStart }, { signal }) => joinMatches(matchSlices(table, predicate, rowStart, signal)),
}
