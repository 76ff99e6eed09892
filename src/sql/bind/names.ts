import { shown } from '../../table/checkFrame.js'
import { recordCell } from '../../table/sources/objectTable.js'
import { isNested } from '../../values/formatValue.js'
import { column, mapped, type Expression } from '../expressions/expression.js'
import { familyOf } from '../expressions/types.js'
import { listNames, matchName } from '../matchName.js'
import { joinedName, writtenParts } from '../parse/dottedName.js'
import { queryError, type Span } from '../queryError.js'
import { isQuoted, type Identifier, type NamedColumn, type Scope, type ScopeTable } from './scope.js'

function onlyMatch<Item extends { name: string }>(items: readonly Item[], name: string, quoted: boolean, span: Span): Item | undefined {
  const matches = matchName(items, name, quoted)
  if (matches.length < 2) return matches.at(0)
  const isRepeated = matches[0].name === matches[1].name
  throw queryError(`${shown(name)} is ambiguous: ${isRepeated ? 'put the name of its table before it' : `it may be ${listNames(matches)}`}.`, span)
}

function mayHaveFields({ type }: Pick<NamedColumn, 'type'>): boolean {
  return (familyOf(type) ?? 'object') === 'object'
}

export function findTable({ tables }: Scope, name: string, span: Span): ScopeTable | undefined {
  const named = onlyMatch(tables, name, false, span)
  if (named) return named
  const matches = matchName(tables.flatMap(table => table.shortName === undefined ? [] : [{ name: table.shortName, table }]), name).map(({ table }) => table)
  if (matches.length === 0 || matchName(tables.flatMap(table => table.columns), name).some(mayHaveFields)) return undefined
  if (matches.length > 1) throw queryError(`${shown(name)} is ambiguous: it may be ${listNames(matches)}. Give one of them an alias.`, span)
  return matches[0]
}

/** The column that a name stands for, in this SELECT. */
export function findColumn(node: Identifier, scope: Scope): NamedColumn | undefined {
  const columns = node.prefix === undefined ? scope.tables.flatMap(table => table.columns) : findTable(scope, node.prefix, node)?.columns
  return onlyMatch(columns ?? [], node.name, isQuoted(node, scope.query), node)
}

/** What stands before the last dot, if that has dots of its own. */
function dottedOwner(node: Identifier, { query }: Scope): Identifier | undefined {
  const parts = node.prefix?.includes('.') ? writtenParts(query.text, node).slice(0, -1) : []
  const last = parts.pop()
  return last && parts.length > 0 ? { ...node, prefix: joinedName(parts), name: last.name, positionEnd: last.positionEnd } : undefined
}

/** The column or the field that stands before the last dot. */
function findOwner(node: Identifier, scope: Scope): Expression | undefined {
  if (node.prefix === undefined) return undefined
  const owner = dottedOwner(node, scope)
  const found = owner ? findColumn(owner, scope) : onlyMatch(scope.tables.flatMap(table => table.columns), node.prefix, false, node)
  return found ? column(found.id, found.type, node) : owner && findField(owner, scope)
}

/** `a.b`, where `a` is a column of objects, or a field of one. */
export function findField(node: Identifier, scope: Scope): Expression | undefined {
  const parent = findOwner(node, scope)
  if (!parent || !mayHaveFields(parent)) return undefined
  const { kind, children } = parent.type ?? {}
  const field = kind === 'struct' && children
    ? onlyMatch(children, node.name, isQuoted(node, scope.query), node)
    : { name: node.name, type: kind === 'map' ? children?.at(-1)?.type : undefined }
  if (!field) throw queryError(`${shown(node.prefix)} has no field named ${shown(node.name)}. Its fields are ${listNames(children ?? [])}.`, node)
  const read = (value: unknown): unknown => (value instanceof Map ? value.get(field.name) : isNested(value) ? recordCell(value, field.name) : null) ?? null
  return mapped(`field ${JSON.stringify(field.name)}`, read, parent, field.type)
}

export function unknownNameError(node: Identifier, scope: Scope): Error {
  const table = node.prefix === undefined ? undefined : findTable(scope, node.prefix, node)
  if (node.prefix !== undefined && !table) {
    if (findOwner(node, scope)) return queryError(`${shown(node.prefix)} has no fields.`, node)
    const owner = dottedOwner(node, scope)
    return owner ? unknownNameError(owner, scope) : unknownTableError(node.prefix, scope, node)
  }
  const columns = (table ? [table] : scope.tables).flatMap(({ columns }) => columns)
  return queryError(`There is no column named ${shown(node.name)}.${columns.length > 0 ? ` The columns are ${listNames(columns)}.` : ''}`, node)
}

export function unknownTableError(name: string, { tables }: Scope, span: Span): Error {
  return queryError(`There is no table named ${shown(name)} here. FROM has ${listNames(tables) || 'none before this point'}.`, span)
}
