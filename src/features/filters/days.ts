// From a typed day or time to the bounds that a column's values compare with, and back. A day is the one that the column shows.
import type { ColumnType } from '../../values/columnType.js'
import { Misfit } from '../../values/misfit.js'
import { dateMoment, momentNanos, parseMoment } from '../../values/moment.js'
import { timestampText } from '../../values/momentText.js'
import { parseCell } from '../../values/parseCell.js'

const MILLI = 1_000_000n
const SECOND = 1000n * MILLI
const DAY = 86_400n * SECOND
/** As far as a Date reaches, less the days by which an offset is looked for. */
const MAX_MILLIS = 8.64e15 - 3 * 86_400_000
const MIDNIGHT = /T00:00:00$/

/** The values from `start` up to `end`. With no `end`, that one value. */
export interface Span { start: unknown, end?: unknown }

export interface MomentForm {
  /** What a bound has to be: ISO text for a column of that type, a `Date`, or text that sorts among the column's own. */
  bound: 'date' | 'timestamp' | 'Date' | 'text'
  /** For instants, the zone that they are shown in. */
  timeZone?: string
  /** Each day is one value. */
  hasWholeDays?: boolean
  /** In text, what stands between the date and the time. */
  gap?: string
  /** The values are text with zones of their own, which no one bound can allow for. */
  isAsWritten?: boolean
}

function nanosOf(value: unknown): bigint | undefined {
  const moment = value instanceof Date ? dateMoment(value) : typeof value === 'string' ? parseMoment(value, 'timestamp') : undefined
  return moment && Number.isFinite(moment.days) ? momentNanos(moment) : undefined
}

/** How far the zone's clocks are ahead of UTC at an instant. */
function offsetAt(nanos: bigint, timeZone = 'UTC'): bigint {
  const millis = Number(nanos / MILLI)
  if (timeZone === 'UTC' || Math.abs(millis) > MAX_MILLIS) return 0n
  const text = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }).format(millis)
  const [, sign = '+', hours = '0', minutes = '0', seconds = '0'] = /GMT([+−-])(\d\d):(\d\d)(?::(\d\d))?/.exec(text) ?? []
  return BigInt((sign === '+' ? 1 : -1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds))) * SECOND
}

/** The first instant at which the zone's clocks show this. For a time that they skip, as far past the change as it would have been. */
function instantAt(clock: bigint, timeZone: string | undefined): bigint {
  const instants = [clock - DAY, clock + DAY].map(near => clock - offsetAt(near, timeZone))
  return instants.find(instant => instant + offsetAt(instant, timeZone) === clock) ?? instants[0]
}

function boundAt(nanos: bigint, { bound, timeZone, gap = 'T' }: MomentForm): unknown {
  const text = timestampText(nanos, 'ns', bound === 'timestamp' && timeZone !== undefined)
  if (bound === 'Date') return new Date(Number(nanos / MILLI))
  if (bound === 'timestamp') return text
  // A shorter text sorts before every longer way to write the same moment.
  return bound === 'date' ? text.replace(MIDNIGHT, '') : text.replace(MIDNIGHT, '').replace(/:00$/, '').replace('T', gap)
}

export function readMoment(text: string, form: MomentForm, locale: string | undefined): Span | Misfit {
  const { bound, timeZone } = form
  const type: ColumnType = { kind: 'timestamp', unit: bound === 'Date' ? 'ms' : bound === 'text' ? 's' : undefined, utc: timeZone ? undefined : false }
  const { value, problem } = parseCell(text, type, { locale })
  const clock = nanosOf(value)
  if (clock === undefined) return new Misfit(problem ?? { kind: 'syntax', expected: 'date', example: '' })
  const start = String(value).endsWith('Z') ? clock : instantAt(clock, timeZone)
  const isDay = !/\d:\d/u.test(text.replace(/\p{Nd}/gu, '0'))
  // Text may spell a second with any fraction after it.
  const end = isDay ? form.hasWholeDays ? undefined : instantAt(clock + DAY, timeZone) : bound === 'text' ? start + SECOND : undefined
  return { start: boundAt(start, form), end: end === undefined ? undefined : boundAt(end, form) }
}

/** What may have been typed for a bound: the day that it begins, the day that it ends, its time, the second that it ends, and its instant. */
export function momentTexts(value: unknown, { timeZone }: MomentForm): string[] {
  const instant = nanosOf(value)
  if (instant === undefined) return []
  const [at, before] = [instant, instant - SECOND].map(nanos => timestampText(nanos + offsetAt(nanos, timeZone), 'ns', false))
  return [at.split('T')[0], before.split('T')[0], at, before, timestampText(instant, 'ns', true)]
}
