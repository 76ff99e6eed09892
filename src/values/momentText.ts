// The exact text of dates, times and durations, in ISO 8601.
import type { TimeUnit } from './columnType.js'
import { DAYS_PER_ERA, MILLIS_PER_DAY, NANOS_PER_UNIT } from './moment.js'

const NANOS_PER_DAY = 86_400_000_000_000n
const NANOS_PER_MINUTE = 60_000_000_000n

function pad(value: number, digits: number): string {
  return String(value).padStart(digits, '0')
}

/** The fewest of 0, 3, 6 or 9 digits that are exact, with the point. */
function fractionText(nanos: number): string {
  return nanos === 0 ? '' : `.${pad(nanos, 9).replace(/(000)+$/, '')}`
}

/** ISO 8601 date of a count of days since 1970. Years outside 0 to 9999 take a sign and six digits. */
export function dateText(days: number): string {
  // Date ends at year 275760 and files do not, so it only sees the day within its era.
  const eras = Math.floor(days / DAYS_PER_ERA)
  const date = new Date((days - eras * DAYS_PER_ERA) * MILLIS_PER_DAY)
  const year = date.getUTCFullYear() + eras * 400
  const yearText = year >= 0 && year <= 9999 ? pad(year, 4) : (year < 0 ? '-' : '+') + pad(Math.abs(year), 6)
  return `${yearText}-${pad(date.getUTCMonth() + 1, 2)}-${pad(date.getUTCDate(), 2)}`
}

/** Time of day of a count of `unit`s since midnight. */
export function timeText(count: bigint, unit: TimeUnit): string {
  if (count < 0n) return `-${timeText(-count, unit)}`
  const nanos = count * NANOS_PER_UNIT[unit]
  const seconds = Number(nanos / NANOS_PER_UNIT.s)
  const clock = `${pad(Math.floor(seconds / 3600), 2)}:${pad(Math.floor(seconds / 60) % 60, 2)}:${pad(seconds % 60, 2)}`
  return clock + fractionText(Number(nanos % NANOS_PER_UNIT.s))
}

/** ISO 8601 timestamp of a count of `unit`s since 1970. */
export function timestampText(count: bigint, unit: TimeUnit, utc: boolean): string {
  const nanos = count * NANOS_PER_UNIT[unit]
  const sinceMidnight = (nanos % NANOS_PER_DAY + NANOS_PER_DAY) % NANOS_PER_DAY
  const days = Number((nanos - sinceMidnight) / NANOS_PER_DAY)
  return `${dateText(days)}T${timeText(sinceMidnight, 'ns')}${utc ? 'Z' : ''}`
}

/** ISO 8601 duration. The three parts never carry into each other, and each has a sign of its own. */
export function durationText(months: number, days: number, nanos: bigint): string {
  const part = (count: number | bigint, letter: string): string => count ? `${count}${letter}` : ''
  const date = part(Math.trunc(months / 12), 'Y') + part(months % 12, 'M') + part(days, 'D')
  const minutes = nanos / NANOS_PER_MINUTE
  const rest = Math.abs(Number(nanos % NANOS_PER_MINUTE))
  const seconds = rest ? `${nanos < 0n ? '-' : ''}${Math.floor(rest / 1e9)}${fractionText(rest % 1e9)}S` : ''
  const time = part(minutes / 60n, 'H') + part(minutes % 60n, 'M') + seconds
  return date || time ? `P${date}${time && 'T'}${time}` : 'PT0S'
}
