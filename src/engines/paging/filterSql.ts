// A negation is moved down to the tests, so that "unknown" may count as false throughout.
import type { Filter } from '../../table/contract.js'
import { exactText } from '../../values/formatValue.js'
import type { Database, SqlColumn } from '../dialect/database.js'
import { isWellFormed } from '../dialect/literals.js'

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>='

const NEGATED: Record<Comparison, Comparison> = { '=': '!=', '!=': '=', '<': '>=', '<=': '>', '>': '<=', '>=': '<' }
const ALWAYS = '1 = 1'
const NEVER = '1 = 0'

/** Nothing if any part is nothing. Halves are bracketed, because an engine limits how deep an expression may be. */
function allOrAny(parts: (string | undefined)[], word: 'AND' | 'OR'): string | undefined {
  if (parts.length <= 1) return parts.length === 1 ? parts[0] : word === 'AND' ? ALWAYS : NEVER
  const halves = [allOrAny(parts.slice(0, parts.length >> 1), word), allOrAny(parts.slice(parts.length >> 1), word)]
  return halves.includes(undefined) ? undefined : `(${halves.join(` ${word} `)})`
}

const isPresent = (column: SqlColumn): string => `${column.ordered} IS NOT NULL`

function compareWithNaN(column: SqlColumn, isNaN: string, op: Comparison): string {
  if (op === '>') return NEVER
  if (op === '<=') return isPresent(column)
  return op === '=' || op === '>=' ? isNaN : `NOT ${isNaN}`
}

function comparison(column: SqlColumn, op: Comparison, value: unknown): string | undefined {
  const { ordered, isNaN } = column
  if (isNaN && Number.isNaN(Number(value))) return compareWithNaN(column, isNaN, op)
  const literal = column.literal?.(value)
  if (!literal) return undefined
  const { sql, side } = literal
  if (side !== 0 && (op === '=' || op === '!=')) return op === '=' ? NEVER : isPresent(column)
  const nearest = side === 0 ? op : op.startsWith('<') ? side > 0 ? '<=' : '<' : side > 0 ? '>' : '>='
  const test = `${ordered} ${nearest} ${sql}`
  if (!isNaN) return test
  return op === '!=' || op.startsWith('>') ? `(${test} OR ${isNaN})` : `(${test} AND NOT ${isNaN})`
}

/** Holds where the column compares so with a value that is not null. */
export function compared(database: Database, column: SqlColumn, op: Comparison, value: unknown): string | undefined {
  const test = comparison(column, op, value)
  return test && database.definite(test)
}

function membership(database: Database, column: SqlColumn, values: unknown[], isNegated: boolean): string | undefined {
  const present = values.filter(value => value !== null && value !== undefined)
  if (isNegated && present.length < values.length) return NEVER
  // In ClickHouse a set tells 0 from -0, may not find NaN, and may take no decimal.
  if (column.type.kind === 'float' || column.type.kind === 'decimal' || present.length === 0) {
    return allOrAny(present.map(value => compared(database, column, isNegated ? '!=' : '=', value)), isNegated ? 'AND' : 'OR')
  }
  const literals = present.map(value => column.literal?.(value))
  if (literals.includes(undefined)) return undefined
  const list = literals.flatMap(literal => literal?.side === 0 ? literal.sql : [])
  if (list.length === 0) return isNegated ? isPresent(column) : NEVER
  return `(${isPresent(column)} AND ${database.definite(`${column.ordered} ${isNegated ? 'NOT IN' : 'IN'} (${list.join(', ')})`)})`
}

function containment(database: Database, column: SqlColumn, text: string, isNegated: boolean): string | undefined {
  if (text === '') return isNegated ? NEVER : isPresent(column)
  const test = isWellFormed(text) ? column.contains?.(text) : undefined
  return test && database.definite(isNegated ? `NOT (${test})` : test)
}

/** The SQL for a checked filter, or nothing if it could keep other rows than `filterDataFrame` does. */
export function filterSql(database: Database, columns: SqlColumn[], filter: Filter, isNegated = false): string | undefined {
  if ('not' in filter) return filterSql(database, columns, filter.not, !isNegated)
  if (!('column' in filter)) {
    const parts = 'and' in filter ? filter.and : filter.or
    return allOrAny(parts.map(part => filterSql(database, columns, part, isNegated)), 'and' in filter === isNegated ? 'OR' : 'AND')
  }
  const { op, value } = filter
  const column = columns.find(({ name }) => name === filter.column)
  // JSON has a null of its own, which SQL takes for a value.
  if (!column || column.type.kind === 'json') return undefined
  if (op === 'is null' || op === 'is not null') return (op === 'is null') === isNegated ? isPresent(column) : `${column.ordered} IS NULL`
  if (op === 'in') return membership(database, column, value as unknown[], isNegated)
  if (value === null) return NEVER
  if (op === 'contains') return containment(database, column, exactText(value), isNegated)
  return compared(database, column, isNegated ? NEGATED[op] : op, value)
}
