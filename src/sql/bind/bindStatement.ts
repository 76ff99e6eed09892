// Turns squirreling's parse into relations: every name resolved, every type known, and nothing run yet.
import type { ExprNode, SelectStatement, SetOperationStatement, Statement } from 'squirreling'
import { column, type Expression } from '../expressions/expression.js'
import { unify } from '../expressions/unify.js'
import { matchName } from '../matchName.js'
import { narrowed } from '../plan/pushDown.js'
import { queryError } from '../queryError.js'
import { combined, distinct } from '../run/combined.js'
import { grouped } from '../run/grouped.js'
import { extended } from '../run/relation.js'
import { numbered, type Numbering } from '../run/sorted.js'
import { bindConditions, bindExpression, sortTerm } from './bindExpression.js'
import { bindFrom } from './bindFrom.js'
import { findColumn, findTable, unknownTableError } from './names.js'
import { isQuoted, newId, type Context, type Result, type Scope, type SelectItem } from './scope.js'

/** One column of a result. It can be bound more than once, since GROUP BY needs it as it is before grouping. */
interface Output { name: string, bind(scope: Scope): Expression }

function nameOf({ alias, expr, positionStart, positionEnd }: SelectItem, scope: Scope): string {
  if (alias !== undefined) return alias
  if (expr.type === 'identifier') return findColumn(expr, scope)?.name ?? expr.name
  return scope.query.text.slice(positionStart, positionEnd).replace(/\s+/g, ' ')
}

/** The list of a SELECT, with each `*` spelled out. */
function outputsOf(select: SelectStatement, scope: Scope): Output[] {
  return select.columns.flatMap((item): Output[] => {
    if (item.type === 'derived') {
      const aliases = scope.aliases.slice(0, scope.aliases.indexOf(item))
      return [{ name: nameOf(item, scope), bind: given => bindExpression(item.expr, { ...given, aliases }) }]
    }
    const table = item.table === undefined ? undefined : findTable(scope, item.table, item)
    if (item.table !== undefined && !table) throw unknownTableError(item.table, scope, item)
    return (table ? [table] : scope.tables).flatMap(({ columns }) => columns.map(({ name, id, type }) => ({ name, bind: () => column(id, type, item) })))
  })
}

/** The index of the output that a term of ORDER BY or GROUP BY stands for, by its number or its name. */
function outputIndex(node: ExprNode, outputs: readonly { name: string }[], { query, tables }: Scope): number | undefined {
  if (node.type === 'identifier' && node.prefix === undefined) {
    // A column of exactly that name goes before an output that differs in case.
    const isExact = isQuoted(node, query) || tables.some(({ columns }) => columns.some(({ name }) => name === node.name))
    const found = matchName(outputs, node.name, isExact).at(0)
    return found && outputs.indexOf(found)
  }
  if (node.type !== 'literal' || typeof node.value !== 'bigint') return undefined
  if (node.value < 1 || node.value > outputs.length) throw queryError(`There is no column number ${node.value}: the result has ${outputs.length}.`, node)
  return Number(node.value) - 1
}

function groupKeys({ groupBy }: SelectStatement, outputs: Output[], scope: Scope): Map<string, Expression> {
  const keys = groupBy.map(node => {
    const index = node.type === 'identifier' && findColumn(node, scope) ? undefined : outputIndex(node, outputs, scope)
    return index === undefined ? bindExpression(node, scope) : outputs[index].bind(scope)
  })
  return new Map(keys.map(key => [key.signature, key]))
}

/** squirreling would take such a column's value from the first row of the group. */
function checkGrouped(expressions: Expression[], ...available: Map<string, unknown>[]): void {
  const stray = expressions.flatMap(({ columns }) => columns).find(({ id }) => !available.some(ids => ids.has(id)))
  if (stray) throw queryError('This column has to be in GROUP BY, or inside an aggregate such as MIN.', stray.span)
}

function bindSelect(select: SelectStatement, context: Context): Result {
  const { query } = context
  const from = bindFrom(select, context)
  const ofRows: Scope = { ...context, tables: from.tables, aliases: select.columns.filter(item => item.type === 'derived') }
  const outputs = outputsOf(select, ofRows)
  let relation = from.where(bindConditions(select.where, ofRows))

  const grouping: Scope['grouping'] = { keys: groupKeys(select, outputs, ofRows), totals: new Map() }
  const numberings = new Map<string, Numbering>()
  const values = outputs.map(output => output.bind({ ...ofRows, grouping, numberings }))
  const isGrouped = grouping.keys.size + grouping.totals.size > 0 || select.having !== undefined
  const later: Scope = { ...ofRows, grouping, isAfterGrouping: isGrouped }
  const having = bindConditions(select.having, later)
  const order = select.orderBy.map(term => {
    const index = outputIndex(term.expr, outputs, ofRows)
    return sortTerm(term, index === undefined ? bindExpression(term.expr, { ...later, numberings }) : values[index])
  })

  const windowKeys = [...numberings.values()].flatMap(({ partition, order }) => [...partition, ...order.map(term => term.expression)])
  if (isGrouped || grouping.totals.size > 0) {
    checkGrouped([...values, ...having, ...order.map(term => term.expression), ...windowKeys], grouping.keys, grouping.totals, numberings)
    relation = narrowed(grouped(relation, [...grouping.keys.values()], [...grouping.totals.values()]), { conditions: having })
  }
  for (const numbering of numberings.values()) relation = numbered(relation, numbering)
  if (select.distinct) relation = distinct(relation, values)
  relation = narrowed(relation, { order, offset: select.offset ?? 0, limit: select.limit ?? Infinity })
  query.readsAll ||= isGrouped || order.length + windowKeys.length > 0

  const ids = values.map(value => value.isColumn && !isGrouped && !numberings.has(value.signature) ? value.signature : newId(query))
  return {
    relation: extended(relation, new Map(values.flatMap((value, index) => ids[index] === value.signature ? [] : [[ids[index], value] as const]))),
    columns: outputs.map(({ name }, index) => ({ name, id: ids[index], type: values[index].type })),
  }
}

/** The columns pair up by position, and take their names from the left. */
function bindCompound(node: SetOperationStatement, context: Context): Result {
  const { query } = context
  const sides = [node.left, node.right].map(side => bindStatement(side, context))
  const [{ length }, { length: rightLength }] = sides.map(side => side.columns)
  if (length !== rightLength) throw queryError(`Both sides of ${node.operator} need the same number of columns, not ${length} and ${rightLength}.`, node.right)
  const pairs = sides[0].columns.map((_, index) => unify(sides.map(({ columns }) => column(columns[index].id, columns[index].type, node.right)), node.right))
  const columns = sides[0].columns.map(({ name }, index) => ({ name, id: newId(query), type: pairs[index].type }))
  const [left, right] = sides.map(({ relation }, side) => extended(relation, new Map(columns.map(({ id }, index) => [id, pairs[index].parts[side]]))))
  const values = columns.map(({ id, type }) => column(id, type, node))
  const scope = { ...context, tables: [{ name: '', columns }], aliases: [] }
  const order = node.orderBy.map(term => {
    const index = outputIndex(term.expr, columns, scope)
    return sortTerm(term, index === undefined ? bindExpression(term.expr, scope) : values[index])
  })
  query.readsAll ||= node.operator !== 'UNION' || order.length > 0
  return { columns, relation: narrowed(combined(node, left, right, values), { order, offset: node.offset ?? 0, limit: node.limit ?? Infinity }) }
}

export function bindStatement(statement: Statement, context: Context): Result {
  if (statement.type === 'select') return bindSelect(statement, context)
  if (statement.type === 'compound') return bindCompound(statement, context)
  let inner = context
  for (const { name, query } of statement.ctes) inner = { ...inner, ctes: new Map(inner.ctes).set(name.toLowerCase(), { statement: query, context: inner }) }
  return bindStatement(statement.query, inner)
}
