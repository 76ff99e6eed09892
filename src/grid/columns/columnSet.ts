import { isNumeric } from '../../values/columnType.js'
import { own } from '../../values/own.js'
import { clamp, reuse, sameItems } from '../compare.js'
import type { RowView } from '../rows/rowView.js'
import type { TableSource } from '../tableSource.js'
import { isWidth, orderedNames, type ColumnLayout, type PinSide } from './columnLayout.js'
import { ColumnStrip, type Column, type LocalText } from './columnStrip.js'

/** In CSS pixels. */
const MIN_FITTED_WIDTH = 56
const MAX_FITTED_WIDTH = 400
/** Room for another number of the same length, whose digits are wider than this one's sign and point. */
const FIT_SLACK = 8

const NO_NAMES: string[] = []
const PROSE_KINDS = new Set([undefined, 'string', 'binary', 'json'])

/** What was learnt from looking at a column's cells. */
interface ColumnFit {
  /** Absent where the user gave one. */
  width: number | undefined
  /** Length of the longest text that the width was fitted to. */
  characters: number
  numeric: boolean
}

export function fittedWidth(contentWidth: number, maxWidth = MAX_FITTED_WIDTH): number {
  return clamp(Math.ceil(contentWidth) + FIT_SLACK, MIN_FITTED_WIDTH, maxWidth)
}

/**
 * A new fit, if the drawn column at `slot` is due one. It is when its first cells have arrived. After that it is
 * only for a longer number, date or the like: cut short, it would read as another value.
 */
function dueFit(fit: ColumnFit | undefined, { type }: Column, slot: number, rows: RowView[]): ColumnFit | undefined {
  const isNew = !fit?.characters
  let characters = fit?.characters ?? 0
  let numeric = true
  for (const { cells } of rows) {
    const { state, value, text } = cells[slot]
    if (state === 'loading' && !fit) return undefined
    if (state !== 'loaded' || value === null || value === undefined) continue
    const isProse = typeof value === 'object' && !(value instanceof Date) || typeof value === 'string' && PROSE_KINDS.has(type?.kind)
    if (isNew || !isProse) characters = Math.max(characters, text.length)
    numeric &&= isNumeric(value, type)
  }
  if (characters === fit?.characters) return undefined
  return { width: fit?.width, characters, numeric: isNew ? numeric && characters > 0 : fit.numeric }
}

/** In CSS pixels. A column has this width until its content is known. */
const UNFITTED_WIDTH = 120
/** Pinned columns that take more of the viewport than this would leave the others no room, so they scroll with them. */
const MAX_PINNED_SHARE = 0.8

export interface ColumnSettings {
  /** In pixels. Without it, the column is fitted to the first rows that it shows, and shares in spare width. */
  width?: number
  minWidth?: number
  pinned?: PinSide
  hidden?: boolean
  /** `false` keeps the reader from sorting by this column. */
  sortable?: boolean
  /** The text to show for a value, null included. Copy, find, sort and export use the value itself. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the user knows what the column holds
  format?: (value: any) => string
}

/** The settings that only `columns` can give. A released app may have members of these names in its own configuration. */
export interface ListedSettings extends ColumnSettings {
  label?: string
  from?: readonly string[]
  localText?: LocalText
  /** Whether its cells would be wrong without a plugin. */
  needsPlugin?: boolean
}

export interface Arrangement {
  settings: Record<string, ListedSettings | undefined> | undefined
  /** The columns to show, where they are listed. Otherwise they are the frame's. */
  names?: string[]
  /** Whether a feature's plugin has yet to come. */
  awaitsPlugin?: boolean
  layout: ColumnLayout
  /** Width of the viewport, once it is measured. */
  room: number | undefined
}

/** Shares spare width in proportion, in whole pixels. Measured sizes are rounded, so one pixel is left over. */
function stretch(columns: Column[], flexible: Column[], room: number): void {
  let spare = Math.floor(columns.reduce((rest, { width }) => rest - width, room - 1))
  if (spare <= 0) return
  let total = flexible.reduce((sum, { width }) => sum + width, 0)
  for (const column of flexible) {
    const share = Math.round(spare * column.width / total)
    total -= column.width
    spare -= share
    column.width += share
    column.isStretched = true
  }
}

function place(columns: Column[], room: number): void {
  let end = 0
  let pinnedWidth = 0
  columns.forEach((column, position) => {
    column.position = position
    column.start = end
    end += column.width
    if (column.pinned) pinnedWidth += column.width
  })
  if (pinnedWidth > room * MAX_PINNED_SHARE) return
  for (const column of columns) if (column.pinned) column.inset = column.pinned === 'start' ? column.start : end - column.start - column.width
}

/** The columns of a frame, as the reader, the settings and their content would have them, in that order of rank. */
export class ColumnSet {
  strip = new ColumnStrip([])
  /** Of all columns, in the order that they were given in. */
  names: string[] = []
  hidden: string[] = []
  readonly #fits: Map<string, ColumnFit>
  readonly #source: TableSource
  #arrangement: Arrangement

  /** It keeps the fitted widths of `previous`, which has the same columns. */
  constructor(source: TableSource, arrangement: Arrangement, previous?: ColumnSet) {
    this.#source = source
    this.#arrangement = arrangement
    this.#fits = new Map(previous && previous.#fits)
    this.rebuild()
  }

  arrange(arrangement: Arrangement): void {
    if (reuse(this.#arrangement, arrangement) === this.#arrangement) return
    this.#arrangement = arrangement
    this.rebuild()
  }

  /** A hidden column has one too. */
  labelOf(name: string): string {
    const { settings, names } = this.#arrangement
    return (names && own(settings, name)?.label) ?? name
  }

  /** Fits the drawn columns that are due. `measure` gives the content width of some of them, by their index in `columns`. */
  fit(columns: Column[], rows: RowView[], measure: (slots: number[]) => number[]): void {
    const due = columns.flatMap((column, slot) => {
      const fit = dueFit(this.#fits.get(column.name), column, slot, rows)
      return fit ? [{ column, slot, fit }] : []
    })
    if (due.length === 0) return
    const unsized = due.filter(({ column }) => this.#givenWidth(column.name) === undefined)
    const widths = measure(unsized.map(({ slot }) => slot))
    // Nothing has a width while the table is hidden, or where there is no layout.
    if (widths.includes(0)) return
    unsized.forEach(({ fit }, index) => { fit.width = Math.max(fit.width ?? 0, fittedWidth(widths[index])) })
    for (const { column, fit } of due) this.#fits.set(column.name, fit)
    this.rebuild()
  }

  /** Has each column fitted afresh when it is next drawn. */
  forgetFits(): void {
    this.#fits.clear()
  }

  /** Columns that did not change keep their identity, and so does the strip. */
  rebuild(): void {
    const { header } = this.#source.frame
    const { settings, names = header, layout, room } = this.#arrangement
    const known = new Set(this.names = names)
    const indexes = new Map(header.map((name, index) => [name, index]))
    const groups: Record<PinSide | 'middle', Column[]> = { start: [], middle: [], end: [] }
    this.hidden = []
    for (const name of orderedNames(layout, names)) {
      if (!known.has(name)) continue
      if (own(layout.columns, name)?.hidden ?? own(settings, name)?.hidden) {
        this.hidden.push(name)
      } else {
        const column = this.#unplaced(name, indexes.get(name) ?? -1)
        groups[column.pinned ?? 'middle'].push(column)
      }
    }
    const columns = Object.values(groups).flat()
    if (room !== undefined) stretch(columns, columns.filter(({ name }) => this.#givenWidth(name) === undefined), room)
    place(columns, room ?? Infinity)
    const previous = this.strip.columns
    const next = columns.map((column, position) => reuse(previous.at(position), column))
    if (!sameItems(next, previous)) this.strip = new ColumnStrip(next)
  }

  #givenWidth(name: string): number | undefined {
    const { settings, layout } = this.#arrangement
    const { width = own(settings, name)?.width } = own(layout.columns, name) ?? {}
    return isWidth(width) ? width : undefined
  }

  #unplaced(name: string, index: number): Column {
    const { settings, names, layout, awaitsPlugin = false } = this.#arrangement
    const { header, columnTypes } = this.#source.frame
    const config = own(settings, name) ?? {}
    const { minWidth, format, sortable } = config
    const { from, localText, needsPlugin = false }: ListedSettings = names ? { from: [], ...config } : {}
    const { pinned = config.pinned } = own(layout.columns, name) ?? {}
    const type = own(columnTypes, name)
    const givenWidth = this.#givenWidth(name)
    // A column that has lost its given width has never been measured.
    if (givenWidth === undefined && this.#fits.get(name)?.width === undefined) this.#fits.delete(name)
    const fit = this.#fits.get(name)
    return {
      index,
      position: 0,
      name,
      label: this.labelOf(name),
      type,
      start: 0,
      width: Math.max(givenWidth ?? fit?.width ?? UNFITTED_WIDTH, isWidth(minWidth) ? minWidth : 0),
      isStretched: false,
      numeric: isNumeric(undefined, type) || fit?.numeric === true,
      isSortable: sortable !== false && index >= 0 && this.#source.canSort(name),
      pinned: pinned === 'start' || pinned === 'end' ? pinned : undefined,
      inset: undefined,
      format,
      localText,
      from: from && reuse(from.length > 0 ? this.strip.named(name)?.from : NO_NAMES, from.filter(other => header.includes(other))),
      isPending: needsPlugin && awaitsPlugin,
    }
  }
}
