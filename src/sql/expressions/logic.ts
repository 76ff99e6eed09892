// Three-valued logic. squirreling's AND, OR and NOT take null for false, but its CASE tells the two apart, and skips what it does not need.
import type { ExprNode } from 'squirreling'
import type { Filter } from '../../table/contract.js'
import type { Span } from '../queryError.js'
import { cast } from './conversion.js'
import { compose, literal, shared, spanOf, type Expression } from './expression.js'
import { BOOLEAN } from './types.js'
import { unify } from './unify.js'

/** An expression whose values are true, false and null, and nothing else. */
export function condition(operand: Expression): Expression {
  if (!operand.isColumn || operand.type?.kind !== 'boolean') return cast(operand, 'BOOLEAN')
  return { ...operand, filter: target => ({ column: target.nameOf(operand.signature), op: '=', value: true }) }
}

function byTruth(subject: ExprNode, branches: [truth: boolean, result: ExprNode | boolean][], span: Span, elseResult?: ExprNode): ExprNode {
  const at = spanOf(span)
  const nodeOf = (part: ExprNode | boolean): ExprNode => typeof part === 'boolean' ? { type: 'literal', value: part, ...at } : part
  const whenClauses = branches.map(([truth, result]) => ({ condition: nodeOf(truth), result: nodeOf(result), ...at }))
  return { type: 'case', caseExpr: subject, whenClauses, elseResult, ...at }
}

export function not(operand: Expression, span: Span): Expression {
  const part = condition(operand)
  return {
    ...compose('not', byTruth(part.node, [[true, false], [false, true]], span), [part], BOOLEAN),
    filter(target) {
      const filter = part.filter?.(target)
      return filter && { not: filter }
    },
  }
}

export function junction(op: 'and' | 'or', left: Expression, right: Expression, span: Span): Expression {
  const [a, b] = [left, right].map(condition)
  const deciding = op === 'or'
  const node = byTruth(a.node, [[deciding, deciding], [!deciding, b.node]], span, byTruth(b.node, [[deciding, deciding]], span))
  return {
    ...compose(op, node, [a, b], BOOLEAN),
    filter(target) {
      const [first, second] = [a.filter?.(target), b.filter?.(target)]
      if (!first || !second) return undefined
      // A long chain has to stay flat.
      const parts = [...(first as Partial<Record<typeof op, Filter[]>>)[op] ?? [first], second]
      return op === 'and' ? { and: parts } : { or: parts }
    },
  }
}

export function nullTest(operand: Expression, op: 'IS NULL' | 'IS NOT NULL', span: Span): Expression {
  const test = compose(op, { type: 'unary', op, argument: operand.node, ...spanOf(span) }, [operand], BOOLEAN)
  return operand.isColumn ? { ...test, filter: target => ({ column: target.nameOf(operand.signature), op: op === 'IS NULL' ? 'is null' : 'is not null' }) } : test
}

/** The result of the first test that is true. One more result than there are tests is for when none is. */
export function choice(given: Expression[], results: Expression[], span: Span): Expression {
  const tests = given.map(condition)
  const { parts, type } = unify(results, span)
  const whenClauses = tests.map((test, index) => ({ condition: test.node, result: parts[index].node, ...spanOf(span) }))
  return compose(`case ${tests.length}`, { type: 'case', whenClauses, elseResult: parts.at(tests.length)?.node, ...spanOf(span) }, [...tests, ...parts], type)
}

/** squirreling's own evaluates all the arguments, and then each again. */
export function coalesce(args: Expression[], span: Span): Expression {
  const parts = args.map(shared)
  return choice(parts.map(part => nullTest(part, 'IS NOT NULL', span)), [...parts, literal(null, undefined, span)], span)
}
