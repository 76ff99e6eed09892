import { damaged } from '../../io/zipArchive.js'
import { literal } from '../records/recordReader.js'
import { serialText } from './serialDates.js'
import { richTexts, type Workbook } from './workbookParts.js'
import { contentOf, piecesOf } from './xmlTags.js'

const MAX_ROWS = 1_048_576
const MAX_COLUMNS = 16_384
/** Rows times columns. A sheet cannot be read from the middle, so its cells are all held. */
const MAX_CELLS = 50_000_000
const ROW_OR_CELL = /<(?:\w+:)?(?:(row)(\s[^<>]*)?>|c(\s[^<>]*?)?(?:\/>|>([^]*?)(?:<\/(?:\w+:)?c>|$)))|<\/(?:\w+:)?(sheetData)>/g
const VALUE = /<(?:\w+:)?v(?:\s[^<>]*)?>([^<]+)/
const FORMULA = /<(?:\w+:)?f[\s>/]/
const [ADDRESS, STYLE, TYPE] = ['r', 's', 't'].map(name => new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`))

function columnNumber(address: string): number {
  let number = 0
  for (const letter of address.replace(/[\d$]/g, '')) number = number * 26 + parseInt(letter, 36) - 9
  return number
}

/** Reads a sheet from its first row on, a piece of its XML at a time. */
export class SheetRows {
  /** Formulas so far that were saved with no result. */
  uncomputed = 0
  private readonly pieces: Iterator<string, void>
  private row = 0
  private column = 0
  private width = 0
  /** The rows that have been handed out. */
  private rowCount = 0
  private isPastRows = false
  private failure: unknown

  constructor(xml: Iterable<string>, private readonly workbook: Workbook) {
    this.pieces = piecesOf(xml, 'row')
  }

  /** The next rows, up to one that has a value. An empty row or cell is a hole. `undefined` at the end. */
  async next(): Promise<unknown[][] | undefined> {
    if (this.failure) throw this.failure as Error
    try {
      const { done, value } = this.pieces.next()
      return done ? undefined : await this.rowsOf(value)
    } catch (error) {
      throw this.failure = error
    }
  }

  private async rowsOf(xml: string): Promise<unknown[][]> {
    const rows: unknown[][] = []
    const texts: { cells: unknown[], index: number, content: string }[] = []
    for (const [, isRow, rowAttributes = '', attributes = '', content = '', isEnd] of xml.matchAll(ROW_OR_CELL)) {
      this.isPastRows ||= Boolean(isEnd)
      if (this.isPastRows) break
      if (isRow) {
        this.startRow(ADDRESS.exec(rowAttributes)?.[1])
        continue
      }
      this.startCell(ADDRESS.exec(attributes)?.[1])
      const type = TYPE.exec(attributes)?.[1] ?? 'n'
      const stored = type === 'inlineStr' ? contentOf(content, 'is') : VALUE.exec(content)?.[1]
      if (!stored) {
        if (type !== 'str' && FORMULA.test(content)) this.uncomputed++
        continue
      }
      this.width = Math.max(this.width, this.column)
      if (this.row * this.width > MAX_CELLS) throw new Error('This sheet spans more than 50 million cells, which is the limit. Save it as CSV.')
      const cells = rows[this.row - this.rowCount - 1] ??= []
      const index = this.column - 1
      if (type === 'inlineStr') texts.push({ cells, index, content: stored })
      else if (type === 'str' || type === 'e') texts.push({ cells, index, content: `<t>${stored}</t>` })
      else cells[index] = this.cellValue(type, stored.trim(), Number(STYLE.exec(attributes)?.[1] ?? 0))
    }
    const values = await richTexts(texts.map(({ content }) => content))
    texts.forEach(({ cells, index }, position) => { cells[index] = values[position] })
    this.rowCount += rows.length
    return rows
  }

  /** Rows and cells with no address follow the one before. */
  private startRow(address: string | undefined): void {
    const row = Number(address ?? this.row + 1)
    if (!(Number.isInteger(row) && row > this.row && row <= MAX_ROWS)) throw damaged(`a sheet has no row ${row} after row ${this.row}`)
    this.row = row
    this.column = 0
  }

  private startCell(address: string | undefined): void {
    this.column = address ? columnNumber(address) : this.column + 1
    if (!(this.column >= 1 && this.column <= MAX_COLUMNS && this.row > this.rowCount)) throw damaged(`a sheet has no cell ${address ?? this.column}`)
  }

  private cellValue(type: string, stored: string, style: number): unknown {
    const { strings, clocks, isFrom1904 } = this.workbook
    const place = (): string => `row ${this.row}, column ${this.column}`
    const value = Number(stored)
    if (type === 'd') return literal(stored)
    if (type === 'b') return stored === '1' || stored === 'true'
    if (type === 's' && value in strings) return strings[value]
    if (type !== 'n') throw damaged(`the cell in ${place()} has no value of its type`)
    if (style !== 0 && !(style in clocks)) throw damaged(`the format of ${place()} is missing, so it may be a number or a date`)
    const clock = clocks[style]
    const moment = clock && serialText(value, clock, isFrom1904)
    if (moment) return literal(moment)
    if (Number.isNaN(value) || stored === '') return stored
    // Excel holds doubles, and writes 19.9 as 19.899999999999999. Other programs write integers that are longer than a double.
    return /^-?[1-9]\d{15,}$/.test(stored) ? literal(stored) : value
  }
}
