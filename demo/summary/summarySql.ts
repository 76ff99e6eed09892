// A summary as a query that gives the same numbers, on either engine.
import { formatValue, type Aggregate, type ColumnType, type DataFrame, type Filter, type Group } from 'hightable'
import { decimalOf } from '../ui/decimals.js'
import { dayAfter, isNumberType, typeOf } from '../workspace/filters.js'
import type { EngineName } from '../workspace/link.js'
import { keyFilter } from './groupRows.js'
import { columnOf, type NumberColumn, type Summary } from './summary.js'

export interface SqlSource {
  /** A table's name, or a query. */
  from: { table: string } | { query: string }
  columns: Pick<DataFrame, 'columnTypes'>
  filter: Filter | null
  engine: EngineName
}

const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`
const quoted = (text: string): string => `'${text.replaceAll('\'', '\'\'')}'`

function literal(value: unknown, type: ColumnType | undefined, { engine }: SqlSource): string {
  if (typeof value === 'object' && !(value instanceof Date)) throw new Error('Bytes, lists and objects cannot be written in a query.')
  const text = formatValue(value, type).replace(/^(.*)T24:00$/, (_, day: string) => dayAfter(day, 1))
  const isNumber = decimalOf(text) !== undefined && (typeof value !== 'string' || isNumberType(type))
  // The built-in engine would round a long number to a double, and reads a text as the column's type.
  return typeof value === 'boolean' || isNumber && (engine === 'duckdb' || text.length <= 15 || !isNumberType(type)) ? text : quoted(text)
}

/** `operand` stands for the column, where the filter is on a part of it. */
function conditionSql(filter: Filter, source: SqlSource, operand?: string): string {
  if ('not' in filter) return `NOT (${conditionSql(filter.not, source)})`
  if (!('column' in filter)) {
    const parts = ('and' in filter ? filter.and : filter.or).map(part => 'or' in part ? `(${conditionSql(part, source)})` : conditionSql(part, source))
    return parts.join('and' in filter ? ' AND ' : ' OR ')
  }
  const { column, op, value } = filter
  const type = operand ? undefined : typeOf(source.columns, column)
  const name = operand ?? identifier(column)
  switch (op) {
    case 'is null': case 'is not null': return `${name} ${op.toUpperCase()}`
    case 'contains': return `INSTR(LOWER(CAST(${name} AS TEXT)), ${quoted(String(value).toLowerCase())}) > 0`
    case 'in': return `${name} IN (${(value as unknown[]).map(item => literal(item, type, source)).join(', ')})`
    default: return `${name} ${op} ${literal(value, type, source)}`
  }
}

/** In doubles, 0.3 / 0.1 is less than 3, so a bin that is found by division is checked against its edges. */
function binSql(name: string, type: ColumnType | undefined, width: number): string {
  const { digits, scale } = decimalOf(width) ?? { digits: 1n, scale: 0 }
  if (scale === 0) return type?.kind === 'integer' && type.bits === 64 ? `${name} - (${name} % ${digits} + ${digits}) % ${digits}` : `FLOOR(${name} / ${digits}) * ${digits}`
  const value = type?.kind === 'float' && type.bits !== 64 ? `CAST(CAST(${name} AS TEXT) AS DOUBLE)` : `CAST(${name} AS DOUBLE)`
  const edge = (step: string): string => `(FLOOR(${value} / ${width})${step}) * ${digits} / ${10n ** BigInt(scale)}`
  return `CASE WHEN ${value} < ${edge('')} THEN ${edge(' - 1')}\n    WHEN ${value} >= ${edge(' + 1')} THEN ${edge(' + 1')}\n    ELSE ${edge('')} END`
}

function groupSql(group: Group, source: SqlSource): string {
  const name = identifier(columnOf(group))
  if (typeof group === 'string') return name
  const type = typeOf(source.columns, group.column)
  // Without its extensions, DuckDB has no parts of a timestamp in UTC.
  const moment = source.engine === 'duckdb' && type?.utc ? `CAST(${name} AS TIMESTAMP)` : name
  switch (group.by) {
    case 'weekday': return `(EXTRACT(DOW FROM ${moment}) + 6) % 7 + 1`
    case 'hour of day': return `EXTRACT(HOUR FROM ${moment})`
    default: return typeof group.by === 'number' ? binSql(name, type, group.by) : `DATE_TRUNC('${group.by}', ${moment})`
  }
}

function aggregateSql({ op, column }: Aggregate): string {
  const name = column === undefined ? '*' : identifier(column)
  // DuckDB would round a median to the scale of a decimal.
  return op === 'distinct' ? `COUNT(DISTINCT ${name})` : `${op.toUpperCase()}(${op === 'median' ? `CAST(${name} AS DOUBLE)` : name})`
}

function numberSql({ aggregate, within }: NumberColumn, source: SqlSource): string {
  if (!within) return aggregateSql(aggregate)
  const { group } = within
  const isCyclic = typeof group !== 'string' && (group.by === 'weekday' || group.by === 'hour of day')
  return `${aggregateSql(aggregate)} FILTER (WHERE ${conditionSql(keyFilter(within, ''), source, isCyclic ? groupSql(group, source) : undefined)})`
}

/** The last row is the totals, and a last column tells it from a group of nulls. */
export function summarySql({ choice: { rows }, frame: { header }, numbers }: Summary, source: SqlSource): string {
  const { from, filter } = source
  const start = 'query' in from ? `WITH "result" AS (\n${from.query.replace(/[\s;]+$/, '')}\n)\n` : ''
  const tail = `FROM ${identifier('table' in from ? from.table : 'result')}${filter ? `\nWHERE ${conditionSql(filter, source)}` : ''}`
  const select = (terms: string[]): string => `SELECT\n  ${terms.join(',\n  ')}\n${tail}`
  const terms = [...rows.map(group => groupSql(group, source)), ...numbers.map(number => numberSql(number, source))]
  const named = terms.map((term, at) => term === identifier(header[at]) ? term : `${term} AS ${identifier(header[at])}`)
  if (rows.length === 0) return start + select(named)
  const flag = identifier(header.some(name => name.toLowerCase() === 'is total') ? 'is the total row' : 'is total')
  return [
    `${start}${select([...named, `FALSE AS ${flag}`])}`,
    `GROUP BY ${rows.map((_, at) => at + 1).join(', ')}`,
    'UNION ALL',
    select([...rows.map(() => 'NULL'), ...terms.slice(rows.length), 'TRUE']),
    `ORDER BY ${[flag, ...header.slice(0, rows.length).map(identifier)].join(', ')}`,
  ].join('\n')
}
