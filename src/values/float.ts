/** Rounds to the nearest half-precision float, ties to even. */
export function roundToHalf(value: number): number {
  const magnitude = Math.abs(value)
  if (magnitude >= 65_520) return value * Infinity
  const step = 2 ** (Math.max(Math.floor(Math.log2(magnitude)), -14) - 10)
  const steps = value / step
  const nearest = Math.round(steps)
  return (nearest - steps === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest) * step
}

/** The shortest text that reads back as the same float of that width. */
export function floatText(value: number, bits = 64): string {
  if (Object.is(value, -0)) return '-0'
  const full = String(value)
  if (bits !== 32 && bits !== 16 || !Number.isFinite(value)) return full
  const round = bits === 32 ? Math.fround : roundToHalf
  // Nine significant digits tell any two 32-bit floats apart.
  for (let digits = 1; digits <= 9; digits++) {
    const candidate = Number(value.toPrecision(digits))
    if (round(candidate) !== value) continue
    const short = String(candidate)
    return short.length < full.length ? short : full
  }
  return full
}
