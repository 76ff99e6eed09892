import { shown } from '../../table/checkFrame.js'
import { DECIMAL_SYNTAX, decimalText } from '../../values/decimal.js'
import { queryError, type Span } from '../queryError.js'
import type { Expression } from './expression.js'
import { familyOf } from './types.js'

/** Refuses an operand that is known to be something else. squirreling would make NaN of it. */
export function expectNumber(operand: Expression, user: string): void {
  const family = familyOf(operand.type)
  if (family && family !== 'number') throw queryError(`${user} needs a number, but this is of type ${operand.type?.kind ?? family}.`, operand.node)
}

export function toDouble(value: unknown, span: Span): number {
  if (typeof value === 'number') return value
  if (typeof value === 'bigint' || typeof value === 'boolean' || typeof value === 'string' && DECIMAL_SYNTAX.test(value.trim())) return Number(value)
  const [, sign, word] = /^([+-]?)(nan|inf|infinity)$/i.exec(typeof value === 'string' ? value.trim() : '') ?? []
  if (!word) throw queryError(`${shown(value)} is not a number.`, span)
  return word.toLowerCase() === 'nan' ? NaN : Number(`${sign}Infinity`)
}

/** `value` x 10^`scale`, with halves rounded away from zero. */
export function unscaled(value: unknown, scale: number, span: Span): bigint {
  const match = typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint' ? DECIMAL_SYNTAX.exec(String(value).trim()) : null
  if (!match) throw queryError(`${shown(value)} is not a finite number.`, span)
  const [, sign, whole, fraction = '', exponent = '0'] = match
  const shift = scale + Number(exponent) - fraction.length
  const digits = BigInt(whole + fraction)
  const unit = shift === 0 ? 1n : 10n ** BigInt(Math.abs(shift))
  const magnitude = shift >= 0 ? digits * unit : (digits + unit / 2n) / unit
  return sign === '-' ? -magnitude : magnitude
}

export function scaleOf(value: unknown): number {
  const [, , , fraction = '', exponent = '0'] = DECIMAL_SYNTAX.exec(String(value)) ?? []
  return Math.max(0, fraction.length - Number(exponent))
}

/** PostgreSQL's decimals may be NaN or infinite. */
export function isNonFinite(value: unknown): boolean {
  return value === 'NaN' || value === 'Infinity' || value === '-Infinity'
}

/** The text of a decimal at `scale`, or else at its own. */
export function rescaled(value: unknown, scale: number | undefined, span: Span): string {
  const digits = scale ?? scaleOf(value)
  return isNonFinite(value) ? String(value) : decimalText(unscaled(value, digits, span), digits)
}

export function withinBits(value: bigint, bits: number, span: Span): bigint {
  if (BigInt.asIntN(bits, value) === value) return value
  throw queryError(`${value} does not fit in a ${bits}-bit integer. Use CAST(… AS DOUBLE) where an approximate result will do.`, span)
}
