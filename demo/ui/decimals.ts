// Arithmetic on the digits of numbers, where a double would lose some.

/** `digits` / 10^`scale`. */
export interface Decimal { digits: bigint, scale: number }

/** Nothing for NaN and the infinities. */
export function decimalOf(value: unknown): Decimal | undefined {
  const match = /^(-?\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/.exec(String(value))
  if (!match) return undefined
  const [, whole, fraction = '', exponent = '0'] = match
  const scale = fraction.length - Number(exponent)
  return { digits: BigInt(whole + fraction) * 10n ** BigInt(Math.max(0, -scale)), scale: Math.max(0, scale) }
}

export function added(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale)
  return { digits: a.digits * 10n ** BigInt(scale - a.scale) + b.digits * 10n ** BigInt(scale - b.scale), scale }
}

export function decimalText({ digits, scale }: Decimal): string {
  const text = String(digits < 0n ? -digits : digits).padStart(scale + 1, '0')
  return `${digits < 0n ? '-' : ''}${scale > 0 ? `${text.slice(0, -scale)}.${text.slice(-scale)}` : text}`
}

/** Places that a quotient has beyond those of its dividend. */
const MORE_PLACES = 6

/** It begins with `≈` where it is rounded. */
export function quotientText({ digits, scale }: Decimal, count: number): string {
  const [dividend, divisor] = [digits * 10n ** BigInt(MORE_PLACES), BigInt(count)]
  const rounded = (2n * dividend + (digits < 0n ? -divisor : divisor)) / (2n * divisor)
  const text = decimalText({ digits: rounded, scale: scale + MORE_PLACES })
  return dividend % divisor === 0n ? text.replace(/\.?0+$/, '') : `≈ ${text}`
}
