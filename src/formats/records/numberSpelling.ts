import type { ColumnType } from '../../values/columnType.js'
import { parseJson } from '../../values/parseJson.js'

export type DecimalSeparator = '.' | ','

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
/** The widest decimal of Arrow and Parquet. Longer runs of digits are not quantities. */
const MAX_PRECISION = 76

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
export function plainNumber(text: string, separator: DecimalSeparator): string | undefined {
  const ungrouped = separator === '.' ? ungroupedNumber(text) : text.includes('.') ? undefined : ungroupedNumber(text.replace(',', '.'))
  if (ungrouped !== undefined || !GROUPED[separator].test(text)) return ungrouped
  return separator === '.' ? text.replace(/[^\d.-]/g, '') : text.replace(/[^\d,-]/g, '').replace(',', '.')
}

function fitsDouble(plain: string): boolean {
  return String(Number(plain)) === plain && /[.e]/.test(plain) || typeof parseJson(plain) === 'number'
}

/** Finds the narrowest type that keeps every digit of the numbers that it is shown. */
export class NumberRange {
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

  /** Takes a result of `plainNumber`. */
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
