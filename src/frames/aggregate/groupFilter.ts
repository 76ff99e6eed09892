// From a row to its group, and from a group to its rows, as the kernel has them. `type` is that of the source's column.
import { Bins } from '../../columns/aggregate/bins.js'
import { bucketsOf, labelOf, ordinalOf } from '../../columns/aggregate/buckets.js'
import { hoursOf, isCyclic, PART_OF_HOURS, partLabel, partType, type DatePart } from '../../columns/aggregate/dateParts.js'
import { keyOfGroup } from '../../jobs/aggregate/request.js'
import type { Filter, Group } from '../../table/contract.js'
import type { ColumnType } from '../../values/columnType.js'
import { isTemporal } from '../../values/moment.js'

/** Hours that lead from the start of a part into the next. */
const HOURS_TO_NEXT = { year: 366 * 24, quarter: 92 * 24, month: 31 * 24, week: 7 * 24, day: 24, hour: 1 }

/** The key of the group that a value falls into. Compare keys by the one order. */
export function groupKeyOf(group: Group, value: unknown, type: ColumnType | undefined): unknown {
  const { by, ...input } = keyOfGroup(group, type)
  if (by === undefined) return value === 0 ? 0 : value ?? null
  const buckets = bucketsOf(by, input)
  return labelOf(buckets, ordinalOf(buckets, value))
}

function between(column: string, start: unknown, end: unknown): Filter {
  return Object.is(start, end) ? { column, op: '=', value: start } : { and: [{ column, op: '>=', value: start }, { column, op: '<', value: end }] }
}

function dateFilter(column: string, part: Exclude<DatePart, 'weekday' | 'hour of day'>, key: unknown, type: ColumnType | undefined): Filter {
  const source = isTemporal(type?.kind) ? type : undefined
  const keyType = partType(part, source)
  const hours = hoursOf(key, keyType) ?? NaN
  if (!Number.isFinite(hours)) return { column, op: '=', value: key }
  const next = PART_OF_HOURS[part](hours + HOURS_TO_NEXT[part])
  const [start, end] = [String(key), String(partLabel(next, keyType))]
  if (source) return between(column, start, end)
  // With no type, the column may hold dates and text, and text may have a space or no time at all.
  const dates = between(column, new Date(hours * 3600e3), new Date(next * (part === 'hour' ? 3600e3 : 86_400e3)))
  if (part !== 'hour') return { or: [dates, between(column, start, end)] }
  const [day, hour] = [start.slice(0, 10), start.slice(11, 13)]
  const texts = ['T', ' '].map(gap => between(column, `${day}${gap}${hour}:`, `${day}${gap}${hour};`))
  return { or: [dates, ...texts, ...hour === '00' ? [between(column, day, day)] : []] }
}

/** The filter that keeps exactly the rows of the group with this key. Nothing for a weekday or an hour of the day, which no filter can say. */
export function groupFilter(group: Group, key: unknown, type: ColumnType | undefined): Filter | undefined {
  const { column, by } = keyOfGroup(group, type)
  if (typeof by === 'string' && isCyclic(by)) return undefined
  if (key === null || key === undefined) return { column, op: 'is null' }
  if (by === undefined) return { column, op: '=', value: key }
  return typeof by === 'number' ? between(column, ...new Bins(by, type).bounds(key)) : dateFilter(column, by, key, type)
}
