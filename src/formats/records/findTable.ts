import { exactText } from '../../values/formatValue.js'
import type { FormatOptions } from '../formatOptions.js'
import { spelledKind, type CellKind } from './cellSurvey.js'
import { quoted, spellingOf } from './recordReader.js'

/** Where the table lies among the rows of a CSV file or a sheet. */
export interface TableLayout {
  /** Rows before the first row of values. */
  dataStart: number
  /** By position. The empty name stands for a column that has none. */
  names: string[]
  /** The fields that a row is expected to have. */
  width: number
  warnings: string[]
}

/** Rows that are looked at. */
export const SAMPLE_ROWS = 200
/** Rows with text in them that may stand above a table. */
const MAX_TITLE_ROWS = 100

interface Row {
  index: number
  texts: string[]
  filled: number
  /** Fields up to the last one with a value. */
  extent: number
}

export function cellText(cell: unknown): string {
  return cell === null || cell === undefined ? '' : (spellingOf(cell) ?? exactText(cell)).trim()
}

/** The commonest of the values, and of equally common ones the greatest. */
export function commonest(values: number[]): number {
  const counts = new Map<number, number>()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  return [...counts].sort(([a, countOfA], [b, countOfB]) => countOfB - countOfA || b - a).at(0)?.[0] ?? 0
}

function isYear(text: string): boolean {
  return /^(1[89]|2[01])\d\d$/.test(text)
}

function isMostly<Item>(items: Item[], test: (item: Item) => boolean): boolean {
  return items.filter(test).length * 2 > items.length
}

/** Whether a row reads like those below it. With text alone there is no telling, and a header is the rule. */
function looksLikeValues({ texts }: Row, below: Row[]): boolean {
  // A data frame with no names is saved with the positions of its columns.
  if (texts.length > 2 && texts.every((text, index) => text === String(index))) return false
  if (below.length === 0) return texts.every(text => spelledKind(text) !== 'text')
  let alike = 0
  for (const [index, text] of texts.entries()) {
    const values = below.map(row => row.texts[index]).filter(Boolean)
    if (text === '' || values.length === 0) continue
    const kinds = values.map(spelledKind)
    const kind: CellKind = spelledKind(text)
    if (isMostly(kinds, other => other === 'text')) continue
    if (!kinds.includes(kind) || kind === 'text' || isYear(text) && !isMostly(values, isYear)) return false
    alike++
  }
  return alike > 0
}

/** The position in `rows` of the first one that is not a title, a note or a comment. */
function tableStart(rows: Row[]): number {
  const body = rows.slice(rows.length >> 1)
  const filled = commonest(body.map(row => row.filled))
  const extent = commonest(body.map(row => row.extent))
  const isComment = (row: Row): boolean => row.texts[0].startsWith('#') && (row.extent < extent || row.texts[0].startsWith('##'))
  // The header of a table with row labels leaves its first field empty, and reaches to the last.
  const isSparse = (row: Row): boolean => row.filled * 2 <= filled && (row.extent < extent || row.filled < row.extent - 1)
  // Narrow rows that an empty one sets apart are details about the table, as at the top of a bank statement.
  const firstWide = rows.findIndex(row => row.extent >= extent)
  const apart = rows.findLastIndex((row, position) => position > 0 && position <= firstWide && row.index > rows[position - 1].index + 1)
  const start = rows.findIndex((row, position) => position >= apart && !isComment(row) && !isSparse(row))
  if (start <= 0 || start > MAX_TITLE_ROWS) return 0
  if (rows.slice(0, start).every(isComment)) return start
  // With no header after it, a short first row is the header.
  return looksLikeValues(rows[start], rows.slice(start + 1, start + 21)) ? 0 : start
}

/** `sample` holds the file's first rows, empty ones too. */
export function findTable(sample: unknown[][], { skipRows, header }: FormatOptions): TableLayout {
  const rows = sample.slice(skipRows).flatMap((cells, index): Row[] => {
    const texts = Array.from(cells, cellText)
    const extent = texts.findLastIndex(Boolean) + 1
    return extent === 0 ? [] : [{ index: index + (skipRows ?? 0), texts, filled: texts.filter(Boolean).length, extent }]
  })
  if (rows.length === 0) return { dataStart: skipRows ?? 0, names: [], width: 0, warnings: [] }
  const start = skipRows === undefined && header !== false ? tableStart(rows) : 0
  const first = rows[start]
  const hasHeader = header ?? !looksLikeValues(first, rows.slice(start + 1, start + 21))
  const warnings: string[] = []
  if (start > 0) {
    const title = quoted(rows[0].texts.filter(Boolean).join(' '))
    warnings.push(`The table starts in row ${first.index + 1} of the file. What stands above it, from ${title} on, is left out. The option skipRows decides.`)
  }
  if (!hasHeader && header === undefined) warnings.push('The first row looks like values, not names, so the columns are numbered. The option header decides.')
  return hasHeader
    ? { dataStart: first.index + 1, names: first.texts.slice(0, first.extent), width: first.extent, warnings }
    : { dataStart: first.index, names: [], width: commonest(rows.map(row => row.texts.length)), warnings }
}
