// Browsers cap an element's height, so a long table scrolls natively on a shorter spacer. The true offset is
// `scrollTop + shift`. A step leaves the shift alone, and so moves the rows 1:1. A jump picks a new shift.

/** Pixels at either end of the spacer where a jump is not scaled, so that the ends are reached exactly. */
const END_ZONE = 50_000

/** How far the rows can move, and how far the spacer can, in CSS pixels. `maxScrollTop` is never the larger. */
export interface ScrollRange { maxOffset: number, maxScrollTop: number }
export interface ScrollPosition { scrollTop: number, shift: number }

/** Past 2^24 device pixels, browsers round positions or cut the element short. */
export function maxSpacerHeight(pixelRatio: number): number {
  return Math.min(8_000_000, Math.floor(2 ** 24 / pixelRatio))
}

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(value, max))
}

function geometry({ maxOffset, maxScrollTop }: ScrollRange): { zone: number, scaled: number, maxShift: number } {
  const zone = Math.min(END_ZONE, maxScrollTop / 4)
  return { zone, scaled: maxScrollTop - 2 * zone, maxShift: maxOffset - maxScrollTop }
}

/** The position at which the thumb stands for this offset. Shifts are whole pixels, which keeps text sharp. */
export function positionAt(range: ScrollRange, offset: number): ScrollPosition {
  const { zone, scaled, maxShift } = geometry(range)
  const within = clamp(offset, 0, range.maxOffset)
  const shift = maxShift && Math.round(maxShift * clamp((within - zone) / (scaled + maxShift), 0, 1))
  return { scrollTop: within - shift, shift }
}

/**
 * The position after the browser scrolled to `scrollTop`. A move of up to `maxStep` is a step.
 * If the result has another `scrollTop`, it has to be written back.
 */
export function scrollTo(range: ScrollRange, from: ScrollPosition, scrollTop: number, maxStep: number): ScrollPosition {
  const { zone, scaled, maxShift } = geometry(range)
  if (maxShift === 0) return { scrollTop, shift: 0 }
  if (Math.abs(scrollTop - from.scrollTop) > maxStep) {
    return { scrollTop, shift: Math.round(maxShift * clamp((scrollTop - zone) / scaled, 0, 1)) }
  }
  // Steps use up the spacer faster than the rows. It must not end before they do.
  const runsOut = scrollTop < zone / 2 && from.shift > 0 || scrollTop > range.maxScrollTop - zone / 2 && from.shift < maxShift
  return runsOut ? positionAt(range, scrollTop + from.shift) : { scrollTop, shift: from.shift }
}
