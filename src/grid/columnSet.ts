import type { ReadableFrame } from '../dataframe/contract.js'
import { isNumeric } from '../values/columnType.js'
import { ColumnLayout, columnWidth, fittedWidth, type Column, type ColumnFit, type ColumnSizing } from './columnLayout.js'
import type { RowView } from './rowView.js'

export type ColumnSizings = Record<string, ColumnSizing | undefined>

const PROSE_KINDS = new Set([undefined, 'string', 'binary', 'json'])

/** Own properties only: a column may be named `constructor`. */
export function own<T>(record: Record<string, T> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined
}

export function sameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index])
}

/** The columns of a frame, with the widths that the user gave or that their content asks for. */
export class ColumnSet {
  layout = new ColumnLayout([])
  private readonly fits: Map<string, ColumnFit>

  /** A frame with the same columns as the one before it keeps their widths. */
  constructor(private readonly frame: ReadableFrame, private sizings: ColumnSizings | undefined, previous?: ColumnSet) {
    this.fits = new Map(previous && sameItems(previous.frame.header, frame.header) ? previous.fits : [])
    this.rebuild()
  }

  configure(sizings: ColumnSizings | undefined): void {
    if (sizings === this.sizings) return
    this.sizings = sizings
    this.rebuild()
  }

  /**
   * Fits each drawn column whose cells have arrived. After that a column only grows, and only for a longer number,
   * date or the like: cut short, it would read as another value. `measure` gives the content width of drawn columns.
   */
  fit(columns: Column[], rows: RowView[], measure: (positions: number[]) => number[]): void {
    const due = columns.flatMap((column, position) => {
      const fit = this.dueFit(column, position, rows)
      return fit ? [{ column, position, fit }] : []
    })
    if (due.length === 0) return
    const unsized = due.filter(({ column }) => own(this.sizings, column.name)?.width === undefined)
    const widths = measure(unsized.map(({ position }) => position))
    // Nothing has a width while the table is hidden, or where there is no layout.
    if (widths.includes(0)) return
    unsized.forEach(({ fit }, index) => { fit.width = Math.max(fit.width ?? 0, fittedWidth(widths[index])) })
    for (const { column, fit } of due) this.fits.set(column.name, fit)
    this.rebuild()
  }

  private dueFit({ name, type }: Column, position: number, rows: RowView[]): ColumnFit | undefined {
    const fit = this.fits.get(name)
    const isNew = !fit?.characters
    let characters = fit?.characters ?? 0
    let numeric = true
    for (const { cells } of rows) {
      const { state, value, text } = cells[position]
      if (state === 'loading' && !fit) return undefined
      if (state !== 'loaded' || value === null || value === undefined) continue
      const isProse = typeof value === 'object' && !(value instanceof Date) || typeof value === 'string' && PROSE_KINDS.has(type?.kind)
      if (isNew || !isProse) characters = Math.max(characters, text.length)
      numeric &&= isNumeric(value, type)
    }
    if (characters === fit?.characters) return undefined
    return { width: fit?.width, characters, numeric: isNew ? numeric && characters > 0 : fit.numeric }
  }

  /** Columns that did not change keep their identity, and so does the layout. */
  private rebuild(): void {
    const previous = this.layout.columns
    const columns = this.frame.header.map((name, index): Column => {
      const type = own(this.frame.columnTypes, name)
      const fit = this.fits.get(name)
      const width = columnWidth(own(this.sizings, name), fit)
      const numeric = isNumeric(undefined, type) || fit?.numeric === true
      const old = previous.at(index)
      return old?.width === width && old.numeric === numeric ? old : { index, name, type, width, numeric }
    })
    if (!sameItems(columns, previous)) this.layout = new ColumnLayout(columns)
  }
}
