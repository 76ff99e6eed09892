import { ascendingPositions } from '../columns/wordSort.js'
import { readCell } from './cellReader.js'
import type { ReadableFrame } from './contract.js'
import { unreadableError } from './errors.js'
import { fetchAndRead, MAX_FRUITLESS_FETCHES } from './fetchAndRead.js'
import { inParallel } from './inParallel.js'
import { isPauseDue, pause, runSteps } from './pause.js'
import { traitsOf } from './traits.js'

/** Wanted rows that are this close share a fetch. */
const MAX_GAP = 32
/** A fetched range has to be copied within one task, before another fetch pushes it out. */
const MAX_RUN_CELLS = 8192
/** As many as a browser sends to one host. */
const PARALLEL_FETCHES = 6

/** Copies cells of scattered rows out of any frame, fetching those that are not loaded. The column `null` is the row number. */
export async function gatherCells(frame: ReadableFrame, rows: Uint32Array, columns: (string | null)[], signal: AbortSignal | undefined): Promise<unknown[][]> {
  const values = columns.map(() => new Array<unknown>(rows.length))
  const names = columns.filter(column => column !== null)
  const maxGap = traitsOf(frame).sparse ? 1 : MAX_GAP

  /** Gives the index of the first column that is not readable, or -1. */
  function copy(position: number): number {
    return columns.findIndex((column, index) => {
      const cell = readCell(frame, rows[position], column, undefined)
      values[index][position] = cell?.value
      return !cell
    })
  }

  let missing: Iterable<number> = await runSteps(ascendingPositions(rows), signal)
  for (let round = 0; ; round++) {
    const runs: number[][] = []
    let count = 0
    for (const position of missing) {
      if (++count % Math.ceil(256 / columns.length) === 0 && isPauseDue()) await pause(signal)
      const lacking = copy(position)
      if (lacking < 0) continue
      if (round === MAX_FRUITLESS_FETCHES) throw unreadableError(rows[position], columns[lacking])
      const run = runs.at(-1)
      const fits = run && rows[position] - rows[run[run.length - 1]] <= maxGap && (rows[position] - rows[run[0]]) * columns.length < MAX_RUN_CELLS
      if (fits) run.push(position)
      else runs.push([position])
    }
    if (runs.length === 0) return values
    const left: number[][] = []
    await inParallel(runs, round === 0 ? PARALLEL_FETCHES : 1, signal, async (run, signal, index) => {
      await pause(signal)
      const want = { rowStart: rows[run[0]], rowEnd: rows[run[run.length - 1]] + 1, columns: [...names], signal }
      left[index] = await fetchAndRead(frame, want, round > 0, () => run.filter(position => copy(position) >= 0))
    })
    missing = left.flat()
  }
}
