import { executePlan, type QueryPlan, type SqlPrimitive } from 'squirreling'
import { isPauseDue, pause } from '../../async/pause.js'
import { evaluate, type Row } from '../expressions/evaluate.js'
import { call, column, columnIds, type Expression } from '../expressions/expression.js'
import { typeBeside } from '../expressions/types.js'
import { rowKey } from '../expressions/valueKeys.js'
import { rowsBytes } from './memoryBudget.js'
import { evaluateEach, filtered, passingRows, type Relation, type Run } from './relation.js'
import { inChunks, KEY_CELLS, ROW_CELLS, runOperator, scanOf, type Input, type Side } from './squirrelingOperator.js'

export type JoinType = Extract<QueryPlan, { type: 'HashJoin' }>['joinType']

/** The parts of an ON, all of which have to be true. */
export interface JoinConditions {
  equalities: Record<Side, Expression>[]
  /** Those that look at one side only. */
  left: Expression[]
  right: Expression[]
  others: Expression[]
}

/** What squirreling makes around each row that it keeps. */
const WRAPPER_BYTES = 400
const NOWHERE = { positionStart: 0, positionEnd: 0 }

function inputOf(source: Relation, side: Side, on: JoinConditions, ids: readonly string[], run: Run): Input {
  const keys = on.equalities.map(pair => pair[side])
  const types = on.equalities.map(pair => typeBeside(pair[side].type, pair[side === 'left' ? 'right' : 'left'].type))
  return {
    chunks: source.rows([...ids, ...columnIds([...keys, ...on[side], ...on.others])], run),
    async keysOf(rows) {
      const passing = await passingRows(rows, on[side], run.signal)
      const values = await evaluateEach(keys, passing, run.signal)
      const byRow = new Map(passing.map((row, at) => [row, values.some(column => column[at] === null) ? null : rowKey(values, types, at)]))
      return rows.map(row => byRow.get(row) ?? null)
    },
  }
}

function planOf(joinType: JoinType, others: Expression[], signal: AbortSignal): QueryPlan {
  const sides = { leftAlias: 'left', rightAlias: 'right', left: scanOf('left'), right: scanOf('right') }
  const [leftKey, rightKey, leftRow, rightRow] = [KEY_CELLS.left, KEY_CELLS.right, ROW_CELLS.left, ROW_CELLS.right].map(id => column(id, undefined, NOWHERE))
  if (joinType === 'POSITIONAL') return { type: 'PositionalJoin', ...sides }
  if (others.length === 0) return { type: 'HashJoin', joinType, leftKey: leftKey.node, rightKey: rightKey.node, ...sides }
  async function matches(a: unknown, b: unknown, left: Row, right: Row): Promise<boolean> {
    if (isPauseDue()) await pause(signal)
    if (a === null || a !== b && !Object.is(a, b)) return false
    const row = { ...left, ...right }
    for (const condition of others) if (await evaluate(condition, row) !== true) return false
    return true
  }
  return { type: 'NestedLoopJoin', joinType, condition: call('on', matches, [leftKey, rightKey, leftRow, rightRow], undefined, NOWHERE).node, ...sides }
}

/** The right side is held in memory, and the left streams past it. */
export function joined(joinType: JoinType, left: Relation, right: Relation, on: JoinConditions): Relation {
  // An outer join has to know whether a row found a match, so it cannot leave a condition for later.
  if (joinType === 'INNER' && on.others.length > 0) return filtered(joined(joinType, left, right, { ...on, others: [] }), on.others)
  return {
    rows(ids, run) {
      const holding = run.memory.holding()
      const inputs = { left: inputOf(left, 'left', on, ids, run), right: inputOf(right, 'right', on, ids, run) }
      inputs.right.onChunk = rows => { holding.add(rowsBytes(rows) + rows.length * WRAPPER_BYTES) }
      if (joinType === 'POSITIONAL') inputs.left.onChunk = inputs.right.onChunk
      return runOperator(planOf(joinType, on.others, run.signal), inputs, (a, b) => ({ ...a, ...b }), holding, run.signal)
    },
  }
}

/** UNNEST or JSON_EACH of `argument`, whose columns get these ids. */
export interface Expansion { funcName: string, argument: Expression, ids: string[], conditions: Expression[], keepsUnmatched: boolean }

/** Each row of the source, once for each row that a table function makes of it. */
export function expanded(source: Relation, { funcName, argument, ids: columnNames, conditions, keepsUnmatched }: Expansion): Relation {
  async function* rows(ids: readonly string[], run: Run): AsyncGenerator<Row> {
    for await (const chunk of source.rows([...ids, ...columnIds([argument, ...conditions])], run)) {
      const [values] = await evaluateEach([argument], chunk, run.signal)
      for (const [at, outer] of chunk.entries()) {
        const plan: QueryPlan = { type: 'TableFunction', funcName, columnNames, args: [{ type: 'literal', value: values[at] as SqlPrimitive, ...NOWHERE }] }
        let isMatched = false
        for await (const { cells } of executePlan({ plan, context: { tables: {} } }).rows()) {
          const row = { ...outer }
          for (const id of columnNames) row[id] = await cells[id]()
          if ((await passingRows([row], conditions, run.signal)).length === 0) continue
          isMatched = true
          yield row
        }
        if (keepsUnmatched && !isMatched) yield outer
      }
    }
  }
  return { rows: (ids, run) => inChunks(rows(ids, run), run.signal) }
}
