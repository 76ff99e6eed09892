// From a number of a summary to the rows behind it.
import { computedDataFrame, filterDataFrame, formatValue, type DataFrame, type Filter } from 'hightable'
import { added, decimalOf, decimalText } from '../ui/decimals.js'
import { closing } from '../workspace/reading.js'
import { columnOf, type GroupKey } from './summary.js'

const MONTHS = { year: 12, quarter: 3, month: 1 }
const HOURS = { week: 168, day: 24, hour: 1 }

/** A timestamp with no zone counts as UTC. */
function dateOf(value: unknown): Date {
  const text = formatValue(value)
  return new Date(text.includes('T') && !text.endsWith('Z') ? `${text}Z` : text)
}

/** Where the bucket or bin that begins at this key ends. Nothing where it is one value, such as an infinity. */
function endOf(key: unknown, by: number | keyof typeof MONTHS | keyof typeof HOURS): string | undefined {
  if (typeof by === 'number') {
    const [start, width] = [decimalOf(key), decimalOf(by)]
    // Far from 0, floats are coarser than the bins.
    return start && width && !(typeof key === 'number' && Math.abs(key / by) >= 2 ** 50) ? decimalText(added(start, width)) : undefined
  }
  const date = dateOf(key)
  if (by === 'year' || by === 'quarter' || by === 'month') date.setUTCMonth(date.getUTCMonth() + MONTHS[by])
  else date.setUTCHours(date.getUTCHours() + HOURS[by])
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().replace(by === 'hour' ? '.000Z' : /T.*/, '')
}

/** A weekday or an hour of the day comes round again, so its filter is on a column that holds that part: one with the name `partColumn`. */
export function keyFilter({ group, key }: GroupKey, partColumn: string): Filter {
  const by = typeof group === 'string' ? undefined : group.by
  const isCyclic = by === 'weekday' || by === 'hour of day'
  const column = isCyclic ? partColumn : columnOf(group)
  if (key === null || key === undefined) return { column, op: 'is null' }
  const end = by === undefined || isCyclic ? undefined : endOf(key, by)
  return end === undefined ? { column, op: '=', value: key } : { and: [{ column, op: '>=', value: key }, { column, op: '<', value: end }] }
}

function partOf(value: unknown, by: 'weekday' | 'hour of day'): number | null {
  const date = dateOf(value)
  if (value === null || Number.isNaN(date.getTime())) return null
  return by === 'weekday' ? (date.getUTCDay() + 6) % 7 + 1 : date.getUTCHours()
}

/** The rows that have all these keys, read to their end. It may have more columns than `data`, and is closed when `signal` aborts. */
export async function groupRows(data: DataFrame, keys: GroupKey[], signal: AbortSignal): Promise<DataFrame> {
  // Longer than any name that is there.
  const prefix = '_'.repeat(data.header.reduce((most, name) => Math.max(most, name.length), 0))
  const parts = keys.flatMap(({ group }, at) => {
    if (typeof group === 'string' || group.by !== 'weekday' && group.by !== 'hour of day') return []
    const { column, by } = group
    return [[`${prefix}${at}`, { from: [column], value: (record: Record<string, unknown>) => partOf(record[column], by) }] as const]
  })
  const source = parts.length > 0 ? closing(computedDataFrame(data, Object.fromEntries(parts)), signal) : data
  const rows = closing(filterDataFrame(source, { and: keys.map((key, at) => keyFilter(key, `${prefix}${at}`)) }), signal)
  await rows.finish()
  return rows
}
