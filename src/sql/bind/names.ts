import { shown } from '../../dataframe/checkFrame.js'
import { recordCell } from '../../dataframe/records.js'
import { isNested } from '../../values/formatValue.js'
import { column, mapped, type Expression } from '../expressions/expression.js'
import { familyOf } from '../expressions/types.js'
import { listNames, matchName } from '../matchName.js'
import { queryError, type Span } from '../queryError.js'
import { isQuoted, type Identifier, type NamedColumn, type Scope, type ScopeTable } from './scope.js'

export function onlyMatch<Item extends { name: string }>(items: readonly Item[], name: string, quoted: boolean, span: Span): Item | undefined {
  const matches = matchName(items, name, quoted)
  if (matches.length < 2) return matches.at(0)
  const isRepeated = matches[0].name === matches[1].name
  throw queryError(`${shown(name)} is ambiguous: ${isRepeated ? 'put the name of its table before it' : `it may be ${listNames(matches)}`}.`, span)
}

export function findTable({ tables }: Scope, name: string, span: Span): ScopeTable | undefined {
  return onlyMatch(tables, name, false, span)
}

/** The column that a name stands for, in this SELECT. */
export function findColumn(node: Identifier, scope: Scope): NamedColumn | undefined {
  const columns = node.prefix === undefined ? scope.tables.flatMap(table => table.columns) : findTable(scope, node.prefix, node)?.columns
  return onlyMatch(columns ?? [], node.name, isQuoted(node, scope.query), node)
}

/** `a.b`, where `a` is a column of objects. */
export function findField(node: Identifier, scope: Scope): Expression | undefined {
  const parent = node.prefix === undefined ? undefined : onlyMatch(scope.tables.flatMap(table => table.columns), node.prefix, false, node)
  if (!parent || (familyOf(parent.type) ?? 'object') !== 'object') return undefined
  const { kind, children } = parent.type ?? {}
  const field = kind === 'struct' && children
    ? onlyMatch(children, node.name, isQuoted(node, scope.query), node)
    : { name: node.name, type: kind === 'map' ? children?.at(-1)?.type : undefined }
  if (!field) throw queryError(`${shown(parent.name)} has no field named ${shown(node.name)}. Its fields are ${listNames(children ?? [])}.`, node)
  const read = (value: unknown): unknown => (value instanceof Map ? value.get(field.name) : isNested(value) ? recordCell(value, field.name) : null) ?? null
  return mapped(`field ${JSON.stringify(field.name)}`, read, column(parent.id, parent.type, node), field.type)
}

export function unknownNameError(node: Identifier, scope: Scope): Error {
  const table = node.prefix === undefined ? undefined : findTable(scope, node.prefix, node)
  if (node.prefix !== undefined && !table) return unknownTableError(node.prefix, scope, node)
  const columns = (table ? [table] : scope.tables).flatMap(({ columns }) => columns)
  return queryError(`There is no column named ${shown(node.name)}.${columns.length > 0 ? ` The columns are ${listNames(columns)}.` : ''}`, node)
}

export function unknownTableError(name: string, { tables }: Scope, span: Span): Error {
  return queryError(`There is no table named ${shown(name)} here. FROM has ${listNames(tables) || 'none before this point'}.`, span)
}
