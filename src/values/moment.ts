import type { ColumnKind, TimeUnit } from './columnType.js'

/** A point in time since 1970, a time of day or a duration. Both parts are whole, and `nanos` is less than a day and not negative. */
export interface Moment { days: number, nanos: number }

export const NANOS_PER_DAY = 86_400e9
export const MILLIS_PER_DAY = 86_400_000
export const NANOS_PER_UNIT: Record<TimeUnit, bigint> = { s: 1_000_000_000n, ms: 1_000_000n, us: 1000n, ns: 1n }
/** The Gregorian calendar repeats every 400 years. */
export const DAYS_PER_ERA = 146_097

const DATE = /^([+-]?\d{4,12})-(\d\d)-(\d\d)(?:[T ](.+))?$/
const CLOCK = /^(-?)(\d{2,9}):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9})0*)?)? ?(?:Z|([+-])(\d\d)(?::?([0-5]\d))?)?$/
export const DURATION = /^(-?)P(?=.)(?:(-?\d+)Y)?(?:(-?\d+)M)?(?:(-?\d+)W)?(?:(-?\d+)D)?(?:T(?=.)(?:(-?\d+)H)?(?:(-?\d+)M)?(?:(-?)(\d+)(?:\.(\d{1,9}))?S)?)?$/

/** The parts may be negative, and may be more than a day. */
export function carriedMoment(days: number, seconds: number, nanos: number): Moment {
  const rest = seconds % 86_400 * 1e9 + nanos
  const carry = Math.floor(rest / NANOS_PER_DAY)
  return { days: days + Math.trunc(seconds / 86_400) + carry, nanos: rest - carry * NANOS_PER_DAY }
}

export function dateMoment(date: Date): Moment {
  const millis = date.getTime()
  return carriedMoment(0, Math.trunc(millis / 1000), millis % 1000 * 1e6)
}

/** Nanoseconds since 1970, or since midnight. The moment has to be finite. */
export function momentNanos({ days, nanos }: Moment): bigint {
  return BigInt(days) * 86_400_000_000_000n + BigInt(nanos)
}

/** Days since 1970, or `undefined` if the calendar has no such day. `month` counts from 1. */
export function calendarDays(year: number, month: number, day: number): number | undefined {
  // Date ends at year 275760, and takes years below 100 for the 1900s, so it only sees the era that began in 2000.
  const eras = Math.floor(year / 400) - 5
  const millis = Date.UTC(year - eras * 400, month - 1, day)
  if (month < 1 || month > 12 || day < 1 || day > 28 && millis >= Date.UTC(year - eras * 400, month, 1)) return undefined
  return millis / MILLIS_PER_DAY + eras * DAYS_PER_ERA
}

function parseClock(text: string, days: number): Moment | undefined {
  const match = CLOCK.exec(text)
  if (!match) return undefined
  const [, minus, hours, minutes, seconds = '0', fraction = '', zoneSign, zoneHours = '0', zoneMinutes = '0'] = match
  const sign = minus ? -1 : 1
  const zone = (zoneSign === '-' ? -60 : 60) * (Number(zoneHours) * 60 + Number(zoneMinutes))
  return carriedMoment(days, sign * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) - zone, sign * Number(fraction.padEnd(9, '0')))
}

function parseTimestamp(text: string): Moment | undefined {
  const match = DATE.exec(text)
  if (!match) return /^-?infinity$/.test(text) ? { days: text.startsWith('-') ? -Infinity : Infinity, nanos: 0 } : undefined
  const [, year, month, day, clock = ''] = match
  const days = calendarDays(Number(year), Number(month), Number(day))
  if (days === undefined) return undefined
  return clock ? parseClock(clock, days) : { days, nanos: 0 }
}

/** A month counts as 30 days, as in DuckDB and PostgreSQL. */
function parseDuration(text: string): Moment | undefined {
  const match = DURATION.exec(text)
  if (!match) return undefined
  const [, minus, years = '0', months = '0', weeks = '0', days = '0', hours = '0', minutes = '0', secondsMinus, seconds = '0', fraction = ''] = match
  const sign = minus ? -1 : 1
  const secondsSign = secondsMinus ? -sign : sign
  return carriedMoment(
    sign * (Number(years) * 360 + Number(months) * 30 + Number(weeks) * 7 + Number(days)),
    sign * (Number(hours) * 3600 + Number(minutes) * 60) + secondsSign * Number(seconds),
    secondsSign * Number(fraction.padEnd(9, '0')),
  )
}

export function isTemporal(kind: ColumnKind | undefined): boolean {
  return kind === 'date' || kind === 'timestamp' || kind === 'time' || kind === 'interval'
}

/** Reads ISO 8601 text of a temporal kind. Text with no zone counts as UTC, whatever zone this machine is in. */
export function parseMoment(text: string, kind: ColumnKind | undefined): Moment | undefined {
  if (kind === 'date' || kind === 'timestamp') return parseTimestamp(text)
  if (kind === 'time') return parseClock(text, 0)
  return kind === 'interval' ? parseDuration(text) : undefined
}
