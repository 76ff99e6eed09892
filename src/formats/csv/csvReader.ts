import type { FormatOptions } from '../formatOptions.js'
import { findTable, SAMPLE_ROWS } from '../records/findTable.js'
import { Tally, type RecordReader, type Records } from '../records/recordReader.js'
import { TableRows } from '../records/tableRows.js'
import { countLines, type TextFile } from '../text/textFile.js'
import { csvRows, wholeCsvLength } from './csvRows.js'
import { guessDialect, sampleRows } from './guessDialect.js'

/** Excel reads the delimiter from such a first line. */
const DELIMITER_LINE = /^"?sep=([^"\r\n])"?[\r\n]/i
/** Text that was copied from a chat or a README has this in its first line, and again in its last. */
const FENCE = '```'
/** A string and its slot in an array. */
const CELL_BYTES = 40

export async function csvReader(file: TextFile, options: FormatOptions, signal: AbortSignal | undefined): Promise<RecordReader> {
  const head = await file.head(text => countLines(text) > (options.skipRows ?? 0) + 3, signal)
  const declared = DELIMITER_LINE.exec(head.text)?.[1]
  const isFenced = head.text.startsWith(FENCE)
  const markerRows = options.skipRows === undefined && (declared !== undefined || isFenced) ? 1 : 0
  const skipRows = options.skipRows ?? markerRows
  const { dialect, warnings } = guessDialect(head.text, head.isWhole, { ...options, delimiter: options.delimiter ?? declared }, skipRows)
  const withoutFence = (rows: string[][]): string[][] => isFenced ? rows.filter((row, index) => index === 0 || row.join() !== FENCE) : rows
  const sample = withoutFence(sampleRows(head.text, head.isWhole, dialect).rows.slice(0, skipRows + SAMPLE_ROWS))
  const layout = findTable(sample.fill([], 0, markerRows), options)
  const table = new TableRows(layout, options)
  const strayQuotes = new Tally('line')
  let rowsToSkip = layout.dataStart

  function recordsOf(rows: unknown[][], textLength: number): Records {
    const kept = table.keep(rows)
    const cells = kept.reduce((count, row) => count + row.length, 0)
    return { rowCount: kept.length, columns: table.columns(kept), typed: false, bytes: 2 * textLength + CELL_BYTES * cells }
  }

  const parserAfter = (skipped: number) => (text: string): Records => recordsOf(withoutFence(csvRows(text, dialect).rows).slice(skipped), text.length)

  const reader = file.reader({
    wholeLength: text => wholeCsvLength(text, dialect),
    parse({ text, line }) {
      const { rows, strays } = csvRows(text, dialect)
      const skipped = Math.min(rowsToSkip, rows.length)
      const body = withoutFence(rows).slice(skipped)
      const records = recordsOf(body, text.length)
      rowsToSkip -= skipped
      table.note(body)
      const firstStrayLine = strays.length > 0 ? line + countLines(text.slice(0, strays[0])) : 0
      strays.forEach(() => { strayQuotes.add(firstStrayLine) })
      return { records, again: parserAfter(skipped) }
    },
    warnings: () => [...warnings, ...strayQuotes.warning('A quote that does not close at the end of its field is kept as text'), ...table.warnings()],
    endlessHint: 'A quote may be left open there. With the option quote set to false, quotes are plain text.',
  })
  return { ...reader, delimiter: dialect.delimiter }
}
