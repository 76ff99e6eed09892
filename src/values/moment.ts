import type { ColumnKind } from './columnType.js'
import { DAYS_PER_ERA } from './temporal.js'

/** A point in time since 1970, a time of day or a duration. Both parts are whole, and `nanos` is less than a day and not negative. */
export interface Moment { days: number, nanos: number }

export const NANOS_PER_DAY = 86_400e9

const DATE = /^([+-]?\d{4,12})-(\d\d)-(\d\d)(?:[T ](.+))?$/
const CLOCK = /^(-?)(\d{2,9}):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9})0*)?)? ?(?:Z|([+-])(\d\d)(?::?([0-5]\d))?)?$/
const DURATION = /^(-?)P(?=.)(?:(-?\d+)Y)?(?:(-?\d+)M)?(?:(-?\d+)W)?(?:(-?\d+)D)?(?:T(?=.)(?:(-?\d+)H)?(?:(-?\d+)M)?(?:(-?)(\d+)(?:\.(\d{1,9}))?S)?)?$/

/** The parts may be negative, and may be more than a day. */
function moment(days: number, seconds: number, nanos: number): Moment {
  const rest = seconds % 86_400 * 1e9 + nanos
  const carry = Math.floor(rest / NANOS_PER_DAY)
  return { days: days + Math.trunc(seconds / 86_400) + carry, nanos: rest - carry * NANOS_PER_DAY }
}

export function dateMoment(date: Date): Moment {
  const millis = date.getTime()
  return moment(0, Math.trunc(millis / 1000), millis % 1000 * 1e6)
}

function parseClock(text: string, days: number): Moment | undefined {
  const match = CLOCK.exec(text)
  if (!match) return undefined
  const [, minus, hours, minutes, seconds = '0', fraction = '', zoneSign, zoneHours = '0', zoneMinutes = '0'] = match
  const sign = minus ? -1 : 1
  const zone = (zoneSign === '-' ? -60 : 60) * (Number(zoneHours) * 60 + Number(zoneMinutes))
  return moment(days, sign * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) - zone, sign * Number(fraction.padEnd(9, '0')))
}

function parseTimestamp(text: string): Moment | undefined {
  const match = DATE.exec(text)
  if (!match) return /^-?infinity$/.test(text) ? { days: text.startsWith('-') ? -Infinity : Infinity, nanos: 0 } : undefined
  const [, year, month, day, clock = ''] = match
  // Date ends at year 275760, and takes years below 100 for the 1900s, so it only sees the era that began in 2000.
  const eras = Math.floor(Number(year) / 400) - 5
  const date = new Date(Date.UTC(Number(year) - eras * 400, Number(month) - 1, Number(day)))
  if (date.getUTCMonth() !== Number(month) - 1) return undefined
  const days = date.getTime() / 86_400_000 + eras * DAYS_PER_ERA
  return clock ? parseClock(clock, days) : { days, nanos: 0 }
}

/** A month counts as 30 days, as in DuckDB and PostgreSQL. */
function parseDuration(text: string): Moment | undefined {
  const match = DURATION.exec(text)
  if (!match) return undefined
  const [, minus, years = '0', months = '0', weeks = '0', days = '0', hours = '0', minutes = '0', secondsMinus, seconds = '0', fraction = ''] = match
  const sign = minus ? -1 : 1
  const secondsSign = secondsMinus ? -sign : sign
  return moment(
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
