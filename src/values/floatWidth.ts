import { floatText, roundToHalf } from './float.js'

/** The nearest float of that width. */
export function roundFloat(value: number, bits: number | undefined): number {
  return bits === 32 ? Math.fround(value) : bits === 16 ? roundToHalf(value) : value
}

/** The float of that width that is shown as `value`, or else `value` itself. */
export function floatShownAs(value: number, bits: number | undefined): number {
  const rounded = roundFloat(value, bits)
  return Number(floatText(rounded, bits)) === value ? rounded : value
}
