// The narrowest type that loses nothing of what it is shown. It only ever widens as more is shown.
// Text is judged by its digits, since 19.90 says more than the number 19.9, and a JavaScript value by its class and range.
import type { ColumnType, TimeUnit } from './columnType.js'
import type { WrittenMoment } from './localNotation.js'
import { parseJson } from './parseJson.js'

/** The widest decimal of Arrow and Parquet. Longer runs of digits are not quantities. */
const MAX_PRECISION = 76
/** How far from 1970 a 64-bit count of nanoseconds reaches, less the days that an offset can add. */
const MAX_NANOSECOND_DAYS = 106_749

function fitsDouble(plain: string): boolean {
  return String(Number(plain)) === plain && /[.e]/.test(plain) || typeof parseJson(plain) === 'number'
}

/** Finds the narrowest type that keeps every digit of the numbers that it is shown. */
export class NumberFit {
  hasFraction = false
  private integerBits = 32
  private wholeDigits = 1
  private minScale = Infinity
  private maxScale = 0
  private hasExponent = false
  private needsFloat = false
  private exceedsDouble = false
  /** 19.90 says more than 19.9. A lone `.0` is only how many programs write a whole float. */
  private hasPadding = false

  addSmallInteger(digits: number): void {
    if (digits > this.wholeDigits) this.wholeDigits = digits
    this.minScale = 0
  }

  /** Takes a result of `writtenNumber`. */
  add(plain: string): void {
    if (plain === 'NaN' || plain === '-0' || plain.endsWith('Infinity')) {
      this.needsFloat = true
      return
    }
    const exponentAt = Math.max(plain.indexOf('e'), plain.indexOf('E'))
    const end = exponentAt < 0 ? plain.length : exponentAt
    const exponent = exponentAt < 0 ? 0 : Number(plain.slice(end + 1))
    const point = plain.indexOf('.')
    const scale = point < 0 ? 0 : end - point - 1
    this.wholeDigits = Math.max(this.wholeDigits, (point < 0 ? end : point) - (plain.startsWith('-') ? 1 : 0) + exponent)
    this.minScale = Math.min(this.minScale, scale)
    this.maxScale = Math.max(this.maxScale, scale - exponent)
    if (exponentAt >= 0) this.hasExponent = true
    else if (scale > 1 && plain.endsWith('0')) this.hasPadding = true
    if (point >= 0 || exponentAt >= 0) this.hasFraction = true
    else this.widenInteger(plain)
    if (!this.exceedsDouble && (end > 15 || Math.abs(exponent) > 290)) this.exceedsDouble = !fitsDouble(plain)
  }

  /** Whether all have the same digits after the point, so that they can be stored as unscaled integers. */
  get hasOneScale(): boolean {
    return !this.hasExponent && this.minScale === this.maxScale
  }

  /** `undefined` if no numeric type holds them all. */
  type(): ColumnType | undefined {
    if (!this.hasFraction && !this.needsFloat && this.integerBits <= 64) return { kind: 'integer', bits: this.integerBits, signed: true }
    if (!this.exceedsDouble && (this.needsFloat || this.hasExponent || !this.hasPadding)) return { kind: 'float', bits: 64 }
    const precision = this.wholeDigits + this.maxScale
    return this.needsFloat || precision > MAX_PRECISION ? undefined : { kind: 'decimal', precision, scale: this.maxScale }
  }

  private widenInteger(plain: string): void {
    const value = Number(plain)
    if (value === (value | 0)) return
    const fits = plain.length < 19 || plain.length < 21 && BigInt.asIntN(64, BigInt(plain)) === BigInt(plain)
    this.integerBits = Math.max(this.integerBits, fits ? 64 : Infinity)
  }
}

/** Finds the type that holds every moment that it is shown. */
export class MomentFit {
  private hasDate = false
  private hasClock = false
  private hasClockAlone = false
  private hasZoned = false
  private hasLocal = false
  private unit: TimeUnit = 'ms'
  private farthestDay = 0

  add({ days, nanos, zoned }: WrittenMoment): void {
    if (days === undefined) this.hasClockAlone = true
    else this.hasDate = true
    if (zoned) this.hasZoned = true
    else this.hasLocal = true
    this.farthestDay = Math.max(this.farthestDay, Math.abs(days ?? 0))
    if (nanos === undefined) return
    this.hasClock = true
    if (this.unit !== 'ns' && nanos % 1e6 !== 0) this.unit = nanos % 1e3 === 0 ? 'us' : 'ns'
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

/** A type, and the JavaScript values that it holds exactly. */
export interface Candidate {
  type: ColumnType
  holds: (value: unknown) => boolean
}

/** A fraction or -0 takes a float, and past 2^53 a number no longer shows the integer that it is. */
function wholeBetween(start: bigint, end: bigint): Candidate['holds'] {
  return value => typeof value === 'bigint'
    ? value >= start && value < end
    : Number.isSafeInteger(value) && !Object.is(value, -0) && (start < 0n || value as number >= 0)
}

export const CANDIDATES = {
  boolean: { type: { kind: 'boolean' }, holds: value => typeof value === 'boolean' },
  /** A bigint stays 64 bits wide. */
  int32: { type: { kind: 'integer', bits: 32, signed: true }, holds: value => typeof value === 'number' && Object.is(value, value | 0) },
  int64: { type: { kind: 'integer', bits: 64, signed: true }, holds: wholeBetween(-(2n ** 63n), 2n ** 63n) },
  uint64: { type: { kind: 'integer', bits: 64, signed: false }, holds: wholeBetween(0n, 2n ** 64n) },
  digits38: { type: { kind: 'decimal', precision: 38, scale: 0 }, holds: wholeBetween(1n - 10n ** 38n, 10n ** 38n) },
  int128: { type: { kind: 'decimal', precision: 39, scale: 0 }, holds: wholeBetween(-(2n ** 127n), 2n ** 127n) },
  double: { type: { kind: 'float', bits: 64 }, holds: value => typeof value === 'number' || typeof value === 'bigint' && Number.isSafeInteger(Number(value)) },
  instant: { type: { kind: 'timestamp', unit: 'ms', utc: true }, holds: value => value instanceof Date && !Number.isNaN(value.getTime()) },
  binary: { type: { kind: 'binary' }, holds: value => value instanceof Uint8Array },
} satisfies Record<string, Candidate>

/** Finds the first type that holds every value that it is shown, among those that the values' destination has. */
export class ValueFit {
  constructor(private left: Candidate[]) {}

  /** Takes no null. */
  add(value: unknown): void {
    if (!this.left.every(({ holds }) => holds(value))) this.left = this.left.filter(({ holds }) => holds(value))
  }

  /** `undefined` if none holds them all. */
  type(): ColumnType | undefined {
    return this.left.at(0)?.type
  }
}
