import type { ColumnType, TimeUnit } from './columnType.js'
import { Misfit, notOfKind } from './misfit.js'
import { dateMoment, DURATION, momentNanos, NANOS_PER_UNIT, parseMoment } from './moment.js'
import { dateText, durationText, timestampText, timeText } from './momentText.js'

const ZONE = /:\d\d(?:\.\d+)? ?[Z+-]/
const DIGITS: Record<TimeUnit, number> = { s: 0, ms: 3, us: 6, ns: 9 }
const DAY = 86_400_000_000_000n

// Most texts are in our form already, and these tell so without arithmetic: a day that every year has, of a year that every unit reaches.
const SAFE_DAY = '(?:1[7-9]|2[01])\\d\\d-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)'
const SAFE_CLOCK = '(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.(?:\\d{3})*(?!000)\\d{3})?'
const SAFE_DATE = /* @__PURE__ */ new RegExp(`^${SAFE_DAY}$`)
const SAFE_TIME = /* @__PURE__ */ new RegExp(`^${SAFE_CLOCK}$`)
const SAFE_TIMESTAMP = /* @__PURE__ */ new RegExp(`^${SAFE_DAY}T${SAFE_CLOCK}Z?$`)

function isInOurForm(text: string, { kind, unit = 'ns', utc }: ColumnType): boolean {
  if (kind === 'date') return SAFE_DATE.test(text)
  const isZoned = text.endsWith('Z')
  const digits = text.length - Number(isZoned) - (kind === 'time' ? '00:00:00.' : '2000-01-01T00:00:00.').length
  return digits <= DIGITS[unit] && (kind === 'time' ? SAFE_TIME.test(text) : isZoned === (utc ?? isZoned) && SAFE_TIMESTAMP.test(text))
}

/** A date, a time or a timestamp, from ISO 8601 text or a Date. In a column of instants, text with no zone is in UTC, as the table shows it. */
export function fitMoment(value: string | Date, type: ColumnType): string | Misfit {
  const { kind, unit = 'ns' } = type
  const isText = typeof value === 'string'
  if (isText && isInOurForm(value, type)) return value
  const moment = isText ? parseMoment(value, kind) : kind === 'time' ? undefined : dateMoment(value)
  if (!moment || !Number.isFinite(moment.days)) return notOfKind(type)
  const clock = isText && kind !== 'time' ? /[T ](-?\d+):/.exec(value) : null
  if (clock && !/^([01]\d|2[0-4])$/.test(clock[1])) return notOfKind(type)
  if (kind === 'date') {
    if (moment.nanos !== 0) return notOfKind(type)
    return (moment.days | 0) === moment.days ? dateText(moment.days) : new Misfit({ kind: 'range', min: dateText(-(2 ** 31)), max: dateText(2 ** 31 - 1) })
  }
  const isZoned = !isText || ZONE.test(value)
  if (isText && isZoned && (kind === 'time' || type.utc === false)) return new Misfit({ kind: 'zone' })
  const nanos = momentNanos(moment)
  const count = nanos / NANOS_PER_UNIT[unit]
  if (count * NANOS_PER_UNIT[unit] !== nanos) return new Misfit({ kind: 'fraction', digits: DIGITS[unit] })
  if (kind === 'time') return nanos >= 0n && nanos <= DAY ? timeText(count, unit) : new Misfit({ kind: 'range', min: '00:00:00', max: '24:00:00' })
  const textOf = (count: bigint): string => timestampText(count, unit, type.utc ?? isZoned)
  return !type.unit || BigInt.asIntN(64, count) === count ? textOf(count) : new Misfit({ kind: 'range', min: textOf(-(2n ** 63n)), max: textOf(2n ** 63n - 1n) })
}

/** Months, days and the time never carry into each other. */
export function fitInterval(text: string, type: ColumnType): string | Misfit {
  const match = DURATION.exec(text)
  if (!match) return notOfKind(type)
  const [, minus, years = '0', months = '0', weeks = '0', days = '0', hours = '0', minutes = '0', secondsMinus, seconds = '0', fraction = ''] = match
  const sign = minus ? -1 : 1
  const parts = [Number(years) * 12 + Number(months), Number(weeks) * 7 + Number(days)]
  if (parts.some(count => Math.abs(count) >= 2 ** 31)) return new Misfit({ kind: 'range', min: '-P2147483647D', max: 'P2147483647D' })
  const nanos = (BigInt(hours) * 60n + BigInt(minutes)) * 60n * NANOS_PER_UNIT.s + BigInt(secondsMinus ? -1 : 1) * BigInt(seconds + fraction.padEnd(9, '0'))
  if (type.unit && nanos % NANOS_PER_UNIT[type.unit] !== 0n) return new Misfit({ kind: 'fraction', digits: DIGITS[type.unit] })
  return durationText(sign * parts[0], sign * parts[1], BigInt(sign) * nanos)
}
