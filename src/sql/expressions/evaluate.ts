import type { AsyncCells, ExecuteContext, SqlPrimitive } from 'squirreling'
import { evaluateExpr } from 'squirreling/src/expression/evaluate.js'
import { inParallel } from '../../async/inParallel.js'
import { isPauseDue, pause } from '../../async/pause.js'
import { CALL, type Expression } from './expression.js'

/** Cells by the id of their column: each a value or a `LazyCell`. An absent one is null. */
export type Row = Record<string, unknown>

/** A cell that is worked out when it is first read. A failure is forgotten, so that a retry can mend it. */
export class LazyCell {
  resolved: { value: unknown } | undefined
  private running: Promise<unknown> | undefined

  constructor(private readonly compute: () => Promise<unknown>) {}

  read(): Promise<unknown> {
    return this.running ??= this.compute().then(value => (this.resolved = { value: value ?? null }).value, (error: unknown) => {
      this.running = undefined
      throw error
    })
  }
}

export function readCell(row: Row, id: string): Promise<unknown> {
  const cell = row[id]
  return cell instanceof LazyCell ? cell.read() : Promise.resolve(cell ?? null)
}

/** How many calls of a query's user functions run at a time. */
export const PARALLEL_CALLS = 8

export const FUNCTIONS: ExecuteContext['functions'] = {
  [CALL]: { arguments: { min: 1 }, apply: (callee, ...values) => (callee as { run(...values: SqlPrimitive[]): SqlPrimitive }).run(...values) },
}
const CONTEXT = { tables: {}, functions: FUNCTIONS }
const NONE: never[] = []

export function evaluate(expression: Expression, row: Row): Promise<unknown> {
  const cells: Record<string, () => Promise<unknown>> = {}
  for (const { id } of expression.columns) cells[id] = () => readCell(row, id)
  for (const part of expression.shared) {
    cells[part.signature] = () => {
      if (!(part.signature in row)) row[part.signature] = new LazyCell(() => evaluate(part, row))
      return readCell(row, part.signature)
    }
  }
  // Without `rows`, squirreling makes up a name for each call, and looks for a cell of that name.
  return evaluateExpr({ node: expression.node, row: { columns: NONE, cells: cells as AsyncCells }, rows: NONE, context: CONTEXT })
}

/** The value for each row, with pauses. `undefined` comes as null. */
export async function evaluateAll(expression: Expression, rows: readonly Row[], signal: AbortSignal): Promise<unknown[]> {
  await pause(signal)
  if (expression.constant) return new Array<unknown>(rows.length).fill(expression.constant() ?? null)
  const values = expression.isColumn ? rows.map(row => row[expression.signature] ?? null) : new Array<unknown>(rows.length)
  if (expression.isColumn && !values.some(value => value instanceof LazyCell)) return values
  await inParallel(rows, PARALLEL_CALLS, signal, async (row, signal, index) => {
    if (index % 16 === 0 && isPauseDue()) await pause(signal)
    values[index] = await evaluate(expression, row) ?? null
  })
  return values
}
