// The key of a number is the greatest double that is not above it, and then what that double falls short by.
// A double below 2^53 stands for its shortest text, so the number 19.9 equals the decimal '19.90'.
import { DECIMAL_SYNTAX } from './decimal.js'
import type { KeyWriter } from './keyWriter.js'

/** `digits` x 10^`exponent`. */
interface Scaled { digits: bigint, exponent: number }

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8))

function doubleBelow(value: number): number {
  if (value === 0) return -Number.MIN_VALUE
  scratch.setFloat64(0, value)
  const low = scratch.getUint32(4) + (value > 0 ? -1 : 1)
  scratch.setUint32(0, scratch.getUint32(0) + Math.floor(low / 2 ** 32))
  scratch.setUint32(4, low)
  return scratch.getFloat64(0)
}

function scaledOf(text: string): Scaled {
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = DECIMAL_SYNTAX.exec(text) ?? []
  return { digits: BigInt(sign + whole + fraction), exponent: Number(exponent) - fraction.length }
}

/** `value` less a finite double. */
function excessOver(value: Scaled, double: number): Scaled {
  const base = Math.abs(double) < 2 ** 53 ? scaledOf(String(double)) : { digits: BigInt(double), exponent: 0 }
  const exponent = Math.min(value.exponent, base.exponent)
  const aligned = (term: Scaled): bigint => term.exponent === exponent ? term.digits : term.digits * 10n ** BigInt(term.exponent - exponent)
  return { digits: aligned(value) - aligned(base), exponent }
}

/** For a positive number: the place of its first digit, then its digits up to the last that is not 0. */
function writeMagnitude(writer: KeyWriter, { digits, exponent }: Scaled): void {
  const text = String(digits)
  let end = text.length
  while (text[end - 1] === '0') end--
  writer.uint32(2 ** 31 + text.length + exponent)
  writer.text(text.slice(0, end))
}

function writeScaled(writer: KeyWriter, value: Scaled, nearest: number): void {
  let floor = Math.min(nearest, Number.MAX_VALUE)
  let excess = floor === -Infinity ? undefined : excessOver(value, floor)
  if (excess && excess.digits < 0n) {
    floor = doubleBelow(floor)
    excess = floor === -Infinity ? undefined : excessOver(value, floor)
  }
  writer.double(floor)
  if (excess) {
    if (excess.digits > 0n) writeMagnitude(writer, excess)
    return
  }
  // Below every finite double, the greater magnitude comes first.
  const start = writer.length
  writeMagnitude(writer, { digits: -value.digits, exponent: value.exponent })
  writer.byte(0)
  for (let at = start; at < writer.length; at++) writer.bytes[at] ^= 0xff
}

export function writeBigInt(writer: KeyWriter, value: bigint): void {
  const nearest = Number(value)
  if (Number.isSafeInteger(nearest)) writer.double(nearest)
  else writeScaled(writer, { digits: value, exponent: 0 }, nearest)
}

/** `text` has to match `DECIMAL_SYNTAX`. */
export function writeDecimal(writer: KeyWriter, text: string): void {
  // Any 15 digits are the shortest text of their nearest double.
  if (text.length <= 15 && !/e/i.test(text)) writer.double(Number(text))
  else writeScaled(writer, scaledOf(text), Number(text))
}
