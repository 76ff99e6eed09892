// Browsers cap an element's height, so a long table scrolls natively on a shorter spacer. The true offset is
// `scrollTop + shift`. A step leaves the shift alone, and so moves the rows 1:1. A jump picks a new shift.
import { clamp } from '../compare.js'
import { RowAxis, type RowAnchor } from './rowAxis.js'

/** Pixels at either end of the spacer where a jump is not scaled, so that the ends are reached exactly. */
const END_ZONE = 50_000

/** How far the rows can move, and how far the spacer can, in CSS pixels. `maxScrollTop` is never the larger. */
interface ScrollRange { maxOffset: number, maxScrollTop: number }
interface ScrollPosition { scrollTop: number, shift: number }

/** Past 2^24 device pixels, browsers round positions or cut the element short. */
function maxSpacerHeight(pixelRatio: number): number {
  return Math.min(8_000_000, Math.floor(2 ** 24 / pixelRatio))
}

function geometry({ maxOffset, maxScrollTop }: ScrollRange): { zone: number, scaled: number, maxShift: number } {
  const zone = Math.min(END_ZONE, maxScrollTop / 4)
  return { zone, scaled: maxScrollTop - 2 * zone, maxShift: maxOffset - maxScrollTop }
}

/** The position at which the thumb stands for this offset. Shifts are whole pixels, which keeps text sharp. */
function positionAt(range: ScrollRange, offset: number): ScrollPosition {
  const { zone, scaled, maxShift } = geometry(range)
  const within = clamp(offset, 0, range.maxOffset)
  const shift = maxShift && Math.round(maxShift * clamp((within - zone) / (scaled + maxShift), 0, 1))
  return { scrollTop: within - shift, shift }
}

/**
 * The position after the browser scrolled to `scrollTop`. A move of up to `maxStep` is a step.
 * If the result has another `scrollTop`, it has to be written back.
 */
function scrollTo(range: ScrollRange, from: ScrollPosition, scrollTop: number, maxStep: number): ScrollPosition {
  const { zone, scaled, maxShift } = geometry(range)
  if (maxShift === 0) return { scrollTop, shift: 0 }
  if (Math.abs(scrollTop - from.scrollTop) > maxStep) {
    return { scrollTop, shift: Math.round(maxShift * clamp((scrollTop - zone) / scaled, 0, 1)) }
  }
  // Steps use up the spacer faster than the rows. It must not end before they do.
  const runsOut = scrollTop < zone / 2 && from.shift > 0 || scrollTop > range.maxScrollTop - zone / 2 && from.shift < maxShift
  return runsOut ? positionAt(range, scrollTop + from.shift) : { scrollTop, shift: from.shift }
}

/** The part of the scroller that shows cells: without its header, row numbers and scroll bars. In CSS pixels. */
export interface ViewportSize { width: number, height: number, headerHeight: number, pixelRatio: number }

/** Stands in where there is no layout: on a server, in jsdom, and until the first measurement. */
const ASSUMED_SIZE: ViewportSize = { width: 1200, height: 400, headerHeight: 0, pixelRatio: 1 }
/** With no input that accounts for it, a longer move than this comes from the thumb. */
const MIN_JUMP = 2000

/** Where the reader is. `left` counts from the start edge, in either writing direction. */
export class Viewport {
  size = ASSUMED_SIZE
  axis = new RowAxis(0, 1)
  left = 0
  /** The last direction of travel along each axis. Sideways there is none at first. */
  rowDirection: 1 | -1 = 1
  columnDirection: 1 | 0 | -1 = 0
  /** Whether the scroller has yet to be moved to this position. */
  readonly unwritten = { top: true, left: true }
  /** Counts the times that it had to be. */
  moves = 0
  #position: ScrollPosition = { scrollTop: 0, shift: 0 }
  /** Distance that wheel and touch have asked for, and that has not been scrolled yet. */
  #expected = 0

  /** Pixels of rows above the viewport. */
  get offset(): number {
    return clamp(this.#position.scrollTop + this.#position.shift, 0, this.#range.maxOffset)
  }

  /** The top row, and how much of it is scrolled away. */
  get anchor(): RowAnchor {
    return this.axis.anchorAt(this.offset)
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
    return Math.min(this.axis.height, maxSpacerHeight(this.size.pixelRatio))
  }

  get #range(): ScrollRange {
    const { height } = this.size
    return { maxOffset: Math.max(0, this.axis.height - height), maxScrollTop: Math.max(0, this.spacerHeight - height) }
  }

  /** Keeps the anchor, or goes to `offset`. The scroller is only moved where it has to be, since that ends a fling. */
  reshape(size: ViewportSize, axis: RowAxis, offset = axis.offsetAt(this.anchor)): void {
    const hasMoved = Math.abs(offset - this.offset) >= 1
    this.size = size
    this.axis = axis
    const range = this.#range
    const { scrollTop, shift } = this.#position
    if (hasMoved || scrollTop > range.maxScrollTop || shift > range.maxOffset - range.maxScrollTop) this.moveTo(offset)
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
