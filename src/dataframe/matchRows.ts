import { evaluate, testsOf, trueRows, type Predicate } from '../columns/predicate.js'
import type { ReadableFrame } from './contract.js'
import { runSteps } from './pause.js'
import { readBatches } from './readBatches.js'

/** Positions are kept in 32 bits. */
const MAX_FILTER_ROWS = 2 ** 32 - 1

export function checkFilterSize(numRows: number): void {
  if (numRows > MAX_FILTER_ROWS) throw new RangeError(`A filter takes at most 4,294,967,295 rows, and this frame has ${numRows.toLocaleString('en-US')}.`)
}

/** The rows that match, among those before `rowEnd` that no earlier result covered. */
export interface Matches { rows: Uint32Array, rowEnd: number }

/** Scans a frame from `rowStart` to its end, a slice at a time. */
export async function* matchRows(frame: ReadableFrame, predicate: Predicate, rowStart: number, signal: AbortSignal | undefined): AsyncGenerator<Matches> {
  const columns = [...new Set(testsOf(predicate).map(({ column }) => column))]
  for await (const slice of readBatches(frame, { columns, rowStart, signal })) {
    checkFilterSize(slice.rowEnd)
    const batches = new Map(columns.map((column, index) => [column, slice.columns[index]]))
    const truths = await runSteps(evaluate(predicate, batches, slice.rowEnd - slice.rowStart), signal)
    yield { rows: trueRows(truths, slice.rowStart), rowEnd: slice.rowEnd }
  }
}
