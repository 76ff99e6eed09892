import type { TimeUnit } from './columnType.js'

export const NANOS_PER_UNIT: Record<TimeUnit, bigint> = { s: 1_000_000_000n, ms: 1_000_000n, us: 1000n, ns: 1n }
const NANOS_PER_DAY = 86_400_000_000_000n
const MILLIS_PER_DAY = 86_400_000
/** The Gregorian calendar repeats every 400 years. */
export const DAYS_PER_ERA = 146_097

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

/** ISO 8601 duration. The three parts are never negative, and never carry into each other. */
export function intervalText(months: number, days: number, millis: number): string {
  const part = (count: number, letter: string): string => count ? `${count}${letter}` : ''
  const date = part(Math.floor(months / 12), 'Y') + part(months % 12, 'M') + part(days, 'D')
  const seconds = millis % 60_000 ? `${Math.floor(millis / 1000) % 60}${fractionText(millis % 1000 * 1e6)}S` : ''
  const time = part(Math.floor(millis / 3_600_000), 'H') + part(Math.floor(millis / 60_000) % 60, 'M') + seconds
  if (!date && !time) return 'PT0S'
  return `P${date}${time && 'T'}${time}`
}
