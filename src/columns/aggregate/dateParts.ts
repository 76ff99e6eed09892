// Each part of a date is worked out from whole hours since 1970, in UTC, and is a number until it is shown.
import type { ColumnType } from '../../values/columnType.js'
import { DAYS_PER_ERA, NANOS_PER_UNIT, parseMoment } from '../../values/moment.js'
import { dateText, timestampText } from '../../values/momentText.js'
import type { NumberArray } from '../batch.js'
import { doubleReader } from '../batchKeys.js'

export const DATE_PARTS = ['year', 'quarter', 'month', 'week', 'day', 'hour', 'weekday', 'hour of day'] as const
export type DatePart = typeof DATE_PARTS[number]

const NANOS_PER_HOUR = 3600e9
/** From the first of March of the year 0 to 1970. A year that begins in March has its leap day last. */
const DAYS_BEFORE_1970 = 719_468

const modulo = (value: number, divisor: number): number => value - Math.floor(value / divisor) * divisor
const daysBeforeYear = (year: number): number => 365 * year + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400)

/** The first day of the stretch of 1, 3 or 12 months that a day lies in. */
function firstDay(days: number, months: number): number {
  const day = days + DAYS_BEFORE_1970
  let year = Math.floor(day * 400 / DAYS_PER_ERA)
  if (daysBeforeYear(year + 1) <= day) year++
  const sinceMarch = 12 * year + Math.floor((5 * (day - daysBeforeYear(year)) + 2) / 153)
  const first = sinceMarch - modulo(sinceMarch + 2, months)
  return daysBeforeYear(Math.floor(first / 12)) + Math.floor((153 * modulo(first, 12) + 2) / 5) - DAYS_BEFORE_1970
}

/** Days since 1970, hours since 1970, or the number that is shown. Weeks begin on Monday, which is weekday 1. */
export const PART_OF_HOURS: Record<DatePart, (hours: number) => number> = {
  year: hours => firstDay(Math.floor(hours / 24), 12),
  quarter: hours => firstDay(Math.floor(hours / 24), 3),
  month: hours => firstDay(Math.floor(hours / 24), 1),
  week: hours => Math.floor((hours + 72) / 168) * 7 - 3,
  day: hours => Math.floor(hours / 24),
  hour: hours => hours,
  weekday: hours => modulo(Math.floor(hours / 24) + 3, 7) + 1,
  'hour of day': hours => modulo(hours, 24),
}

/** Whether the part comes round again, and so is no stretch of time. */
export function isCyclic(part: DatePart): part is 'weekday' | 'hour of day' {
  return part === 'weekday' || part === 'hour of day'
}

export function partType(part: DatePart, source: ColumnType | undefined): ColumnType {
  if (isCyclic(part)) return { kind: 'integer', bits: 32, signed: true }
  return part === 'hour' ? { kind: 'timestamp', unit: 'ms', utc: source?.kind === 'timestamp' && source.utc === true } : { kind: 'date' }
}

/** A result of `PART_OF_HOURS` as a value of the part's type. */
export function partLabel(part: number, { kind, utc = false }: ColumnType): unknown {
  if (kind === 'integer') return part
  if (!Number.isFinite(part)) return part < 0 ? '-infinity' : 'infinity'
  return kind === 'date' ? dateText(part) : timestampText(BigInt(part) * 3600n, 's', utc)
}

/** In a column with no type, text counts as it is written, whatever zone it names. A filter compares it so too. */
const WRITTEN = /^\d{4}-\d\d-\d\d(?:$|[T ]\d\d:\d\d)/

/** Nothing for what is no date. */
export function hoursOf(value: unknown, type: ColumnType | undefined): number | undefined {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : Math.floor(value.getTime() / 3600e3)
  if (typeof value !== 'string') return undefined
  const moment = type ? parseMoment(value, type.kind) : parseMoment(WRITTEN.exec(value)?.[0] ?? '', 'timestamp')
  return moment && moment.days * 24 + Math.floor(moment.nanos / NANOS_PER_HOUR)
}

/** `hoursOf` for the slots of a flat batch. */
export function hourReader(data: NumberArray, { kind, unit = 'ms' }: ColumnType): (index: number) => number {
  const read = doubleReader(data)
  if (kind === 'date') return index => read(index) * 24
  const perHour = NANOS_PER_HOUR / Number(NANOS_PER_UNIT[unit])
  return index => {
    const count = read(index)
    const hours = Math.floor(count / perHour)
    // A double is within 2,048 of any 64-bit count.
    if (Math.abs(count) < 2 ** 52 || count - hours * perHour > 4096 && (hours + 1) * perHour - count > 4096) return hours
    const [exact, divisor] = [BigInt(data[index]), BigInt(perHour)]
    return Number(exact / divisor) - (exact % divisor < 0n ? 1 : 0)
  }
}
