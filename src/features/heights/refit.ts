// A measurement changes the height of what lies above the screen, which would take a write of `scrollTop`, and that ends a fling.
// So the rows that were never measured give up, or take on, the difference: the rows on screen keep their offsets, and the axis its height.
import type { Viewport } from '../../grid/rows/viewport.js'
import { MeasuredAxis, type RowSize } from './measuredAxis.js'

/** At rest, the guess for the rows above may be off the estimate by this share before the scroller is moved. */
const MAX_DRIFT = 0.1

export interface Fit {
  sizes: ReadonlyMap<number, RowSize>
  estimate: number
  /** The row whose top stays where it is on the screen. It is the count for the end of the last row. */
  held: number
  /** Whether the scroller has to be left alone for as long as it can be. */
  isScrolling: boolean
}

/** Gives the viewport an axis with these sizes. */
export function refit(viewport: Viewport, { sizes, estimate, held, isScrolling }: Fit): void {
  const { axis: old, offset, size } = viewport
  const { count, rowHeight } = old
  const plain = new MeasuredAxis(count, rowHeight, estimate, sizes)
  const [before, all] = [plain.before(held), plain.before(count)]
  const top = old.offsetOf(held)

  /** The height for each of `rows` that fills `room`, where that will do. */
  function spread(room: number, rows: number, maxDrift: number): number {
    const height = room / rows
    return rows > 0 && height >= Math.max(1, rowHeight / 4) && Math.abs(height / estimate - 1) <= maxDrift ? height : estimate
  }

  const axis = new MeasuredAxis(count, rowHeight, estimate, sizes, {
    pivot: held,
    above: spread(top - before.measured, before.guessed, isScrolling ? Infinity : MAX_DRIFT),
    below: spread(old.height - top - (all.measured - before.measured), all.guessed - before.guessed, isScrolling ? Infinity : 0),
  })
  const within = offset - top
  viewport.reshape(size, axis, within > 0 ? axis.offsetAt({ row: held, within }) : axis.offsetOf(held) + within)
}
