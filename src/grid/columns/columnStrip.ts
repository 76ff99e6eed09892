import { lastAtMost } from '../../columns/lastAtMost.js'
import type { ColumnType } from '../../values/columnType.js'
import { clamp } from '../compare.js'
import type { PinSide } from './columnLayout.js'

/** Gives nothing for a value that it has no text for. */
export type LocalText = (value: unknown, type: ColumnType | undefined) => string | undefined

export interface Column {
  /** In the frame's header. It is -1 for a column that only draws. */
  index: number
  /** Among the columns that are shown. */
  position: number
  name: string
  /** Its name for people. */
  label: string
  type: ColumnType | undefined
  /** Pixels from the start edge of the first column. */
  start: number
  width: number
  /** Whether some of its width is spare width. */
  isStretched: boolean
  numeric: boolean
  /** Whether the frame and the settings allow it. */
  isSortable: boolean
  pinned: PinSide | undefined
  /** Pixels from the edge that it sticks to. Absent if it scrolls, as pinned columns do where there is too little room. */
  inset: number | undefined
  format: ((value: never) => unknown) | undefined
  /** Gives the text of `numberFormat` or `dateFormat`, which find matches too. */
  localText: LocalText | undefined
  /** The other columns that its cells are drawn from. */
  from: readonly string[] | undefined
  /** Whether its cells wait for a feature's code. */
  isPending: boolean
}

/** Positions from `start` up to `end`. */
export interface Span { start: number, end: number }

function widthOf(columns: Column[]): number {
  return columns.reduce((sum, { width }) => sum + width, 0)
}

/** The shown columns side by side. `left` is how far they are scrolled, and `room` the width of the viewport. */
export class ColumnStrip {
  readonly width: number
  readonly #starts: Float64Array
  readonly #stuck: Record<PinSide, Column[]>

  constructor(readonly columns: Column[]) {
    this.width = widthOf(columns)
    this.#starts = new Float64Array(columns.map(({ start }) => start))
    const stuckAt = (side: PinSide): Column[] => columns.filter(({ pinned, inset }) => pinned === side && inset !== undefined)
    this.#stuck = { start: stuckAt('start'), end: stuckAt('end') }
  }

  named(name: string): Column | undefined {
    return this.columns.find(column => column.name === name)
  }

  maxLeft(room: number): number {
    return Math.max(0, this.width - room)
  }

  /** The part of the viewport that stuck columns leave to the others, in pixels. */
  opening(room: number): Span {
    return { start: widthOf(this.#stuck.start), end: room - widthOf(this.#stuck.end) }
  }

  /** The scrolling columns that show, or lie within `margin` pixels of those that do. */
  spanAt(left: number, room: number, margin: number): Span {
    const { start, end } = this.opening(room)
    const within = (position: number): number => clamp(position, this.#stuck.start.length, this.columns.length - this.#stuck.end.length)
    return { start: within(this.positionOf(left + start - margin)), end: within(this.positionOf(left + end + margin - 1) + 1) }
  }

  /** A span of columns with the stuck ones, and with the one at `kept` wherever it lies. In order. */
  pick({ start, end }: Span, kept = -1): Column[] {
    const picked = new Set([...this.#stuck.start, ...this.columns.slice(Math.max(0, start), end), ...this.#stuck.end])
    if (kept >= 0) picked.add(this.columns[kept])
    return [...picked].sort((a, b) => a.position - b.position)
  }

  /** The nearest scroll position at which this column shows whole, or at least its start does. */
  leftToShow({ start, width, inset }: Column, left: number, room: number): number {
    if (inset !== undefined) return left
    const opening = this.opening(room)
    return clamp(Math.min(start - opening.start, Math.max(left, start + width - opening.end)), 0, this.maxLeft(room))
  }

  /** The scroll position that shows here what `left` showed in `previous`, which differs in widths only. The end stays the end. */
  translate(previous: ColumnStrip, left: number, room: number): number {
    if (left <= 0) return 0
    if (left >= previous.maxLeft(room) - 1) return this.maxLeft(room)
    // The first column in view may be the one that changed, so the anchor is its far edge.
    const anchor = Math.min(previous.spanAt(left, room, 0).start + 1, this.columns.length - 1)
    return clamp(left + this.#starts[anchor] - previous.#starts[anchor], 0, this.maxLeft(room))
  }

  /** Of the column that lies `x` pixels from the start of the first, or of the nearest. */
  positionOf(x: number): number {
    return clamp(lastAtMost(this.#starts, x), 0, this.columns.length - 1)
  }
}
