import type { Span } from '../columns/columnStrip.js'
import { clamp } from '../compare.js'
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
  follow({ axis, anchor: { row: top }, size, isMeasured, rowDirection }: Viewport, numRows: number): Span {
    const screen = this.screen = Math.min(Math.ceil(axis.rowsIn(size.height, top)) + 1, MAX_SCREEN_ROWS)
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

/** A DOM node, by its React key, and the row that it draws. */
export interface Slot { key: number, row: number }

/** Decides which node draws which row. */
export class RowPool {
  /** In the order of the DOM. */
  slots: Slot[] = []
  #nextKey = 0

  /**
   * With `recycles`, the nodes of rows that left go to rows that came, and keep their place in the list, since moving
   * a node in the DOM costs as much as making one. Without, the list is always in order and no node ever moves.
   */
  assign(rows: number[], recycles: boolean): void {
    const wanted = new Set(rows)
    const kept = new Set(this.slots.map(({ row }) => row))
    const arrivals = rows.filter(row => !kept.has(row))
    const slots: Slot[] = []
    for (const slot of this.slots) {
      const row = wanted.has(slot.row) ? slot.row : recycles ? arrivals.shift() : undefined
      if (row !== undefined) slots.push(row === slot.row ? slot : { key: slot.key, row })
    }
    for (const row of arrivals) slots.push({ key: this.#nextKey++, row })
    this.slots = recycles ? slots : slots.sort((a, b) => a.row - b.row)
  }

  /**
   * Screen readers follow the order of the DOM. React gets there by moving nodes down, and a node that moves loses
   * focus: so rows that `focusedRow` would have to pass get new nodes.
   */
  putInOrder(focusedRow: number | undefined): void {
    const focused = this.slots.findIndex(({ row }) => row === focusedRow)
    this.slots = this.slots
      .map((slot, index) => focused >= 0 && index > focused && slot.row < this.slots[focused].row ? { key: this.#nextKey++, row: slot.row } : slot)
      .sort((a, b) => a.row - b.row)
  }
}
