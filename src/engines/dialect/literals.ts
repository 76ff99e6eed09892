// A filter's value may have more digits or range than its column. An engine would round it or refuse it, so that is settled here.
import type { ColumnKind } from '../../values/columnType.js'
import { DECIMAL_SYNTAX } from '../../values/decimal.js'
import { floatShownAs } from '../../values/floatWidth.js'
import { exactText, hexText } from '../../values/formatValue.js'
import { dateMoment, momentNanos, parseMoment } from '../../values/moment.js'
import type { Literal } from './database.js'

export const NANOS_PER_DAY = 86_400_000_000_000n

/** The values of a type, as whole steps from zero. */
export interface Steps {
  min: bigint
  max: bigint
  write: (count: bigint) => string
}

export function exactly(sql: string): Literal {
  return { sql, side: 0 }
}

export function integerRange(bits: number, signed: boolean): Pick<Steps, 'min' | 'max'> {
  const size = 1n << BigInt(signed ? bits - 1 : bits)
  return { min: signed ? -size : 0n, max: size - 1n }
}

export function decimalRange(precision: number): Pick<Steps, 'min' | 'max'> {
  const max = 10n ** BigInt(precision) - 1n
  return { min: -max, max }
}

function beyond(isAbove: boolean, { min, max, write }: Steps): Literal {
  return isAbove ? { sql: write(max), side: 1 } : { sql: write(min), side: -1 }
}

function quotient(dividend: bigint, divisor: bigint, steps: Steps): Literal {
  const count = dividend / divisor
  if (count < steps.min || count > steps.max) return beyond(count > steps.max, steps)
  const rest = dividend % divisor
  return { sql: steps.write(count), side: rest === 0n ? 0 : rest > 0n ? 1 : -1 }
}

/** As in our order, a double stands for its shortest text below 2^53, and for its exact value from there. */
export function numberText(value: unknown): string {
  return typeof value === 'number' && Number.isInteger(value) ? String(BigInt(value)) : exactText(value)
}

/** For a column whose step is 10^-`scale`. */
export function scaledLiteral(value: unknown, scale: number, steps: Steps): Literal {
  const text = numberText(value)
  const match = DECIMAL_SYNTAX.exec(text)
  if (!match) return beyond(text !== '-Infinity', steps)
  const [, sign, whole, fraction = '', exponent = '0'] = match
  const shift = Number(exponent) - fraction.length + scale
  const power = 10n ** BigInt(Math.abs(shift))
  const digits = BigInt(sign + whole + fraction)
  return shift >= 0 ? quotient(digits * power, 1n, steps) : quotient(digits, power, steps)
}

/** `write` gets a double, which may be NaN or infinite. */
export function floatLiteral(value: unknown, bits: number, write: (double: number) => string): Literal {
  if (typeof value !== 'bigint') return exactly(write(floatShownAs(Number(value), bits)))
  const double = Number(value)
  return { sql: write(double), side: value > double ? 1 : value < double ? -1 : 0 }
}

/** For a column whose step is `stepNanos`. `infinite` writes "infinity" and "-infinity", if the column can hold them. */
export function momentLiteral(value: unknown, kind: ColumnKind, stepNanos: bigint, steps: Steps, infinite?: (text: string) => string): Literal | undefined {
  const moment = value instanceof Date ? dateMoment(value) : parseMoment(exactText(value), kind)
  if (!moment) return undefined
  if (Number.isFinite(moment.days)) return quotient(momentNanos(moment), stepNanos, steps)
  return infinite ? exactly(infinite(moment.days > 0 ? 'infinity' : '-infinity')) : beyond(moment.days > 0, steps)
}

/** Half of a surrogate pair has no UTF-8, and would reach the engine as another character. */
export function isWellFormed(text: string): boolean {
  return !/\p{Surrogate}/u.test(text)
}

/** `write` gives nothing for a text that the engine cannot hold. */
export function textLiteral(value: unknown, write: (text: string) => string | undefined): Literal | undefined {
  const sql = typeof value === 'string' && isWellFormed(value) ? write(value) : undefined
  return sql === undefined ? undefined : exactly(sql)
}

export function bytesLiteral(value: unknown, write: (hex: string) => string): Literal | undefined {
  if (value instanceof Uint8Array) return exactly(write(hexText(value)))
  return textLiteral(value, text => write(hexText(new TextEncoder().encode(text))))
}

export function isTrue(value: unknown): boolean {
  return value === true || value === 'true'
}
