// DISTINCT, UNION, INTERSECT and EXCEPT.
import type { SetOperationStatement } from 'squirreling'
import { valueBytes } from '../../columns/batch.js'
import { columnIds, type Expression } from '../expressions/expression.js'
import { rowKey } from '../expressions/valueKeys.js'
import { ENTRY_BYTES } from './memoryBudget.js'
import { evaluateEach, thinned, type Relation, type Run } from './relation.js'
import { runOperator, scanOf, type Input } from './squirrelingOperator.js'

function keyedBy(source: Relation, keys: Expression[], ids: readonly string[], run: Run): Input {
  const types = keys.map(({ type }) => type)
  return {
    chunks: source.rows([...ids, ...columnIds(keys)], run),
    async keysOf(rows) {
      const values = await evaluateEach(keys, rows, run.signal)
      return rows.map((_, at) => rowKey(values, types, at))
    },
  }
}

/** The first row with each set of values of `keys`. */
export function distinct(source: Relation, keys: Expression[]): Relation {
  return thinned(source, keys, source => ({
    rows(ids, run) {
      const holding = run.memory.holding()
      return runOperator({ type: 'Distinct', child: scanOf('left') }, { left: keyedBy(source, keys, ids, run) }, (row, _, key) => {
        holding.add(ENTRY_BYTES + valueBytes(key))
        return row ?? {}
      }, holding, run.signal)
    },
  }))
}

/** Both sides have the columns `keys`. */
export function combined({ operator, all }: SetOperationStatement, left: Relation, right: Relation, keys: Expression[]): Relation {
  // Rows of UNION ALL are not compared, so their cells stay lazy.
  const compared = operator === 'UNION' && all ? [] : keys
  return {
    rows(ids, run) {
      const holding = run.memory.holding()
      const hold = (key: unknown): void => { holding.add(ENTRY_BYTES + valueBytes(key)) }
      const inputs = { left: keyedBy(left, compared, ids, run), right: keyedBy(right, compared, ids, run) }
      if (operator !== 'UNION') inputs.right.onChunk = (_, keys) => { new Set(keys).forEach(hold) }
      return runOperator({ type: 'SetOperation', operator, all, left: scanOf('left'), right: scanOf('right') }, inputs, (first, second, key) => {
        if (!all) hold(key)
        return first ?? second ?? {}
      }, holding, run.signal)
    },
  }
}
