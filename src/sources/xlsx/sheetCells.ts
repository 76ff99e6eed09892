// Left alone, read-excel-file makes #DIV/0! null, cuts 12:34:56 to 12:34:55.999, misses date formats and LibreOffice's 1904 mark, and
// needs an address in each cell. So it gets a workbook of one sheet, whose cells are marked such that it passes their values on untouched.
import { strToU8, zipSync } from 'fflate'
import { readSheet } from 'read-excel-file/universal'
import { toError } from '../../dataframe/errors.js'
import { literal } from '../records/recordReader.js'
import { serialText, type Clock } from './serialDates.js'
import type { Workbook } from './workbookParts.js'
import { damaged } from './zipArchive.js'

const MAX_ROWS = 1_048_576
const MAX_COLUMNS = 16_384
/** Rows times columns, since the library fills the whole rectangle. */
const MAX_CELLS = 50_000_000
const ROW_OR_CELL = /<((?:\w+:)?)(?:row(\s[^<>]*)?>|c(\s[^<>]*?)?(?:\/>|>([^]*?)(?:<\/(?:\w+:)?c>|$)))/g
const VALUE = /<(?:\w+:)?v(?:\s[^<>]*)?>(?=[^<])/
const [ADDRESS, STYLE, TYPE] = ['r', 's', 't'].map(name => new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`))
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'

export interface SheetCells {
  /** From the sheet's first row on, empty ones too. */
  rows: unknown[][]
  /** Formulas that were saved with no result. */
  uncomputed: number
}

function columnNumber(address: string): number {
  return Array.from(address.replace(/[\d$]/g, '')).reduce((number, letter) => number * 26 + parseInt(letter, 36) - 9, 0)
}

function columnName(number: number): string {
  return number === 0 ? '' : columnName(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + (number - 1) % 26)
}

function markCells(xml: string, clocks: Workbook['clocks']): { xml: string, uncomputed: number } {
  let [row, column, lastRow, lastColumn, uncomputed] = [0, 0, 0, 0, 0]
  const marked = xml.replace(ROW_OR_CELL, (tag, prefix: string, rowAttributes?: string, attributes = '', content = '') => {
    if (tag.startsWith('row', prefix.length + 1)) {
      row = Number(ADDRESS.exec(rowAttributes ?? '')?.[1] ?? row + 1)
      column = 0
      if (!(row >= 1 && row <= MAX_ROWS)) throw damaged(`a sheet has no row ${row}`)
      return `<${prefix}row r="${row}"${tag.endsWith('/>') ? '/' : ''}>`
    }
    const address = ADDRESS.exec(attributes as string)?.[1]
    column = address ? columnNumber(address) : column + 1
    if (!(column >= 1 && column <= MAX_COLUMNS)) throw damaged(`a sheet has no cell ${address ?? column}`)
    const type = TYPE.exec(attributes as string)?.[1] ?? 'n'
    if (!VALUE.test(content as string) && type !== 'inlineStr') {
      if (type !== 'str' && /<(\w+:)?f[\s>/]/.test(content as string)) uncomputed++
      return ''
    }
    [lastRow, lastColumn] = [row, Math.max(lastColumn, column)]
    if (lastRow * lastColumn > MAX_CELLS) throw new Error('This sheet spans more than 50 million cells, which is the limit. Save it as CSV.')
    const style = Number(STYLE.exec(attributes as string)?.[1] ?? 0)
    if (type === 'n' && style !== 0 && !(style in clocks)) throw damaged(`the format of cell ${columnName(column)}${row} is missing, so it may be a number or a date`)
    const mark = type === 'd' ? 'iso' : type === 'n' ? clocks[style] : undefined
    const passedType = type === 'e' ? ' t="str"' : type === 'd' || type === 'n' ? '' : ` t="${type}"`
    return `<${prefix}c r="${columnName(column)}${row}"${passedType}>${mark ? (content as string).replace(VALUE, `$&${mark} `) : content as string}</${prefix}c>`
  })
  return { xml: marked, uncomputed }
}

function numberCell(text: string, isFrom1904: boolean): unknown {
  const [, mark, digits] = /^(?:([a-z]+) )?([^]*)$/.exec(text) as unknown as [string, Clock | 'iso' | undefined, string]
  if (mark === 'iso') return literal(digits.trim())
  const value = Number(digits)
  const moment = mark && serialText(value, mark, isFrom1904)
  if (moment) return literal(moment)
  if (Number.isNaN(value)) return digits
  // Excel holds doubles, and writes 19.9 as 19.899999999999999. Other programs write integers that are longer than a double.
  return /^-?[1-9]\d{15,}$/.test(digits) ? literal(digits) : value
}

export async function sheetCells(sheetXml: string, { sharedStrings, clocks, isFrom1904 }: Workbook): Promise<SheetCells> {
  const { xml, uncomputed } = markCells(sheetXml, clocks)
  // Stored, not deflated, or the library would start workers of its own to unpack it.
  const archive = zipSync({
    'xl/workbook.xml': strToU8('<workbook><sheets><sheet name="sheet" sheetId="1" id="sheet"/></sheets></workbook>'),
    'xl/_rels/workbook.xml.rels': strToU8(`<Relationships><Relationship Id="sheet" Type="${RELATIONS}/worksheet" Target="sheet.xml"/></Relationships>`),
    'xl/sheet.xml': strToU8(xml),
    ...sharedStrings && { 'xl/sharedStrings.xml': strToU8(sharedStrings) },
  }, { level: 0 })
  try {
    return { rows: await readSheet(archive.buffer, { trim: false, parseNumber: text => numberCell(text, isFrom1904) }), uncomputed }
  } catch (error) {
    throw damaged(toError(error).message)
  }
}
