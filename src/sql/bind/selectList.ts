import type { ExprNode, SelectStatement } from 'squirreling'
import { column, type Expression } from '../expressions/expression.js'
import { matchName } from '../matchName.js'
import { queryError } from '../queryError.js'
import { bindExpression } from './bindExpression.js'
import { findColumn, findTable, unknownTableError } from './names.js'
import { isQuoted, type Scope, type SelectItem } from './scope.js'

/** One column of a result. It can be bound more than once, since GROUP BY needs it as it is before grouping. */
export interface Output { name: string, bind(scope: Scope): Expression }

function nameOf({ alias, expr, positionStart, positionEnd }: SelectItem, scope: Scope): string {
  if (alias !== undefined) return alias
  if (expr.type === 'identifier') return findColumn(expr, scope)?.name ?? expr.name
  return scope.query.text.slice(positionStart, positionEnd).replace(/\s+/g, ' ')
}

/** The list of a SELECT, with each `*` spelled out. */
export function outputsOf(select: SelectStatement, scope: Scope): Output[] {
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
export function outputIndex(node: ExprNode, outputs: readonly { name: string }[], { query, tables }: Scope): number | undefined {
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
