import { clamp, maxSpacerHeight, positionAt, scrollTo, type ScrollPosition, type ScrollRange } from './scrollMap.js'

/** The part of the scroller that shows cells: without its header, row numbers and scroll bars. In CSS pixels. */
export interface ViewportSize { width: number, height: number, headerHeight: number, pixelRatio: number }

/** Stands in where there is no layout: on a server, in jsdom, and until the first measurement. */
const ASSUMED_SIZE: ViewportSize = { width: 1200, height: 400, headerHeight: 0, pixelRatio: 1 }
/** With no input that accounts for it, a longer move than this comes from the thumb. */
const MIN_JUMP = 2000

/** Where the reader is. `left` counts from the start edge, in either writing direction. */
export class Viewport {
  size = ASSUMED_SIZE
  left = 0
  /** The last direction of travel along each axis. Sideways there is none at first. */
  rowDirection: 1 | -1 = 1
  columnDirection: 1 | 0 | -1 = 0
  /** Whether the scroller has yet to be moved to this position. */
  readonly unwritten = { top: true, left: true }
  /** Counts the times that it had to be. */
  moves = 0
  #position: ScrollPosition = { scrollTop: 0, shift: 0 }
  #contentHeight = 0
  /** Distance that wheel and touch have asked for, and that has not been scrolled yet. */
  #expected = 0

  /** Pixels of rows above the viewport. */
  get offset(): number {
    return clamp(this.#position.scrollTop + this.#position.shift, 0, this.#range.maxOffset)
  }

  get isMeasured(): boolean {
    return this.size !== ASSUMED_SIZE
  }

  get scrollTop(): number {
    return this.#position.scrollTop
  }

  get shift(): number {
    return this.#position.shift
  }

  get spacerHeight(): number {
    return Math.min(this.#contentHeight, maxSpacerHeight(this.size.pixelRatio))
  }

  get #range(): ScrollRange {
    const { height } = this.size
    return { maxOffset: Math.max(0, this.#contentHeight - height), maxScrollTop: Math.max(0, this.spacerHeight - height) }
  }

  /** Keeps the offset. The scroller is only moved where it has to be, since that ends a fling. */
  reshape(size: ViewportSize, contentHeight: number): void {
    const { offset } = this
    this.size = size
    this.#contentHeight = contentHeight
    const range = this.#range
    const { scrollTop, shift } = this.#position
    if (scrollTop > range.maxScrollTop || shift > range.maxOffset - range.maxScrollTop) this.moveTo(offset)
    else this.#place(scrollTo(range, this.#position, scrollTop, 0))
  }

  /** Announces input that scrolls by about this many pixels. */
  expect(distance: number): void {
    this.#expected += Math.abs(distance)
  }

  scrolled(scrollTop: number, left: number): void {
    if (!this.unwritten.left && left !== this.left) {
      this.columnDirection = left > this.left ? 1 : -1
      this.left = left
    }
    const distance = scrollTop - this.#position.scrollTop
    if (this.unwritten.top || distance === 0) return
    this.rowDirection = distance > 0 ? 1 : -1
    const next = scrollTo(this.#range, this.#position, scrollTop, Math.max(MIN_JUMP, 1.5 * this.size.height) + this.#expected)
    this.#expected = Math.max(0, this.#expected - Math.abs(distance))
    this.#position = { ...next, scrollTop }
    this.#place(next)
  }

  /** Brings the thumb back in line with the rows. */
  rest(): void {
    this.#expected = 0
    const aligned = positionAt(this.#range, this.offset)
    if (Math.abs(aligned.scrollTop - this.scrollTop) > 1) this.#place(aligned)
  }

  moveTo(offset: number): void {
    this.#place(positionAt(this.#range, offset))
  }

  /** A move on the reader's behalf, which sets the direction of travel. */
  travelTo(offset: number, left: number): void {
    if (left !== this.left) this.columnDirection = left > this.left ? 1 : -1
    this.moveLeftTo(left)
    if (clamp(offset, 0, this.#range.maxOffset) === this.offset) return
    this.rowDirection = offset > this.offset ? 1 : -1
    this.moveTo(offset)
  }

  moveLeftTo(left: number): void {
    if (left !== this.left) this.markUnwritten('left')
    this.left = left
  }

  /** The scroller was moved, and landed here: browsers round to device pixels. */
  written(scrollTop: number, left: number): void {
    if (this.unwritten.top) this.#position = { ...this.#position, scrollTop }
    if (this.unwritten.left) this.left = left
    this.unwritten.top = this.unwritten.left = false
  }

  markUnwritten(axis: 'top' | 'left'): void {
    this.unwritten[axis] = true
    this.moves++
  }

  #place(position: ScrollPosition): void {
    if (position.scrollTop !== this.#position.scrollTop) this.markUnwritten('top')
    this.#position = position
  }
}
