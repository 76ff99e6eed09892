import stringWidth from 'string-width'
import { pause } from '../../async/pause.js'
import type { ExportChunk } from '../../jobs/export.js'
import { isNumeric, type ColumnType } from '../../values/columnType.js'
import { exactText, isNested, previewValue } from '../../values/formatValue.js'
import type { QueryResult } from '../tables/queries.js'
import { counted, printable } from '../terminal.js'

export interface TableStyle {
  /** Text is cut so that a line fits, as far as that is possible. `Infinity` cuts nothing. */
  width: number
  hasColors: boolean
}

/** `mayCut` is false for a number or a date, a part of which would read as another value. */
interface Cell { text: string, width: number, mayCut: boolean, isNumber: boolean, isNull: boolean }

/** Rows are held until there are this many, or this many characters, to measure the columns by. */
const BLOCK_ROWS = 1000
const BLOCK_CHARACTERS = 2 ** 22
const LEAST_TEXT_WIDTH = 12
const GAP = '  '
const TEXT_KINDS: (string | undefined)[] = [undefined, 'string', 'binary', 'json']
const PLAIN = /^[ -~]*$/
const graphemes = new Intl.Segmenter()

function widthOf(text: string): number {
  return PLAIN.test(text) ? text.length : stringWidth(text)
}

function cellOf(value: unknown, type: ColumnType | undefined, lineWidth: number): Cell {
  const isNull = value === null
  const isNumber = isNumeric(value, type)
  const mayCut = isNested(value) || !isNull && !isNumber && TEXT_KINDS.includes(type?.kind)
  // No more of a long value is made than a line could show, with room for accents.
  const text = isNull ? 'NULL' : printable(mayCut && lineWidth < Infinity ? previewValue(value, type, 4 * lineWidth) : exactText(value, type))
  return { text, width: widthOf(text), mayCut, isNumber, isNull }
}

function cut(text: string, width: number): string {
  if (PLAIN.test(text)) return `${text.slice(0, width - 1)}…`
  let kept = ''
  let room = width - 1
  for (const { segment } of graphemes.segment(text)) {
    if ((room -= widthOf(segment)) < 0) break
    kept += segment
  }
  return `${kept}…`
}

/** The widest columns give way first, and none goes below its `least`. */
function fitted(wanted: number[], least: number[], lineWidth: number): number[] {
  const capped = (cap: number): number[] => wanted.map((width, at) => Math.max(least[at], Math.min(width, cap)))
  if (lineWidth === Infinity) return wanted
  let cap = lineWidth
  while (cap > LEAST_TEXT_WIDTH && capped(cap).reduce((sum, width) => sum + width + GAP.length, -GAP.length) > lineWidth) cap--
  return capped(cap)
}

/** Lays out one block of rows after another. Where a block needs other widths, it gets a header of its own. */
class Layout {
  hasCut = false
  private readonly header: Cell[]
  private readonly wanted: number[]
  private readonly least: number[]
  private widths: number[] = []

  constructor(columns: QueryResult['columns'], private readonly style: TableStyle) {
    this.header = columns.map(({ name, type }) => ({ ...cellOf(name, undefined, style.width), isNumber: isNumeric(undefined, type) }))
    this.wanted = this.header.map(({ width }) => Math.max(1, width))
    this.least = columns.map(() => 1)
  }

  block(rows: Cell[][]): string {
    for (const row of rows) {
      row.forEach(({ width, mayCut }, at) => {
        this.wanted[at] = Math.max(this.wanted[at], width)
        if (!mayCut) this.least[at] = Math.max(this.least[at], width)
      })
    }
    const before = this.widths
    const widths = this.widths = fitted([...this.wanted], this.least, this.style.width)
    const body = rows.map(row => `${this.line(row)}\n`).join('')
    if (before.join() === widths.join()) return body
    const rule = widths.map(width => '─'.repeat(width)).join(GAP)
    return `${before.length > 0 ? '\n' : ''}${this.styled(this.line(this.header), 1)}\n${this.styled(rule, 2)}\n${body}`
  }

  /** 1 is bold, and 2 faint. */
  styled(text: string, weight: 1 | 2): string {
    return this.style.hasColors ? `\x1b[${weight}m${text}\x1b[22m` : text
  }

  private line(cells: Cell[]): string {
    return cells.map((cell, at) => {
      const width = this.widths[at]
      const fits = cell.width <= width
      this.hasCut ||= !fits
      const text = fits ? cell.text : cut(cell.text, width)
      const padding = ' '.repeat(Math.max(0, width - (fits ? cell.width : widthOf(text))))
      const shown = cell.isNull ? this.styled(text, 2) : text
      return cell.isNumber ? padding + shown : at === cells.length - 1 ? shown : shown + padding
    }).join(GAP)
  }
}

/** A result as lines for a person to read, ending with the count of its rows. */
export async function* alignedTable(result: QueryResult, style: TableStyle, signal: AbortSignal): AsyncGenerator<ExportChunk> {
  const layout = new Layout(result.columns, style)
  let held: Cell[][] = []
  let characters = 0
  let total = 0
  for await (const rows of result.rows()) {
    for (const values of rows) {
      await pause(signal)
      const cells = values.map((value, at) => cellOf(value, result.columns[at].type, style.width))
      held.push(cells)
      total++
      for (const { text } of cells) characters += text.length
      if (held.length < BLOCK_ROWS && characters < BLOCK_CHARACTERS) continue
      yield { bytes: Buffer.from(layout.block(held)), rows: held.length }
      held = []
      characters = 0
    }
  }
  const last = layout.block(held)
  const note = layout.hasCut ? '; text is cut to fit, and --format csv gives it whole' : ''
  yield { bytes: Buffer.from(`${last}${layout.styled(`(${counted(total, 'rows')}${note})`, 2)}\n`), rows: held.length }
}
