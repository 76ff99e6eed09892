import { isNumeric } from '../values/columnType.js'
import type { Column } from './columnStrip.js'
import type { RowView } from './rowView.js'
import { clamp } from './scrollMap.js'

/** In CSS pixels. */
const MIN_FITTED_WIDTH = 56
const MAX_FITTED_WIDTH = 400
/** Room for another number of the same length, whose digits are wider than this one's sign and point. */
const FIT_SLACK = 8

const PROSE_KINDS = new Set([undefined, 'string', 'binary', 'json'])

/** What was learnt from looking at a column's cells. */
export interface ColumnFit {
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
export function dueFit(fit: ColumnFit | undefined, { type }: Column, slot: number, rows: RowView[]): ColumnFit | undefined {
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
