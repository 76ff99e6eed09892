import { Bins } from '../../columns/aggregate/bins.js'
import type { Group } from '../../table/contract.js'
import type { ColumnType } from '../../values/columnType.js'
import { shownText, type ColumnText } from './summaries.js'

/** A Monday. */
const FIRST_WEEKDAY = Date.UTC(2024, 0, 1)
const DAY = /^(.*)-(\d\d)-\d\d$/

export interface KeyStyle {
  /** Of the source's column. */
  type: ColumnType | undefined
  column: ColumnText | undefined
  locale: string | undefined
}

/** What a group's row calls it. A part of a date shows no more than it tells, and a bin both its edges. */
export function keyText(group: Group, key: unknown, { type, column, locale }: KeyStyle): string {
  if (typeof group === 'string' || key === null) return shownText(key, type, column)
  const { by } = group
  if (typeof by === 'number') return [...new Set(new Bins(by, type).bounds(key).map(edge => shownText(edge, type, column)))].join(' – ')
  if (by === 'weekday') return new Date(FIRST_WEEKDAY + (Number(key) - 1) * 86_400_000).toLocaleDateString(locale ?? 'en', { weekday: 'long', timeZone: 'UTC' })
  const text = shownText(key, undefined, undefined)
  if (by === 'hour of day') return `${text.padStart(2, '0')}:00`
  return text.replace(DAY, (day, year: string, month: string) =>
    by === 'year' ? year : by === 'quarter' ? `${year} Q${Math.ceil(Number(month) / 3)}` : by === 'month' ? `${year}-${month}` : day)
}
