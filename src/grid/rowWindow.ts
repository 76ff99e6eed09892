import type { Span } from './columnStrip.js'
import { clamp } from './scrollMap.js'
import type { Viewport } from './viewport.js'

/** Drawn past each edge, for the frames in which the browser scrolls ahead of React. */
const OVERSCAN_ROWS = 3
/** Drawn beyond those in the direction of travel. Much of a redraw's cost is the same for one row as for several. */
const STRIDE_ROWS = 6
/** A scroller that has lost its styles is as high as all its rows, and drawing them would freeze the page. */
const MAX_SCREEN_ROWS = 1000

/** Decides which rows are drawn. */
export class RowWindow {
  /** It holds `length` rows from `start`, as far as the frame has them, and moves only when a margin runs short. */
  start = 0
  length = 0
  /** The most rows of which a part can show at once. */
  screen = 0
  /** The top row at mount or after a jump. While it stays, the margins are not drawn, since another jump may follow. */
  #landedAt: number | undefined = 0

  /** Gives the rows to draw. */
  follow({ offset, size, isMeasured, rowDirection }: Viewport, rowHeight: number, numRows: number): Span {
    const top = Math.floor(offset / rowHeight)
    const screen = this.screen = Math.min(Math.ceil(size.height / rowHeight) + 1, MAX_SCREEN_ROWS)
    if (this.#landedAt !== top) this.#landedAt = top >= this.start + this.length || top + screen <= this.start ? top : undefined

    const stride = isMeasured ? STRIDE_ROWS : 0
    this.length = screen + 2 * OVERSCAN_ROWS + stride
    const from = (row: number, length: number): Span => {
      const start = clamp(row, 0, numRows - length)
      return { start, end: Math.min(start + length, numRows) }
    }
    const earliest = from(top - OVERSCAN_ROWS - stride, this.length).start
    const latest = from(top - OVERSCAN_ROWS, this.length).start
    if (this.start < earliest || this.start > latest) this.start = rowDirection > 0 ? latest : earliest
    return isMeasured && this.#landedAt !== undefined ? from(top, screen) : from(this.start, this.length)
  }

  drawMargins(): void {
    this.#landedAt = undefined
  }
}
