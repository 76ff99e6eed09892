// Values as people and spreadsheets write them: 1.234,5 and 01/02/2024 3:04 PM. Two conventions settle what a text leaves open.
import { calendarDays, carriedMoment } from './moment.js'
import type { Notation } from './parseText.js'

export type DecimalSeparator = '.' | ','
export type DateOrder = 'dmy' | 'mdy'

/** A date, a time of day, or both, with just the parts that its text has. */
export interface WrittenMoment {
  /** Since 1970. */
  days?: number
  /** Since midnight, less any offset from UTC. A double holds a few days of them exactly. */
  nanos?: number
  zoned?: boolean
}

/** No leading zero, and no plus before a whole number: those are codes and telephone numbers. */
const PLAIN = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/
const LOOSE_FRACTION = /^(?:\+|(-))?(0|[1-9]\d*)?(\.\d+)$/
/** Not 2310009E13 or 1E5, which are names as often as numbers. */
const SCIENTIFIC = /^[+-]?(?:(?:0|[1-9]\d*)(?:\.\d+[eE][+-]?|[eE][+-])|\de)\d{1,3}$/
const NOT_FINITE = /^(?:[+-]?(?:NaN|nan)|\+?(inf|Inf|INF|[iI]nfinity)|(-)(?:inf|Inf|INF|[iI]nfinity))$/
const GROUPED: Record<DecimalSeparator, RegExp> = {
  '.': /^-?[1-9]\d{0,2}([,'’\u00a0\u202f])\d{3}(?:\1\d{3})*(?:\.\d+)?$/,
  // Points with no fraction after them stop at two, short of an IP address.
  ',': /^-?[1-9]\d{0,2}(?:([.'’\u00a0\u202f ])\d{3}(?:\1\d{3})*,\d+|(?:\.\d{3}){1,2}|(?:[\u00a0\u202f]\d{3})+)$/,
}

function ungroupedNumber(text: string): string | undefined {
  if (PLAIN.test(text)) return text
  if (SCIENTIFIC.test(text)) return text.replace(/^\+/, '')
  const loose: (string | undefined)[] | null = LOOSE_FRACTION.exec(text)
  if (loose) return `${loose[1] ?? ''}${loose[2] ?? '0'}${loose[3] ?? ''}`
  const special = NOT_FINITE.exec(text)
  if (special) return special[2] ? '-Infinity' : special[1] ? 'Infinity' : 'NaN'
  return text.startsWith('\u2212') && /^.\d/.test(text) ? ungroupedNumber(`-${text.slice(1)}`) : undefined
}

/** The same digits as JavaScript spells numbers, or `undefined` if the text is not a number with that separator. */
export function writtenNumber(text: string, separator: DecimalSeparator): string | undefined {
  const ungrouped = separator === '.' ? ungroupedNumber(text) : text.includes('.') ? undefined : ungroupedNumber(text.replace(',', '.'))
  if (ungrouped !== undefined || !GROUPED[separator].test(text)) return ungrouped
  return separator === '.' ? text.replace(/[^\d.-]/g, '') : text.replace(/[^\d,-]/g, '').replace(',', '.')
}

type Groups = (string | undefined)[] | null

const YEAR_FIRST = /^(\d{4})(?:-(\d\d)-(\d\d)|\/(\d\d?)\/(\d\d?))(?:[T ](.+))?$/
const YEAR_LAST = /^(\d\d?)([/.-])(\d\d?)\2(\d{4})(?:,? (.+))?$/
const NAMED_MONTH = /^(\d\d?)[ -]([A-Za-z]{3})[ -](\d{4})(?: (.+))?$/
const CLOCK = /^(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)?(?: ?([AP]M))?(?: ?(Z|UTC)| ?([+-])([01]\d)(?::?([0-5]\d))?)?$/
/** 12:34 alone may be minutes and seconds, or a score. */
const TIME_OF_DAY = /^\d\d:\d\d:\d\d(?:\.\d+)?$/
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec']

function parseClock(text: string): WrittenMoment | undefined {
  const groups: Groups = CLOCK.exec(text)
  if (!groups) return undefined
  const [, hourText, minute, second = 0, fraction = '', half, utc, sign, zoneHours = 0, zoneMinutes = 0] = groups
  if (Number(hourText) > (half ? 12 : 23)) return undefined
  const hour = half ? Number(hourText) % 12 + (half === 'PM' ? 12 : 0) : Number(hourText)
  const offset = (Number(zoneHours) * 60 + Number(zoneMinutes)) * (sign === '-' ? -1 : 1)
  const seconds = (hour * 60 + Number(minute) - offset) * 60 + Number(second)
  return { nanos: seconds * 1e9 + Number(fraction) * 10 ** (9 - fraction.length), zoned: (utc ?? sign) !== undefined }
}

function momentOf(year: number, month: number, day: number, clock: string | undefined): WrittenMoment | undefined {
  const days = calendarDays(year, month, day)
  if (days === undefined) return undefined
  if (clock === undefined) return { days }
  const time = parseClock(clock)
  return time && { days, nanos: time.nanos, zoned: time.zoned }
}

/** Whether `writtenMoment` may read the text differently in the two orders. */
export function dependsOnOrder(text: string): boolean {
  return YEAR_LAST.test(text)
}

export function writtenMoment(text: string, order: DateOrder): WrittenMoment | undefined {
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

export function writtenBoolean(text: string): boolean | undefined {
  return /^(?:true|false)$/i.test(text) ? text.length === 'true'.length : undefined
}

export function localNotation(separator: DecimalSeparator, order: DateOrder): Notation {
  return {
    boolean: writtenBoolean,
    number: text => writtenNumber(text, separator),
    moment(text, kind) {
      const written = writtenMoment(text, order)
      const isOfKind = written?.days === undefined ? kind === 'time' : kind === 'date' || kind === 'timestamp'
      return written && isOfKind ? carriedMoment(written.days ?? 0, 0, written.nanos ?? 0) : undefined
    },
  }
}
