// A GROUP BY with the kernel's answers. Where an engine cannot give those, there is no answer, and the kernel reads the rows.
import { toError } from '../../async/errors.js'
import { isPauseDue, pause } from '../../async/pause.js'
import { between } from '../../columns/aggregate/quantiles.js'
import type { Aggregate } from '../../table/contract.js'
import { DECIMAL_SYNTAX, decimalText } from '../../values/decimal.js'
import { scaledOf } from '../../values/order.js'
import type { Database, Grouping, Selected, SqlColumn } from '../dialect/database.js'
import { selected, selectedDoubles } from '../dialect/grouping.js'
import type { GroupsRequest } from '../engine.js'
import { doubleSql, groupKeySql } from './groupKeySql.js'
import { columnNamed } from './pageSql.js'

/** The kernel has no such limits. */
const TOO_LARGE = /overflow|underflow|out of range/i

/** Null for a group with no values, where an engine may give 0. */
function ofValues<Value>(column: SqlColumn, inner: Selected<Value>, finish: (value: Value, count: number) => unknown): Selected {
  return {
    terms: [`count(${column.ordered})`, ...inner.terms],
    read([count, ...raws]) {
      if (Number(count) === 0) return null
      const value = inner.read(raws)
      return value === undefined ? undefined : finish(value, Number(count))
    },
  }
}

function sumSql(grouping: Grouping, column: SqlColumn, isMean: boolean): Selected {
  const { kind, scale } = column.type
  if (kind === 'float') {
    const value = grouping.asDouble(column)
    const sums = selectedDoubles(grouping.double, `sum(${value})`, ...grouping.compensatedSum ? [grouping.compensatedSum(value)] : [])
    // Compensation makes NaN of an infinity.
    return ofValues(column, sums, ([plain, compensated = plain], count) => ((Number.isFinite(compensated) ? compensated : plain) + 0) / (isMean ? count : 1))
  }
  return ofValues(column, grouping.exactSum(column), (text, count) => {
    if (!DECIMAL_SYNTAX.test(text)) return isMean ? Number(text) : text
    const { digits, exponent } = scaledOf(text)
    if (isMean) return Number(digits) / (count * Number(`1e${-exponent}`))
    return kind === 'integer' ? digits : decimalText(digits, scale === undefined ? -exponent : Math.max(0, scale))
  })
}

function medianSql(grouping: Grouping, column: SqlColumn): Selected {
  const divisor = Number(`1e${Math.min(Math.max(column.type.scale ?? 0, 0), 22)}`)
  const value = grouping.asDouble(column)
  const middles = grouping.middles(divisor === 1 ? value : `round(${value} * ${doubleSql(grouping, divisor)})`)
  return ofValues(column, middles, ([low, high]) => between(low, high, 0.5) / divisor)
}

function aggregateSql(grouping: Grouping, columns: SqlColumn[], { op, column: name }: Aggregate): Selected | undefined {
  if (name === undefined) return selected('count(*)', Number)
  const column = columnNamed(columns, name)
  const { type, ordered } = column
  // JSON has a null of its own, and many texts for one value.
  if (JSON.stringify(type).includes('"kind":"json"')) return undefined
  switch (op) {
    case 'count': return selected(`count(${ordered})`, Number)
    case 'distinct': return selected(grouping.countDistinct(type.kind === 'float' ? grouping.asDouble(column) : ordered, type.kind === 'float'), Number)
    case 'sum': case 'avg': return sumSql(grouping, column, op === 'avg')
    case 'median': return medianSql(grouping, column)
    // The order of nested values is the engine's own.
    default: return type.children ? undefined : ofValues(column, grouping.extreme(column, op), value => value)
  }
}

/** `EngineRows.groups` for the rows of `from`, which may end in a WHERE. */
export async function readGroups(database: Database, columns: SqlColumn[], from: string, request: GroupsRequest): Promise<unknown[][] | undefined> {
  const { grouping } = database
  const { groupBy, aggregates, limit, signal } = request
  const keys = groupBy.map(group => typeof group === 'string'
    ? groupKeySql(grouping, columnNamed(columns, group), undefined)
    : groupKeySql(grouping, columnNamed(columns, group.column), group.by))
  const parts = [...keys, ...aggregates.map(aggregate => aggregateSql(grouping, columns, aggregate))]
  if (!parts.every(part => part !== undefined)) return undefined
  const terms = [...new Set(parts.flatMap(({ terms }) => terms))]
  const places = parts.map(part => part.terms.map(term => terms.indexOf(term)))
  const grouped = keys.length > 0 ? ` GROUP BY ${[...new Set(keys.map(key => key?.groupBy))].join(', ')} LIMIT ${limit}` : ''
  const select = terms.map((term, index) => `${term} AS hightable_${index}`).join(', ')
  const rows = await database.run(`SELECT ${select} FROM ${from}${grouped}`, signal).catch((error: unknown) => {
    if (!TOO_LARGE.test(toError(error).message)) throw error
  })
  // An old ClickHouse gives no row for the total of none.
  if (!rows || rows.length === 0 && keys.length === 0) return undefined
  const values = parts.map(() => new Array<unknown>(rows.length))
  for (const [row, raws] of rows.entries()) {
    if (row % 16 === 0 && isPauseDue()) await pause(signal)
    for (const [index, part] of parts.entries()) {
      if ((values[index][row] = part.read(places[index].map(place => raws[place]))) === undefined) return undefined
    }
  }
  return values
}
