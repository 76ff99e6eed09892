import type { ColumnType, TimeUnit } from '../../values/columnType.js'

export type DateOrder = 'dmy' | 'mdy'

/** A date, a time of day, or both. */
export interface Moment {
  /** Since 1970. */
  days?: number
  /** Since midnight, less any offset from UTC. A double holds a few days of them exactly. */
  nanos?: number
  zoned?: boolean
}

type Groups = (string | undefined)[] | null

const YEAR_FIRST = /^(\d{4})(?:-(\d\d)-(\d\d)|\/(\d\d?)\/(\d\d?))(?:[T ](.+))?$/
const YEAR_LAST = /^(\d\d?)([/.-])(\d\d?)\2(\d{4})(?:,? (.+))?$/
const NAMED_MONTH = /^(\d\d?)[ -]([A-Za-z]{3})[ -](\d{4})(?: (.+))?$/
const CLOCK = /^(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)?(?: ?([AP]M))?(?: ?(Z|UTC)| ?([+-])([01]\d)(?::?([0-5]\d))?)?$/
/** 12:34 alone may be minutes and seconds, or a score. */
const TIME_OF_DAY = /^\d\d:\d\d:\d\d(?:\.\d+)?$/
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec']
const MILLIS_PER_DAY = 86_400_000
const NANOS_PER_UNIT: Record<TimeUnit, number> = { s: 1e9, ms: 1e6, us: 1e3, ns: 1 }
/** How far from 1970 a 64-bit count of nanoseconds reaches, less the days that an offset can add. */
const MAX_NANOSECOND_DAYS = 106_749

function parseClock(text: string): Moment | undefined {
  const groups: Groups = CLOCK.exec(text)
  if (!groups) return undefined
  const [, hourText, minute, second = 0, fraction = '', half, utc, sign, zoneHours = 0, zoneMinutes = 0] = groups
  if (Number(hourText) > (half ? 12 : 23)) return undefined
  const hour = half ? Number(hourText) % 12 + (half === 'PM' ? 12 : 0) : Number(hourText)
  const offset = (Number(zoneHours) * 60 + Number(zoneMinutes)) * (sign === '-' ? -1 : 1)
  const seconds = (hour * 60 + Number(minute) - offset) * 60 + Number(second)
  return { nanos: seconds * 1e9 + Number(fraction) * 10 ** (9 - fraction.length), zoned: (utc ?? sign) !== undefined }
}

function momentOf(year: number, month: number, day: number, clock: string | undefined): Moment | undefined {
  // Date.UTC reads the years 0 to 99 as 1900 to 1999, so it gets the same day one 400-year cycle later.
  const millis = Date.UTC(year + 400, month - 1, day)
  if (month < 1 || month > 12 || day < 1 || day > 28 && millis >= Date.UTC(year + 400, month, 1)) return undefined
  const days = millis / MILLIS_PER_DAY - 146_097
  if (clock === undefined) return { days }
  const time = parseClock(clock)
  return time && { days, nanos: time.nanos, zoned: time.zoned }
}

/** Whether `parseMoment` may read the text differently in the two orders. */
export function dependsOnOrder(text: string): boolean {
  return YEAR_LAST.test(text)
}

export function parseMoment(text: string, order: DateOrder): Moment | undefined {
  let groups: Groups = YEAR_FIRST.exec(text)
  if (groups) return momentOf(Number(groups[1]), Number(groups[2] ?? groups[4]), Number(groups[3] ?? groups[5]), groups[6])
  groups = YEAR_LAST.exec(text)
  if (groups) {
    const [day, month] = order === 'dmy' ? [groups[1], groups[3]] : [groups[3], groups[1]]
    return momentOf(Number(groups[4]), Number(month), Number(day), groups[5])
  }
  groups = NAMED_MONTH.exec(text)
  if (groups) return momentOf(Number(groups[3]), MONTHS.indexOf(groups[2]?.toLowerCase() ?? '') + 1, Number(groups[1]), groups[4])
  return TIME_OF_DAY.test(text) ? parseClock(text) : undefined
}

/** The count of `unit`s since 1970, or since midnight for a time of day. */
export function unitCount({ days = 0, nanos = 0 }: Moment, unit: TimeUnit): bigint {
  return BigInt(days) * BigInt(86_400e9 / NANOS_PER_UNIT[unit]) + BigInt(nanos / NANOS_PER_UNIT[unit])
}

/** Finds the type that holds every moment that it is shown. */
export class MomentRange {
  private hasDate = false
  private hasClock = false
  private hasClockAlone = false
  private hasZoned = false
  private hasLocal = false
  private unit: TimeUnit = 'ms'
  private farthestDay = 0

  add({ days, nanos, zoned }: Moment): void {
    if (days === undefined) this.hasClockAlone = true
    else this.hasDate = true
    if (zoned) this.hasZoned = true
    else this.hasLocal = true
    this.farthestDay = Math.max(this.farthestDay, Math.abs(days ?? 0))
    if (nanos === undefined) return
    this.hasClock = true
    if (nanos % NANOS_PER_UNIT[this.unit] !== 0) this.unit = nanos % NANOS_PER_UNIT.us === 0 ? 'us' : 'ns'
  }

  /** `undefined` if no temporal type holds them all. */
  type(): ColumnType | undefined {
    const { unit } = this
    if (this.hasClockAlone) return this.hasDate ? undefined : { kind: 'time', unit }
    if (!this.hasClock) return { kind: 'date' }
    if (this.hasZoned && this.hasLocal || unit === 'ns' && this.farthestDay > MAX_NANOSECOND_DAYS) return undefined
    return { kind: 'timestamp', unit, utc: this.hasZoned }
  }
}
