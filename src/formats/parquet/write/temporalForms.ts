import type { TimeUnit } from '../../../values/columnType.js'
import { dateMoment, momentNanos, NANOS_PER_DAY, NANOS_PER_UNIT, parseMoment, type Moment } from '../../../values/moment.js'
import type { Form } from './form.js'

/** Parquet has no unit of seconds. */
export type StoredUnit = Exclude<TimeUnit, 's'>

const UNITS = { ms: 'MILLIS', us: 'MICROS', ns: 'NANOS' } as const
const DAY = BigInt(NANOS_PER_DAY)
const ZONE = /:\d\d(?:\.\d+)? ?[Z+-]/
/** What Parquet's interval can hold: no part is negative, or finer than a millisecond. */
const INTERVAL = /^P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d{1,3})0*)?S)?)?$/

/** Text has to have a zone just if the column has: neither an instant nor a wall clock's reading may turn into the other. */
function momentOf(value: unknown, kind: 'time' | 'timestamp', utc: boolean): Moment | undefined {
  const moment = typeof value === 'string'
    ? ZONE.test(value) === utc ? parseMoment(value, kind) : undefined
    : value instanceof Date && kind === 'timestamp' ? dateMoment(value) : undefined
  return Number.isFinite(moment?.days) ? moment : undefined
}

export const DATE_FORM: Form = {
  label: 'a date',
  element: { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } },
  store(value) {
    const moment = momentOf(value, 'timestamp', false)
    return moment?.nanos === 0 && (moment.days | 0) === moment.days ? moment.days : undefined
  },
  storeSlot: ({ type, vector }, index) => type.kind === 'date' && vector.layout === 'numbers' && vector.data instanceof Int32Array ? vector.data[index] : undefined,
}

export function clockForm(kind: 'time' | 'timestamp', unit: StoredUnit, utc: boolean): Form {
  const nanosPerUnit = NANOS_PER_UNIT[unit]
  const isNarrow = kind === 'time' && unit === 'ms'
  const name = kind === 'time' ? 'TIME' : 'TIMESTAMP'

  function countOf(nanos: bigint): number | bigint | undefined {
    const count = nanos / nanosPerUnit
    if (count * nanosPerUnit !== nanos || (kind === 'time' ? nanos < 0n || nanos > DAY : BigInt.asIntN(64, count) !== count)) return undefined
    return isNarrow ? Number(count) : count
  }

  return {
    label: `a ${kind} in ${unit} ${utc ? 'with' : 'without'} a time zone`,
    element: {
      type: isNarrow ? 'INT32' : 'INT64',
      // The older annotations mean UTC, and yet the format demands them of local times too.
      converted_type: unit === 'ns' ? undefined : `${name}_${UNITS[unit]}`,
      logical_type: { type: name, isAdjustedToUTC: utc, unit: UNITS[unit] },
    },
    store(value) {
      const moment = momentOf(value, kind, utc)
      return moment && countOf(momentNanos(moment))
    },
    storeSlot({ type, vector }, index) {
      const isSame = vector.layout === 'numbers' && type.kind === kind && (type.utc ?? false) === utc
      return isSame ? countOf(BigInt(vector.data[index]) * NANOS_PER_UNIT[type.unit ?? 'ms']) : undefined
    },
  }
}

export const INTERVAL_FORM: Form = {
  label: 'an interval of whole milliseconds that is not negative',
  element: { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 12, converted_type: 'INTERVAL' },
  store(value) {
    const match = typeof value === 'string' && INTERVAL.exec(value)
    if (!match) return undefined
    const [, years = '0', months = '0', days = '0', hours = '0', minutes = '0', seconds = '0', fraction = ''] = match
    const millis = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 + Number(fraction.padEnd(3, '0'))
    const parts = [Number(years) * 12 + Number(months), Number(days), millis]
    // All three are unsigned, but DuckDB takes months and days as signed.
    if (parts[0] >= 2 ** 31 || parts[1] >= 2 ** 31 || millis >= 2 ** 32) return undefined
    const view = new DataView(new ArrayBuffer(12))
    parts.forEach((part, index) => { view.setUint32(4 * index, part, true) })
    return new Uint8Array(view.buffer)
  },
}
