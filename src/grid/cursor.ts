import type { ColumnStrip } from './columns/columnStrip.js'
import { clamp } from './compare.js'
import type { RowModel, RowPlace } from './rows/rowModel.js'

/** The position of the row numbers, which come before the first column. */
export const ROW_NUMBERS = -1

/** A cell, by its row and its column's position. */
export interface Place extends RowPlace { position: number }

/** Where the keys act. A cell range reaches from `anchor` to it. */
export interface Cursor extends Place {
  /** Its row is infinite where the range takes the rows that the frame has yet to find. */
  anchor: Place | undefined
  /** False until the reader has put it somewhere. Only a chosen cell is the active one, and stays mounted out of view. */
  isChosen: boolean
}

/** Cells of the body. Half-open on both axes. */
export interface CellRange { rowStart: number, rowEnd: number, start: number, end: number }

export interface GridBounds { rowModel: RowModel, strip: ColumnStrip }

export const FIRST_CURSOR: Cursor = { section: 'body', row: 0, position: 0, anchor: undefined, isChosen: false }

export function isBodyCell({ section, position }: Place): boolean {
  return section === 'body' && position !== ROW_NUMBERS
}

export function samePlace(a: Place, b: Place): boolean {
  return a.section === b.section && a.row === b.row && a.position === b.position
}

export function isChosenAt(cursor: Cursor, place: Place): boolean {
  return cursor.isChosen && samePlace(cursor, place)
}

/** The nearest place that exists. With `inBody` it is a cell of the body, if the grid has one. */
export function placeWithin(place: Place, { rowModel, strip }: GridBounds, inBody = false): Place {
  const { section, row } = rowModel.nearest(place, inBody ? 'body' : undefined)
  return { section, row, position: Math.min(Math.max(place.position, inBody ? 0 : ROW_NUMBERS), strip.columns.length - 1) }
}

/** The range, unless it is no more than the cursor's own cell. */
export function rangeOf(cursor: Cursor, bounds: GridBounds): CellRange | undefined {
  if (!cursor.anchor) return undefined
  const [a, b] = [cursor.anchor, cursor].map(place => placeWithin(place, bounds, true))
  if (samePlace(a, b) || !isBodyCell(a)) return undefined
  return {
    rowStart: Math.min(a.row, b.row),
    rowEnd: Math.max(a.row, b.row) + 1,
    start: Math.min(a.position, b.position),
    end: Math.max(a.position, b.position) + 1,
  }
}

/** Follows its column to a new position. A range ends if the columns are no longer the same, since it would hold others. */
export function followColumn(cursor: Cursor, previous: ColumnStrip, next: ColumnStrip): Cursor {
  const { columns } = next
  const isSame = columns.length === previous.columns.length && columns.every(({ name }, position) => name === previous.columns[position].name)
  if (isSame || !cursor.isChosen || cursor.position === ROW_NUMBERS) return cursor
  const name = previous.columns.at(cursor.position)?.name
  const position = columns.find(column => column.name === name)?.position ?? clamp(cursor.position, 0, columns.length - 1)
  return { ...cursor, position, anchor: undefined }
}
