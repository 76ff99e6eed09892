import { reuse } from '../../grid/compare.js'
import type { GridModel } from '../../grid/gridModel.js'
import type { GridPlugin } from '../../grid/plugin.js'
import { RowAxis } from '../../grid/rows/rowAxis.js'
import type { RowView } from '../../grid/rows/rowView.js'
import type { Key } from '../../table/contract.js'
import { MeasuredAxis, type RowSize } from './measuredAxis.js'
import { refit } from './refit.js'

/** Sizes are kept for this many rows on either side of the drawn ones. */
export const KEPT_ROWS = 150

/** What a drawn row needs, in whole pixels. */
export interface Measurement {
  view: RowView
  /** By the name of each column whose cell has more than plain text. */
  shares: Map<string, number>
  /** Absent while the panel waits for its record. */
  panel: number | undefined
}

/** `gliding` is by a wheel or a finger. */
export type Motion = 'resting' | 'scrolling' | 'gliding'

interface Entry {
  id: Key | undefined
  size: RowSize
  /** Those of columns that have left the view stay. */
  shares: Map<string, number>
  /** False while the size is a guess, since the row is loading. */
  isKnown: boolean
}

/** Keeps the sizes of the rows around the screen, and the viewport's axis in line with them. */
export class RowHeights implements GridPlugin {
  /** The columns that rows have to fit. */
  fitted: ReadonlySet<string> = new Set()
  #entries = new Map<number, Entry>()
  #estimate: number | undefined
  /** What the sizes are of. */
  #inputs: { rows?: object, widths?: object } = {}

  constructor(private readonly model: GridModel) {}

  /** Takes the measurements of the drawn rows. Gives whether the axis has changed, and a `refresh` then has to follow. */
  measure(measurements: Measurement[], motion: Motion): boolean {
    const { viewport, view } = this.model
    const { axis } = viewport
    const hasForgotten = this.#forget()
    const held = this.#heldRow(motion)
    const estimate = this.#estimate ?? axis.rowHeight
    for (const measurement of measurements) this.#take(measurement, estimate)
    for (const row of this.#entries.keys()) if (row < view.rowStart - KEPT_ROWS || row >= view.rowEnd + KEPT_ROWS) this.#entries.delete(row)
    const isSame = axis instanceof MeasuredAxis && measurements.every(({ view: { row } }) => axis.sizes.get(row) === this.sizeOf(row))
    if (isSame && !hasForgotten) return false
    this.#refit(held, motion !== 'resting')
    return true
  }

  /** Scrolling has stopped, so the thumb may be brought in line with the estimate. A `refresh` has to follow. */
  rest(): void {
    this.#refit(this.model.viewport.anchor.row, false)
  }

  sizeOf(row: number): RowSize | undefined {
    return this.#entries.get(row)?.size
  }

  move(rowOf: (view: RowView) => number | undefined): void {
    const { view, viewport } = this.model
    const before = this.#entries
    this.#entries = new Map(view.rows.flatMap(drawn => {
      const [row, entry] = [rowOf(drawn), before.get(drawn.row)]
      return row === undefined || !entry ? [] : [[row, entry]]
    }))
    this.#refit(viewport.anchor.row, true)
  }

  close(): void {
    const { viewport } = this.model
    this.#entries.clear()
    viewport.reshape(viewport.size, new RowAxis(viewport.axis.count, viewport.axis.rowHeight))
    this.model.refresh()
  }

  /** Drops the sizes that are of other rows, or of other widths. Gives whether there were any. */
  #forget(): boolean {
    const { view: { orderBy, strip, rowStart, rowEnd, axis }, source } = this.model
    const before = this.#inputs
    const count = this.#entries.size
    this.#inputs = { rows: reuse(before.rows, [orderBy, source.filter]), widths: reuse(before.widths, [strip, this.fitted, axis.rowHeight]) }
    if (this.#inputs.rows !== before.rows) this.#entries.clear()
    else if (this.#inputs.widths !== before.widths) for (const row of this.#entries.keys()) if (row < rowStart || row >= rowEnd) this.#entries.delete(row)
    return this.#entries.size < count
  }

  /** A row that the reader has seen stays where it is, and the new ones make room around it. A jump to either end stays at that end. */
  #heldRow(motion: Motion): number {
    const { axis, offset, size, anchor: { row: top } } = this.model.viewport
    const isKnown = (row: number): boolean => this.#entries.get(row)?.isKnown ?? false
    const end = offset === 0 ? 0 : offset + size.height > axis.height - 1 && !isKnown(axis.count - 1) ? axis.count : undefined
    if (end !== undefined && motion !== 'gliding') return end
    for (let row = top, last = axis.rowAfter(offset + size.height); row <= last; row++) if (isKnown(row)) return row
    return end ?? top
  }

  #take({ view: { row, id, columns, cells }, shares, panel }: Measurement, estimate: number): void {
    const kept = this.#entries.get(row)
    const old = id === undefined || kept?.id === undefined || kept.id === id ? kept : undefined
    const isWaiting = (slot: number): boolean => cells[slot].state === 'loading' || id === undefined
    const drawn = new Set(columns.flatMap(({ name }, slot) => isWaiting(slot) ? [] : name))
    const all = new Map([...[...old?.shares ?? []].filter(([name]) => !drawn.has(name)), ...shares].filter(([name]) => this.fitted.has(name)))
    const isLoading = columns.some(({ name }, slot) => this.fitted.has(name) && isWaiting(slot))
    const fit = Math.max(Math.ceil(this.model.viewport.axis.rowHeight), ...all.values())
    const guess = old ? old.size.height - old.size.panel : Math.round(estimate)
    const under = panel ?? old?.size.panel ?? 0
    this.#entries.set(row, {
      id: id ?? old?.id,
      size: reuse(old?.size, { height: (isLoading ? Math.max(fit, guess) : fit) + under, panel: under }),
      shares: all,
      isKnown: old?.isKnown === true || !isLoading && panel !== undefined && id !== undefined,
    })
  }

  #refit(held: number, isScrolling: boolean): void {
    const { viewport } = this.model
    const known = [...this.#entries.values()].flatMap(({ isKnown, size }) => isKnown ? size : [])
    // Panels count only where most rows have one.
    const panel = known.map(({ panel }) => panel).sort((a, b) => a - b).at(known.length - 1 >> 1)
    if (panel !== undefined) this.#estimate = known.reduce((sum, size) => sum + size.height - size.panel, 0) / known.length + panel
    const sizes = new Map([...this.#entries].map(([row, { size }]) => [row, size]))
    refit(viewport, { sizes, estimate: this.#estimate ?? viewport.axis.rowHeight, held, isScrolling })
  }
}
