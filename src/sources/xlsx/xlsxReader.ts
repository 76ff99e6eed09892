import type { ByteSource } from '../bytes/byteSource.js'
import type { FormatOptions } from '../formats/formatOptions.js'
import { spelledKind } from '../records/columnProfile.js'
import { findTable, SAMPLE_ROWS } from '../records/findTable.js'
import type { RecordReader, Records } from '../records/recordReader.js'
import { TableRows } from '../records/tableRows.js'
import { quoted } from '../records/wording.js'
import { sheetCells, type SheetCells } from './sheetCells.js'
import { readWorkbook, type Workbook } from './workbookParts.js'
import { ZipArchive } from './zipArchive.js'

async function chooseSheet(archive: ZipArchive, workbook: Workbook, wanted: string | undefined): Promise<SheetCells & { name: string }> {
  const { sheets } = workbook
  const candidates = wanted === undefined ? sheets.toSorted((a, b) => Number(a.isHidden) - Number(b.isHidden)) : sheets.filter(({ name }) => name === wanted)
  if (candidates.length === 0) throw new Error(`The workbook has no sheet ${quoted(wanted)}. It has ${sheets.map(({ name }) => quoted(name)).join(', ')}.`)
  for (const { name, path } of candidates) {
    const cells = await sheetCells(await archive.text(path), workbook)
    if (cells.rows.length > 0 || cells.uncomputed > 0) return { ...cells, name }
  }
  return { rows: [], uncomputed: 0, name: candidates[0].name }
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

/** One sheet of a workbook. Its cells are held whole, outside the cache, since a sheet cannot be read from the middle. */
export async function xlsxReader(source: ByteSource, options: FormatOptions, signal: AbortSignal | undefined): Promise<RecordReader> {
  const archive = await ZipArchive.open(source, signal)
  const workbook = await readWorkbook(archive)
  const { rows, uncomputed, name } = await chooseSheet(archive, workbook, options.sheet)
  const sheets = workbook.sheets.map(sheet => sheet.name)
  const layout = findTable(rows.slice(0, (options.skipRows ?? 0) + Math.max(0, rows.findIndex(row => row.some(cell => cell !== null))) + SAMPLE_ROWS), options)
  const table = new TableRows(layout, options)
  const body = rows.slice(layout.dataStart)
  table.note(body)
  const warnings = table.warnings()
  if (sheets.length > 1 && options.sheet === undefined) {
    warnings.unshift(`This is the sheet ${quoted(name)}. The option sheet opens another: ${sheets.filter(other => other !== name).map(quoted).join(', ')}.`)
  }
  if (uncomputed > 0) warnings.push(`Formulas that were saved with no result are null (${uncomputed} of them). Open and save the workbook in a spreadsheet program.`)
  const kept = table.keep(body)
  const whole: Records = { rowCount: kept.length, columns: table.columns(kept), typed: true, bytes: 0 }
  return heldReader(whole, [...warnings, ...storedAsText(whole)], { sheet: name, sheets })
}

function heldReader(records: Records, warnings: string[], metadata: object): RecordReader {
  const segments = [{ records, reload: () => Promise.resolve(records) }]
  return { next: () => Promise.resolve(segments.pop()), progress: () => 1, warnings: () => warnings, metadata }
}
