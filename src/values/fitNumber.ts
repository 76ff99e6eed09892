import type { ColumnType } from './columnType.js'
import { DECIMAL_SYNTAX, decimalText } from './decimal.js'
import { floatText } from './float.js'
import { floatShownAs, roundFloat } from './floatWidth.js'
import { Misfit, notOfKind } from './misfit.js'

/** `digits` / 10^`scale`, with no zero at the end of a fraction. The scale may be negative. */
function scaledOf(text: string): { digits: bigint, scale: number } | undefined {
  const match = DECIMAL_SYNTAX.exec(text)
  if (!match) return undefined
  const [, sign, whole, fraction = '', exponent = '0'] = match
  const all = whole + fraction
  let end = all.length
  while (all[end - 1] === '0') end--
  return end === 0 ? { digits: 0n, scale: -Infinity } : { digits: BigInt(sign + all.slice(0, end)), scale: end - whole.length - Number(exponent) }
}

/** The number that a text stands for, times 10^`scale`, if that is whole. */
export function unscaledOf(text: string, scale: number): bigint | undefined {
  const scaled = scaledOf(text)
  if (!scaled || scaled.scale > scale) return undefined
  return scaled.digits && scaled.digits * 10n ** BigInt(scale - scaled.scale)
}

function misfitOf(text: string, type: ColumnType): Misfit {
  return DECIMAL_SYNTAX.test(text) ? new Misfit({ kind: 'fraction', digits: type.scale ?? 0 }) : notOfKind(type)
}

/** A string is the number's digits. With no `bits`, an integer is a bigint only where a number cannot hold it. */
export function fitInteger(value: number | bigint | string, type: ColumnType): number | bigint | Misfit {
  const { bits = Infinity, signed = true } = type
  // Past 2^53 a number may have been rounded already.
  if (typeof value === 'number' && Number.isInteger(value) && !Number.isSafeInteger(value) && bits > 32) return new Misfit({ kind: 'inexact', nearest: String(BigInt(value)) })
  const whole = typeof value === 'bigint' || typeof value === 'number' && Number.isInteger(value) ? value : unscaledOf(String(value), 0)
  if (whole === undefined) return misfitOf(String(value), type)
  const end = 2 ** (signed ? bits - 1 : bits)
  if (whole >= end || whole < (signed ? -end : 0)) {
    return new Misfit({ kind: 'range', min: signed ? String(-BigInt(end)) : '0', max: String(end === Infinity ? end : BigInt(end) - 1n) })
  }
  return bits <= 32 || bits === Infinity && Number.isSafeInteger(Number(whole)) ? Number(whole) + 0 : BigInt(whole)
}

/** Whether a double is what a text says, to as many digits as that has. */
function isWrittenAs(double: number, text: string): boolean {
  const given = scaledOf(text)
  if (!given) return true
  const count = String(given.digits).replace('-', '').length
  const held = count > 100 ? undefined : scaledOf(double.toPrecision(count))
  return held?.digits === given.digits && held.scale === given.scale
}

/** A narrow float takes the number that shows as the one given, so a float32 takes 0.1. */
export function fitFloat(value: number | bigint | string, { bits = 64 }: ColumnType): number | Misfit {
  const double = Number(value)
  const narrow = roundFloat(double, bits)
  const isHeld = (Object.is(narrow, double) || floatShownAs(double, bits) === narrow) && (typeof value === 'number' || isWrittenAs(double, String(value)))
  return isHeld ? narrow : new Misfit({ kind: 'inexact', nearest: floatText(narrow, bits) })
}

const PLAIN_DECIMAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/

/** A number is taken as the digits that it shows. With no `scale`, a decimal keeps the digits that it is given. */
export function fitDecimal(value: number | bigint | string, type: ColumnType): string | Misfit {
  const text = String(value)
  const { precision = Infinity } = type
  if (PLAIN_DECIMAL.test(text) && !text.startsWith('-0')) {
    const point = text.indexOf('.')
    const given = point < 0 ? 0 : text.length - point - 1
    const { scale = given } = type
    const wholeDigits = (point < 0 ? text.length : point) - Number(text.startsWith('-'))
    if (given <= scale && wholeDigits + scale <= precision) return given === scale ? text : `${text}${point < 0 ? '.' : ''}${'0'.repeat(scale - given)}`
  }
  const { scale = Math.max(0, scaledOf(text)?.scale ?? 0) } = type
  const unscaled = unscaledOf(text, scale)
  if (unscaled === undefined) return misfitOf(text, type)
  if (String(unscaled).replace('-', '').length <= precision) return decimalText(unscaled, scale)
  const max = decimalText(10n ** BigInt(precision) - 1n, scale)
  return new Misfit({ kind: 'range', min: `-${max}`, max })
}
