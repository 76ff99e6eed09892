import { unconvertFloat16 } from 'hyparquet-writer/src/unconvert.js'
import { parseFloat16 } from 'hyparquet/src/convert.js'
import { DECIMAL_SYNTAX } from '../../../values/decimal.js'
import { floatText } from '../../../values/float.js'
import { floatShownAs } from '../../../values/floatWidth.js'
import type { Form, SchemaElement } from './form.js'

/** `unscaled` / 10^`scale`. The scale is never negative. */
export interface Decimal { unscaled: bigint, scale: number }

/** A number is taken as the digits that it shows. */
export function decimalOf(value: unknown): Decimal | undefined {
  if (typeof value === 'bigint') return { unscaled: value, scale: 0 }
  const match = Array.isArray(value) || ArrayBuffer.isView(value) ? null : DECIMAL_SYNTAX.exec(String(value))
  if (!match) return undefined
  const [, sign, whole, fraction = '', exponent = '0'] = match
  const unscaled = BigInt(sign + whole + fraction)
  const scale = fraction.length - Number(exponent)
  return scale < 0 ? { unscaled: unscaled * 10n ** BigInt(-scale), scale: 0 } : { unscaled, scale }
}

function unscaledAt(value: unknown, scale: number): bigint | undefined {
  const decimal = decimalOf(value)
  if (!decimal || decimal.scale === scale) return decimal?.unscaled
  const factor = 10n ** BigInt(Math.abs(scale - decimal.scale))
  if (decimal.scale < scale) return decimal.unscaled * factor
  return decimal.unscaled % factor === 0n ? decimal.unscaled / factor : undefined
}

export function integerForm(bits: 8 | 16 | 32 | 64, signed: boolean): Form {
  const end = 2 ** (signed ? bits - 1 : bits)
  const start = signed ? -end : 0
  return {
    label: `${signed ? 'a signed' : 'an unsigned'} ${bits}-bit integer`,
    // No logical type: hyparquet-writer gives its width the wrong Thrift type, and the older annotation says the same.
    element: { type: bits === 64 ? 'INT64' : 'INT32', converted_type: signed && bits >= 32 ? undefined : `${signed ? 'INT' : 'UINT'}_${bits}` },
    store(value) {
      // Past 2^53 a number no longer shows the integer that it is.
      const integer = typeof value === 'number' ? Number.isSafeInteger(value) ? value : undefined : unscaledAt(value, 0)
      if (integer === undefined || integer < start || integer >= end) return undefined
      return bits === 64 ? BigInt(integer) : Number(integer)
    },
  }
}

const FLOATS = {
  16: { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 2, logical_type: { type: 'FLOAT16' } },
  32: { type: 'FLOAT' },
  64: { type: 'DOUBLE' },
} as const

export function floatForm(bits: 16 | 32 | 64): Form {
  function isHeld(value: number): boolean {
    return bits === 64 || Object.is(value, bits === 32 ? Math.fround(value) : parseFloat16(unconvertFloat16(value)))
  }

  /** The key of a map is text. */
  function numberOf(value: unknown): number | undefined {
    if (typeof value === 'number') return value
    return (typeof value === 'string' || typeof value === 'bigint') && floatText(Number(value)) === String(value) ? Number(value) : undefined
  }

  return {
    label: `a ${bits}-bit float`,
    element: FLOATS[bits],
    store(value) {
      const number = numberOf(value)
      if (number === undefined || isHeld(number)) return number
      // A frame may give a narrow float as the double with the same text: 0.1.
      const shown = floatShownAs(number, bits)
      return isHeld(shown) ? shown : undefined
    },
  }
}

function decimalStorage(precision: number): Pick<SchemaElement, 'type' | 'type_length'> {
  if (precision <= 18) return { type: precision <= 9 ? 'INT32' : 'INT64' }
  return { type: 'FIXED_LEN_BYTE_ARRAY', type_length: Math.ceil(((10n ** BigInt(precision)).toString(2).length + 1) / 8) }
}

export function decimalForm(declaredPrecision: number, declaredScale: number): Form {
  // Parquet wants a scale from 0 to the precision. Arrow and PostgreSQL do not.
  const scale = Math.max(declaredScale, 0)
  const precision = Math.max(declaredPrecision + scale - declaredScale, scale, 1)
  const end = 10n ** BigInt(precision)
  const start = -end

  function checked(unscaled: bigint | undefined): number | bigint | undefined {
    if (unscaled === undefined || unscaled <= start || unscaled >= end) return undefined
    return precision <= 9 ? Number(unscaled) : unscaled
  }

  return {
    label: `a decimal of ${precision} digits, ${scale} of them after the point`,
    element: { ...decimalStorage(precision), converted_type: 'DECIMAL', precision, scale, logical_type: { type: 'DECIMAL', precision, scale } },
    store: value => checked(unscaledAt(value, scale)),
    storeSlot: ({ type, vector }, index) =>
      vector.layout === 'numbers' && type.kind === 'decimal' && type.scale === scale ? checked(BigInt(vector.data[index])) : undefined,
  }
}
