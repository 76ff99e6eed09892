import type { ExprNode } from 'squirreling'
import { valueBytes } from '../../columns/batch.js'
import { exactJson } from '../../values/formatValue.js'
import { membership, ValueSet } from '../expressions/comparison.js'
import { adopt, expectAlike } from '../expressions/conversion.js'
import { evaluateAll, readCell, type Row } from '../expressions/evaluate.js'
import { call, column, constant, type Expression } from '../expressions/expression.js'
import { BOOLEAN, typeBeside } from '../expressions/types.js'
import { narrowed } from '../plan/pushDown.js'
import { queryError } from '../queryError.js'
import { ENTRY_BYTES } from '../run/memoryBudget.js'
import type { Relation, Run } from '../run/relation.js'
import type { Identifier, Result, Scope } from './scope.js'

type SubqueryNode = Extract<ExprNode, { subquery: unknown }>

/** A subquery, with the names that it takes from the query around it. It reads their values from `current`. */
interface Inner extends Result { parameters: Expression[], current: unknown[] }

function bindInner(node: SubqueryNode, { query, ctes }: Scope, findOuter: (name: Identifier) => Expression | undefined): Inner {
  const parameters: Expression[] = []
  const current: unknown[] = []
  function outer(name: Identifier): Expression | undefined {
    const found = findOuter(name)
    if (!found) return undefined
    const index = parameters.push(found) - 1
    return constant(`outer(${found.signature})`, () => current[index], found.type, name)
  }
  query.readsAll = true
  const result = query.bindStatement(node.subquery, { query, ctes, outer })
  if (node.type !== 'exists' && node.type !== 'not exists' && result.columns.length !== 1) {
    throw queryError(`This subquery has to give one column, not ${result.columns.length}.`, node)
  }
  return { ...result, parameters, current }
}

/** Runs once if it depends on no row. Otherwise once for each set of the values that it depends on, which are pushed down as constants. */
function answerOf(node: SubqueryNode, { parameters, current }: Inner, { query }: Scope, type: Expression['type'], answer: () => Promise<unknown>): Expression {
  const label = `subquery ${node.positionStart}`
  if (parameters.length === 0) {
    let value: unknown
    query.subqueries.push(async () => { value = await answer() })
    return constant(label, () => value, type, node)
  }
  const answers = new Map<string, Promise<unknown>>()
  const holding = query.run.memory.holding()
  /** The runs share `current`, so they take turns. */
  let turn: Promise<unknown> = Promise.resolve()
  function lookUp(...values: unknown[]): Promise<unknown> {
    const key = values.map(value => typeof value + exactJson(value, undefined)).join()
    let result = answers.get(key)
    if (result) return result
    holding.add(2 * ENTRY_BYTES + valueBytes(key))
    answers.set(key, result = turn.then(() => {
      Object.assign(current, values)
      return answer()
    }))
    turn = result.catch(() => answers.delete(key))
    return result
  }
  return { ...call(label, lookUp, parameters, type, node), isCostly: true }
}

async function firstRows(relation: Relation, ids: string[], limit: number, run: Run): Promise<Row[]> {
  const rows: Row[] = []
  for await (const chunk of narrowed(relation, { limit }).rows(ids, run)) rows.push(...chunk)
  return rows
}

/** `given` is what stands before IN. */
export function bindSubquery(node: SubqueryNode, scope: Scope, findOuter: (name: Identifier) => Expression | undefined, given?: Expression): Expression {
  const inner = bindInner(node, scope, findOuter)
  const { relation } = inner
  const { run } = scope.query
  if (node.type === 'exists' || node.type === 'not exists') {
    return answerOf(node, inner, scope, BOOLEAN, async () => (await firstRows(relation, [], 1, run)).length > 0 === (node.type === 'exists'))
  }
  const [{ id, type }] = inner.columns
  if (!given) {
    return answerOf(node, inner, scope, type, async () => {
      const rows = await firstRows(relation, [id], 2, run)
      if (rows.length > 1) throw queryError('This subquery gives more than one row, where one value is needed.', node)
      return readCell(rows.at(0) ?? {}, id)
    })
  }
  const item = column(id, type, node)
  const subject = adopt(given, type)
  expectAlike(subject, item, node)
  const holding = run.memory.holding()
  return membership(subject, answerOf(node, inner, scope, undefined, async () => {
    const set = new ValueSet()
    for await (const chunk of relation.rows([id], run)) {
      for (const value of await evaluateAll(item, chunk, run.signal)) {
        if (set.add(value, typeBeside(type, subject.type))) holding.add(ENTRY_BYTES + 2 * valueBytes(value))
      }
    }
    return set
  }), type, node)
}
