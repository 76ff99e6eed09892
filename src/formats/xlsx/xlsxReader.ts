import { pause } from '../../async/pause.js'
import type { ByteSource } from '../../io/byteSource.js'
import { ZipArchive, type ZipPart } from '../../io/zipArchive.js'
import type { FormatOptions } from '../formatOptions.js'
import { spelledKind } from '../records/cellSurvey.js'
import { findTable, SAMPLE_ROWS } from '../records/findTable.js'
import { quoted, type RecordReader, type Records, type RecordSegment } from '../records/recordReader.js'
import { TableRows } from '../records/tableRows.js'
import { SheetRows } from './sheetRows.js'
import { readWorkbook, type Workbook } from './workbookParts.js'

interface OpenSheet {
  name: string
  part: ZipPart
  sheet: SheetRows
  /** Enough of its first rows to find the table in. Empty ones are holes. */
  head: unknown[][]
}

async function openSheet(archive: ZipArchive, workbook: Workbook, options: FormatOptions, signal: AbortSignal | undefined): Promise<OpenSheet> {
  const { sheets } = workbook
  const { sheet: wanted, skipRows = 0 } = options
  const candidates = wanted === undefined ? sheets.toSorted((a, b) => Number(a.isHidden) - Number(b.isHidden)) : sheets.filter(({ name }) => name === wanted)
  let first: OpenSheet | undefined
  for (const { name, path } of candidates) {
    const part = await archive.part(path)
    const sheet = new SheetRows(part.texts, workbook)
    let head: unknown[][] = []
    for (let rows = await sheet.next(); rows; rows = await sheet.next()) {
      head = head.concat(rows)
      if (head.length > skipRows + SAMPLE_ROWS) break
      await pause(signal)
    }
    first ??= { name, part, sheet, head }
    if (head.length > 0 || sheet.uncomputed > 0) return { name, part, sheet, head }
  }
  if (first) return first
  throw new Error(`The workbook has no sheet ${quoted(wanted)}. It has ${sheets.map(({ name }) => quoted(name)).join(', ')}.`)
}

/** A cell that the workbook calls text stays text. It then sorts as text, which deserves a word. */
function storedAsText({ columns }: Records): string[] {
  const names = [...columns].filter(([, cells]) => {
    const sample = cells.slice(0, SAMPLE_ROWS).filter(Boolean)
    return sample.length > 0 && sample.every(cell => typeof cell === 'string' && ['number', 'moment'].includes(spelledKind(cell)))
  }).map(([name]) => quoted(name))
  if (names.length === 0) return []
  return [`The sheet stores the numbers or dates of ${names.slice(0, 5).join(', ')}${names.length > 5 ? ' and more columns' : ''} as text, and they stay text.`]
}

function heldSegment(records: Records): RecordSegment {
  return { records, reload: () => Promise.resolve(records) }
}

/** One sheet of a workbook. The cells that have been read are held apart from the cache, since a sheet cannot be read from the middle. */
export async function xlsxReader(source: ByteSource, options: FormatOptions, signal: AbortSignal | undefined): Promise<RecordReader> {
  const archive = await ZipArchive.open(source, signal)
  const workbook = await readWorkbook(archive, signal)
  const { name, part, sheet, head } = await openSheet(archive, workbook, options, signal)
  const sheets = workbook.sheets.map(other => other.name)
  const firstFilled = Math.max(options.skipRows ?? 0, head.findIndex(Boolean))
  const layout = findTable(head.slice(0, firstFilled + SAMPLE_ROWS), options)
  const table = new TableRows(layout, options)
  const emptyRow = Array<null>(layout.width).fill(null)
  const unread = [head.slice(layout.dataStart)]
  let textWarnings: string[] | undefined

  return {
    metadata: { sheet: name, sheets },
    progress: () => part.share(),
    async next() {
      const stored = unread.pop() ?? await sheet.next()
      if (!stored) return undefined
      // A sheet leaves out the empty cells at the end of a row, so no row of it is too short.
      const rows = Array.from(stored, (cells: unknown[] | undefined) => cells ? cells.concat(emptyRow.slice(cells.length)) : emptyRow)
      table.note(rows)
      const kept = table.keep(rows)
      const records = { rowCount: kept.length, columns: table.columns(kept), typed: true, bytes: 0 }
      textWarnings ??= storedAsText(records)
      return heldSegment(records)
    },
    warnings() {
      const others = options.sheet === undefined ? sheets.filter(other => other !== name) : []
      const { uncomputed } = sheet
      return [
        ...others.length > 0 ? [`This is the sheet ${quoted(name)}. The option sheet opens another: ${others.map(quoted).join(', ')}.`] : [],
        ...table.warnings(),
        ...uncomputed > 0 ? [`Formulas that were saved with no result are null (${uncomputed} of them). Save the workbook from a spreadsheet program.`] : [],
        ...textWarnings ?? [],
      ]
    },
  }
}
