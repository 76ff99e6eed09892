import type { ColumnStrip } from './columnStrip.js'
import { clamp } from './scrollMap.js'

/** The position of the column that shows `x` pixels into the viewport, or of the nearest. */
export function positionInView(strip: ColumnStrip, x: number, left: number, room: number): number {
  const { start, end } = strip.opening(room)
  const within = clamp(x, 0, room - 1)
  return strip.positionOf(within + (within < start ? 0 : within < end ? left : strip.maxLeft(room)))
}
