// Runs one of squirreling's operators over relations. It sees each row as one opaque cell, and an exact key to match it by.
import { executePlan, type AsyncCells, type AsyncDataSource, type AsyncRow, type QueryPlan } from 'squirreling'
import { isPauseDue, nextTask, pause } from '../../async/pause.js'
import { FUNCTIONS, type Row } from '../expressions/evaluate.js'
import type { HashKey } from '../expressions/valueKeys.js'
import type { Holding } from './memoryBudget.js'

export type Side = 'left' | 'right'

export interface Input {
  chunks: AsyncIterable<Row[]>
  /** A null key matches none. */
  keysOf(rows: Row[]): Promise<(HashKey | null)[]>
  /** Hears of each chunk, to count what the operator keeps of it. */
  onChunk?: (rows: Row[], keys: (HashKey | null)[]) => void
}

const OUTPUT_ROWS = 256

export function scanOf(side: Side): QueryPlan {
  return { type: 'Scan', table: side, hints: {} }
}

/** The dot keeps a join from adding a prefix. */
export const KEY_CELLS = { left: 'left.key', right: 'right.key' }
export const ROW_CELLS = { left: 'left.row', right: 'right.row' }

function sourceOf(side: Side, input: Input): AsyncDataSource {
  // DISTINCT and the set operations look only at the cells that are listed here.
  const columns = [KEY_CELLS[side]]
  async function* rows(): AsyncGenerator<AsyncRow> {
    for await (const chunk of input.chunks) {
      const keys = await input.keysOf(chunk)
      input.onChunk?.(chunk, keys)
      for (const [index, row] of chunk.entries()) {
        const key = keys[index]
        // squirreling's loops never give way, except while they wait for a cell. It must not reject: they drop some without a handler.
        const readKey = (): Promise<HashKey | null> => index % 64 === 0 && isPauseDue() ? pause(undefined).then(() => key) : Promise.resolve(key)
        yield { columns, cells: { [KEY_CELLS[side]]: readKey, [ROW_CELLS[side]]: () => Promise.resolve(row) } }
      }
    }
  }
  return { columns, scan: () => ({ rows, appliedWhere: true, appliedLimitOffset: true }) }
}

/** Gathers rows that come one at a time. Those at hand go out as soon as the next one keeps the task waiting. */
export async function* inChunks(rows: AsyncIterable<Row>, signal: AbortSignal): AsyncGenerator<Row[]> {
  const iterator = rows[Symbol.asyncIterator]()
  let next = iterator.next()
  let isDone = false
  try {
    for (let first = await next; !first.done; first = await next) {
      const chunk = [first.value]
      const idle = nextTask()
      while (chunk.length < OUTPUT_ROWS) {
        next = iterator.next()
        // A failure is met again at the next wait, after the rows before it have gone out.
        const step = await Promise.race([next, idle]).catch(() => undefined)
        if (!step || step.done) break
        chunk.push(step.value)
      }
      const isFull = chunk.length === OUTPUT_ROWS
      await pause(signal)
      yield chunk
      if (isFull) next = iterator.next()
    }
    isDone = true
  } finally {
    // This waits its turn behind a row that may never come, so nothing waits for it.
    if (!isDone) iterator.return?.().catch(() => undefined)
  }
}

async function rowOf(cells: Partial<AsyncCells>, side: Side): Promise<Row | null | undefined> {
  return await cells[ROW_CELLS[side]]?.() as Row | null | undefined
}

/** `merge` makes a row of the output. It gets no row for the side that has no part in it. */
export async function* runOperator(
  plan: QueryPlan,
  inputs: Partial<Record<Side, Input>>,
  merge: (left: Row | null | undefined, right: Row | null | undefined, key: unknown) => Row,
  holding: Holding,
  signal: AbortSignal,
): AsyncGenerator<Row[]> {
  const tables = Object.fromEntries(Object.entries(inputs).map(([side, input]) => [side, sourceOf(side as Side, input)]))
  async function* rows(): AsyncGenerator<Row> {
    // squirreling gets no signal: on an abort it would end as if the rows were all there, while our sources throw.
    for await (const { cells, columns } of executePlan({ plan, context: { tables, functions: FUNCTIONS } }).rows()) {
      yield merge(await rowOf(cells, 'left'), await rowOf(cells, 'right'), await cells[columns[0]]())
    }
  }
  try {
    yield* inChunks(rows(), signal)
  } finally {
    holding.release()
  }
}
