import type { ColumnStrip } from './columnStrip.js'
import { clamp } from './scrollMap.js'

/** The row of the header, and the position of the row numbers. */
export const MARGIN = -1

/** A cell, by its row in the view and its column's position. */
export interface Place { row: number, position: number }

/** Where the keys act. A cell range reaches from `anchor` to it. */
export interface Cursor extends Place {
  anchor: Place | undefined
  /** False until the reader has put it somewhere. Only a chosen cell is the active one, and stays mounted out of view. */
  isChosen: boolean
}

/** Half-open on both axes. */
export interface CellRange { rowStart: number, rowEnd: number, start: number, end: number }

export interface GridBounds { numRows: number, numColumns: number }

export const FIRST_CURSOR: Cursor = { row: 0, position: 0, anchor: undefined, isChosen: false }

export function isBodyCell({ row, position }: Place): boolean {
  return row !== MARGIN && position !== MARGIN
}

export function samePlace(a: Place, b: Place): boolean {
  return a.row === b.row && a.position === b.position
}

export function isChosenAt(cursor: Cursor, place: Place): boolean {
  return cursor.isChosen && samePlace(cursor, place)
}

/** The nearest place that exists. With `first` at 0, it is in the body if the grid has one. */
export function placeWithin({ row, position }: Place, { numRows, numColumns }: GridBounds, first = MARGIN): Place {
  return { row: Math.min(Math.max(row, first), numRows - 1), position: Math.min(Math.max(position, first), numColumns - 1) }
}

/** The range, unless it is no more than the cursor's own cell. */
export function rangeOf(cursor: Cursor, bounds: GridBounds): CellRange | undefined {
  if (!cursor.anchor) return undefined
  const [a, b] = [cursor.anchor, cursor].map(place => placeWithin(place, bounds, 0))
  if (samePlace(a, b) || !isBodyCell(a)) return undefined
  return {
    rowStart: Math.min(a.row, b.row),
    rowEnd: Math.max(a.row, b.row) + 1,
    start: Math.min(a.position, b.position),
    end: Math.max(a.position, b.position) + 1,
  }
}

/** Follows its column to a new position. A range ends if the columns are no longer the same, since it would hold others. */
export function followColumn(cursor: Cursor, previous: ColumnStrip, { columns }: ColumnStrip): Cursor {
  const isSame = columns.length === previous.columns.length && columns.every(({ name }, position) => name === previous.columns[position].name)
  if (isSame || !cursor.isChosen || cursor.position === MARGIN) return cursor
  const name = previous.columns.at(cursor.position)?.name
  const position = columns.find(column => column.name === name)?.position ?? clamp(cursor.position, 0, columns.length - 1)
  return { ...cursor, position, anchor: undefined }
}
