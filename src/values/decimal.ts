/** A number in decimal digits: its sign, whole part, fraction and exponent. */
export const DECIMAL_SYNTAX = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,4}))?$/

/** The exact text of `unscaled` / 10^`scale`, with every digit of its scale. */
export function decimalText(unscaled: bigint | number, scale: number): string {
  const text = String(unscaled)
  if (scale <= 0) return text === '0' ? text : text + '0'.repeat(-scale)
  const sign = text.startsWith('-') ? '-' : ''
  const digits = text.slice(sign.length).padStart(scale + 1, '0')
  return `${sign}${digits.slice(0, -scale)}.${digits.slice(-scale)}`
}

/** Reads a big-endian two's complement integer of any length. */
export function bigEndianInteger(bytes: Uint8Array): bigint {
  let value = 0n
  for (const byte of bytes) value = value << 8n | BigInt(byte)
  return BigInt.asIntN(bytes.length * 8, value)
}
