import type { ExprNode, SelectStatement } from 'squirreling'
import { arithmetic, negated } from '../expressions/arithmetic.js'
import { builtIn, type FunctionNode } from '../expressions/builtIns.js'
import { comparison, inList } from '../expressions/comparison.js'
import { cast, parsedLiteral } from '../expressions/conversion.js'
import { plusInterval } from '../expressions/dates.js'
import { column, compose, literal, shared, spanOf, type Expression } from '../expressions/expression.js'
import { like } from '../expressions/like.js'
import { choice, condition, junction, not, nullTest } from '../expressions/logic.js'
import { BOOLEAN, COUNT } from '../expressions/types.js'
import { matchName } from '../matchName.js'
import { queryError } from '../queryError.js'
import { AGGREGATES, ofDistinct, type Aggregate } from '../run/aggregates.js'
import type { SortTerm } from '../run/relation.js'
import { findColumn, findField, unknownNameError } from './names.js'
import { isQuoted, type Identifier, type Scope } from './scope.js'
import { bindSubquery } from './subquery.js'

type NodeOf<Type> = Extract<ExprNode, { type: Type }>

function findAlias(node: Identifier, scope: Scope): Expression | undefined {
  const named = scope.aliases.flatMap(({ alias, expr }, index) => alias === undefined ? [] : [{ name: alias, expr, index }])
  const found = node.prefix === undefined ? matchName(named, node.name, isQuoted(node, scope.query)).at(-1) : undefined
  // An alias sees only those before it, so none can stand for itself.
  return found && bindExpression(found.expr, { ...scope, aliases: scope.aliases.slice(0, found.index), isAfterGrouping: false })
}

/** A column goes before an alias, unless grouping has put it out of reach. */
function findName(node: Identifier, scope: Scope): Expression | undefined {
  const found = findColumn(node, scope)
  if (!found) return findField(node, scope) ?? findAlias(node, scope) ?? scope.outer?.(node)
  const alias = scope.isAfterGrouping && scope.grouping && !scope.grouping.keys.has(found.id) ? findAlias(node, scope) : undefined
  return alias ?? column(found.id, found.type, node)
}

function bindBinary(node: NodeOf<'binary'>, scope: Scope): Expression {
  const { op } = node
  const [moment, interval] = node.left.type === 'interval' && op === '+' ? [node.right, node.left] : [node.left, node.right]
  if (interval.type === 'interval' && (op === '+' || op === '-')) {
    return plusInterval(bindExpression(moment, scope), op === '+' ? interval.value : -interval.value, interval.unit, interval)
  }
  const [left, right] = [node.left, node.right].map(side => bindExpression(side, scope))
  switch (op) {
    case 'AND': return junction('and', left, right, node)
    case 'OR': return junction('or', left, right, node)
    case 'LIKE': return like(left, right, node)
    case '+': case '-': case '*': case '/': case '%': return arithmetic(op, left, right, node)
    default: return comparison(op === '==' ? '=' : op === '<>' ? '!=' : op, left, right, node)
  }
}

function bindAggregate(node: FunctionNode, scope: Scope, make: (args: Expression[]) => Aggregate): Expression {
  const name = node.funcName.toUpperCase()
  if (!scope.grouping) throw queryError(`${name} is an aggregate, and cannot be used here.`, node)
  const ofRows = { ...scope, grouping: undefined, numberings: undefined }
  const isStar = node.args[0].type === 'star' && name === 'COUNT'
  const args = isStar ? [literal(true, BOOLEAN, node)] : node.args.map(arg => bindExpression(arg, ofRows))
  const filter = node.filter && condition(bindExpression(node.filter, ofRows))
  if (args.every(({ columns }) => columns.length === 0) && args.some(({ signature }) => signature.includes('outer(c'))) {
    throw queryError(`${name} in a subquery has to take a column of that subquery.`, node)
  }
  const aggregate = node.distinct ? ofDistinct(make(args)) : make(args)
  const id = compose(node.distinct ? `${name} distinct` : name, node, filter ? [...args, filter] : args, undefined).signature
  scope.grouping.totals.set(id, { id, aggregate, filter, countsRows: isStar && !filter })
  return column(id, aggregate.type, node)
}

export function sortTerm({ direction, nulls }: SelectStatement['orderBy'][number], expression: Expression): SortTerm {
  return { expression, isDescending: direction === 'DESC', nullsFirst: nulls === 'FIRST' }
}

function bindRowNumber(node: NodeOf<'window'>, scope: Scope): Expression {
  if (!scope.numberings) throw queryError('ROW_NUMBER can be used only in the SELECT list and in ORDER BY.', node)
  const inner = { ...scope, numberings: undefined }
  const id = `row number ${node.positionStart}`
  const partition = node.partitionBy.map(part => bindExpression(part, inner))
  scope.numberings.set(id, { id, partition, order: node.orderBy.map(term => sortTerm(term, bindExpression(term.expr, inner))) })
  return column(id, COUNT, node)
}

function bindCase({ caseExpr, whenClauses, elseResult, ...span }: NodeOf<'case'>, scope: Scope): Expression {
  const subject = caseExpr && shared(bindExpression(caseExpr, scope))
  const tests = whenClauses.map(when => bindExpression(when.condition, scope)).map(test => subject ? comparison('=', subject, test, test.node) : test)
  const results = [...whenClauses.map(when => when.result), ...elseResult ? [elseResult] : []].map(result => bindExpression(result, scope))
  return choice(tests, results, span)
}

function bindNode(node: ExprNode, scope: Scope): Expression {
  const bind = (part: ExprNode): Expression => bindExpression(part, scope)
  switch (node.type) {
    case 'literal': return parsedLiteral(node.value, scope.query.text.slice(node.positionStart, node.positionEnd), node)
    case 'identifier': {
      const found = findName(node, scope)
      if (!found) throw unknownNameError(node, scope)
      return found
    }
    case 'unary':
      if (node.op === 'NOT') return not(bind(node.argument), node)
      return node.op === '-' ? negated(bind(node.argument), false) : nullTest(bind(node.argument), node.op, node)
    case 'binary': return bindBinary(node, scope)
    case 'function': {
      const aggregate = AGGREGATES.get(node.funcName.toUpperCase())
      if (aggregate) return bindAggregate(node, scope, aggregate)
      if (node.distinct) throw queryError('DISTINCT can be used only in an aggregate.', node)
      const args = node.args.map(bind)
      return scope.query.functions.bind(node, args) ?? builtIn(node, args, scope.query.now)
    }
    case 'window': return bindRowNumber(node, scope)
    case 'cast': return cast(bind(node.expr), node.toType)
    case 'case': return bindCase(node, scope)
    case 'in valuelist': return inList(bind(node.expr), node.values.map(bind), node)
    case 'in': case 'subquery': case 'exists': case 'not exists':
      return bindSubquery(node, scope, name => findName(name, { ...scope, aliases: [] }), node.type === 'in' ? bind(node.expr) : undefined)
    case 'interval': throw queryError('An INTERVAL can only be added to a date or a timestamp, or taken from one.', node)
    case 'star': throw queryError('* can be an argument only of COUNT.', node)
  }
}

/** After grouping, whatever says the same as a key is that key. */
export function bindExpression(node: ExprNode, scope: Scope): Expression {
  const bound = bindNode(node, scope)
  if (!bound.constant && scope.grouping?.keys.has(bound.signature)) return column(bound.signature, bound.type, node)
  return bound.constant ? bound : { ...bound, node: { ...bound.node, ...spanOf(node) } }
}

/** The parts of a condition that all have to be true. */
export function conjuncts(node: ExprNode | undefined): ExprNode[] {
  if (!node) return []
  return node.type === 'binary' && node.op === 'AND' ? [...conjuncts(node.left), ...conjuncts(node.right)] : [node]
}

export function bindConditions(node: ExprNode | undefined, scope: Scope): Expression[] {
  return conjuncts(node).map(part => condition(bindExpression(part, scope)))
}
