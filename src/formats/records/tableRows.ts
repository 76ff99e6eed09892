import { uniqueNames } from '../../values/uniqueNames.js'
import type { FormatOptions } from '../formatOptions.js'
import { cellText, type TableLayout } from './findTable.js'
import { checkColumnCount, quoted, Tally } from './recordReader.js'

/** Some DOS programs end a file with Ctrl+Z. */
const BLANK = /^[\s\x1a]*$/ // eslint-disable-line no-control-regex

function isEmpty(cell: unknown): boolean {
  return cell === null || cell === undefined || typeof cell === 'string' && BLANK.test(cell)
}

/** Turns the rows of a CSV file or a sheet into named columns, and takes note of the rows that are out of line. */
export class TableRows {
  private readonly names: string[]
  private readonly nullValues: Set<unknown>
  private readonly short = new Tally('row')
  private readonly long = new Tally('row')
  private readonly empty = new Tally('before row')
  private rowCount = 0
  private lastLabel = ''

  constructor(private readonly layout: TableLayout, private readonly options: FormatOptions) {
    checkColumnCount(layout.names.length)
    // The names in the file come first, so that none of them gives way to a made-up one.
    const named = layout.names.filter(Boolean)
    const unique = uniqueNames(named).reverse()
    this.names = layout.names.map(name => name && (unique.pop() ?? ''))
    this.nullValues = new Set(options.nullValues)
  }

  /** The rows that belong to the table. */
  keep(rows: unknown[][]): unknown[][] {
    return rows.filter(row => !this.isLeftOut(row))
  }

  /** A column with no name exists only where it has a value, so a delimiter at the end of each line adds none. */
  columns(rows: unknown[][]): Map<string, unknown[]> {
    const { names, nullValues } = this
    const cells: (unknown[] | undefined)[] = names.map(name => name ? [] : undefined)
    rows.forEach((row, index) => {
      checkColumnCount(row.length)
      for (let position = 0; position < row.length; position++) {
        const cell = row[position]
        if (cell === '' || cell === null || cell === undefined || nullValues.size > 0 && nullValues.has(cell) || !cells[position] && isEmpty(cell)) continue
        (cells[position] ??= [])[index] = cell
      }
    })
    const taken = new Set(names)
    const columns = new Map<string, unknown[]>()
    cells.forEach((column, position) => {
      let name = names[position] || `column_${position + 1}`
      while (!names[position] && taken.has(name)) name += '_'
      if (column) columns.set(name, column)
    })
    return columns
  }

  /** Takes each row once, in order, before `keep`. */
  note(rows: unknown[][]): void {
    const { width } = this.layout
    let last: unknown[] | undefined
    for (const row of rows) {
      if (this.isLeftOut(row)) {
        // A blank line holds no row, unless rows have but one field.
        if (row.length > 1 || width === 1) this.empty.add(this.rowCount + 1)
        continue
      }
      last = row
      this.rowCount++
      if (row.length < width) this.short.add(this.rowCount)
      else if (row.length > width && !row.slice(width).every(isEmpty)) this.long.add(this.rowCount)
    }
    if (last) this.lastLabel = cellText(last[0])
  }

  warnings(): string[] {
    const isTotal = this.rowCount > 1 && /^(grand )?totals?:?$/i.test(this.lastLabel)
    return [
      ...this.layout.warnings,
      ...this.short.warning('Where a row has too few fields, its last columns are null'),
      ...this.long.warning('Where a row has too many fields, the rest are in numbered columns at the end'),
      ...this.empty.warning('Rows with no values are left out, unless the option skipEmptyRows is false'),
      ...isTotal ? [`Row ${this.rowCount} starts with ${quoted(this.lastLabel)}, so it may sum up the others. It is kept as a row.`] : [],
    ]
  }

  private isLeftOut(row: unknown[]): boolean {
    return row.every(isEmpty) && (this.options.skipEmptyRows !== false || row.length <= 1 && this.layout.width > 1)
  }
}
