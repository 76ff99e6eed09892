import { isNumeric, type ColumnType } from './columnType.js'
import { DECIMAL_SYNTAX } from './decimal.js'
import { exactText } from './formatValue.js'

/** Spreadsheets skip leading white space, and some take the full-width signs too. */
const FORMULA_START = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/

/** One field of CSV or TSV, in quotes where it needs them. Null is empty, and in CSV the empty string is `""`. */
export function delimitedField(value: unknown, type: ColumnType | undefined, delimiter: ',' | '\t', escapeFormulas: boolean, onEscape?: () => void): string {
  if (value === null || value === undefined) return ''
  let text = exactText(value, type)
  if (typeof value === 'number' || typeof value === 'bigint') return text
  if (text === '') return delimiter === ',' ? '""' : ''
  // The type alone is no proof: a column that calls itself decimal may hold any text.
  if (escapeFormulas && FORMULA_START.test(text) && !(isNumeric(value, type) && DECIMAL_SYNTAX.test(text))) {
    text = `'${text}`
    onEscape?.()
  }
  return text.includes(delimiter) || /["\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}
