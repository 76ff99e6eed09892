import { strToU8, zipSync } from 'fflate'
import { openDataFrame } from 'hightable/files'
import { expect, it } from 'vitest'
import { readRows } from '../support/readRows.ts'
import { tableOf, warningsLike } from './tables.ts'
import { formatted, raw, workbook } from './workbook.ts'

const ROWS = [['id', 'name', 'ok', 'day'], [1, ' Zoë & <Al> ', true, formatted(45_322, 14)], [2.5, '00123', false, null]]
const TABLE = {
  header: ['id', 'name', 'ok', 'day'],
  types: ['float 64', 'string', 'boolean', 'date'],
  rows: [[1, ' Zoë & <Al> ', true, '2024-01-31'], [2.5, '00123', false, null]],
}
const SHEET = 'xl/worksheets/sheet0.xml'
const editSheet = change => ({ edit: parts => ({ ...parts, [SHEET]: change(parts[SHEET]) }) })
const from1904 = [ROWS[0], [...ROWS[1].slice(0, 3), formatted(45_322 - 1462, 14)], ROWS[2]]

it.each([
  ['a plain sheet', workbook({ data: ROWS })],
  ['a title above', workbook({ data: [['Sales'], [], ...ROWS] }), /starts in row 3/],
  ['a table that starts at B300', workbook({ data: [...Array(299).fill([]), ...ROWS.map(row => [null, ...row])] })],
  ['an empty row', workbook({ data: ROWS.toSpliced(2, 0, []) }), /no values/],
  ['an empty and a hidden sheet first', workbook({ empty: [], secret: { rows: [['x']], hidden: true }, data: ROWS }), /sheet "data".*"empty", "secret"/],
  ['the 1904 date system', workbook({ data: from1904 }, { date1904: '1' })],
  ['the 1904 date system of LibreOffice', workbook({ data: from1904 }, { date1904: 'true' })],
  ['cells with no address', workbook({ data: ROWS }, editSheet(xml => xml.replace(/ r="\w+"/g, '')))],
  ['a namespace prefix', workbook({ data: ROWS }, editSheet(xml => xml.replace(/<(\/?)/g, '<$1x:').replace('xmlns', 'xmlns:x')))],
  ['styled cells with no value', workbook({ data: ROWS }, editSheet(xml => xml.replace('</sheetData>', '<row r="1048576"><c r="XFD1048576" s="0"/></row>$&')))],
])('reads %s', async (_, file, ...warnings) => {
  expect(await tableOf(file)).toEqual({ ...TABLE, warnings: warningsLike(...warnings) })
})

it.each([
  [raw('', '<v>19.899999999999999</v>'), 19.9],
  [raw('', '<v>9007199254740993</v>'), 9007199254740993n],
  [raw('', '<v>1E+20</v>'), 1e20],
  [raw('', '<f>1+1</f><v>2</v>'), 2],
  [raw('t="str"', '<f>A1</f><v>a_x000D_b</v>'), 'a\rb'],
  [raw('t="e"', '<f>1/0</f><v>#DIV/0!</v>'), '#DIV/0!'],
  [raw('t="inlineStr"', '<is><r><t>bo</t></r><r><t>ld</t></r></is>'), 'bold'],
  [raw('t="inlineStr"', '<is><t>東京</t><rPh><t>トウキョウ</t></rPh></is>'), '東京'],
  [raw('t="d"', '<v>2024-03-10T02:30:00</v>'), '2024-03-10T02:30:00'],
  [formatted(45_322.524259259, 22), '2024-01-31T12:34:56'],
  [formatted(45_322, 'yyyy\\-mm\\-dd\\ hh:mm:ss.000'), '2024-01-31T00:00:00'],
  [formatted(45_322.5, 14), '2024-01-31T12:00:00'],
  [formatted(45_322, 'yyyymmdd'), '2024-01-31'],
  [formatted(45_322, '[$-411]yyyy"年"m"月";@'), '2024-01-31'],
  [formatted(0.524259259, 21), '12:34:56'],
  [formatted(1.5, '[h]:mm'), '36:00:00'],
  [formatted(1, 14), '1900-01-01'],
  [formatted(60, 14), '1900-02-29'],
  [formatted(61, 14), '1900-03-01'],
  [formatted(-1, 14), -1],
  [formatted(5, '0 "days"'), 5],
  [formatted(5, '[Red]#,##0.00\\ [$DM]'), 5],
  [formatted(5, 'General'), 5],
  [formatted(0.25, 9), 0.25],
])('reads a cell exactly (%#)', async (cell, value) => {
  expect(await tableOf(workbook({ data: [['a'], [cell]] }))).toMatchObject({ rows: [[value]], warnings: [] })
})

it('keeps an error among numbers, and tells of formulas with no result', async () => {
  expect(await tableOf(workbook({ data: [['a', 'b'], [1, raw('', '<f>A2</f><v></v>')], [2], [raw('t="e"', '<v>#N/A</v>')]] }))).toMatchObject({
    rows: [[1, null], [2, null], ['#N/A', null]],
    warnings: warningsLike(/no result are null \(1 of them\)/, /row 3 has "#N\/A"/),
  })
})

it('says when numbers or dates are stored as text', async () => {
  expect(await tableOf(workbook({ data: [['a', 'b', 'zip'], ['12,5', '31/01/2024', '00123']] }))).toMatchObject({
    rows: [['12,5', '31/01/2024', '00123']],
    warnings: warningsLike(/of "a", "b" as text/),
  })
})

it('shows the first rows of a long sheet before the rest is read', async () => {
  const rows = Array.from({ length: 12_000 }, (_, row) => [row, `${'é'.repeat(100)}${row}`, raw(`t="str"${' '.repeat(600)}`, '<v>x</v>')])
  const frame = await openDataFrame(workbook({ data: [['id', 'text', 'more'], ...rows, [], [0.5]] }))
  expect([frame.complete, frame.columnTypes.id.kind]).toEqual([false, 'integer'])
  await frame.finish()
  expect([frame.columnTypes.id.kind, frame.warnings]).toEqual(['float', warningsLike(/before row 12001\)/)])
  expect(await readRows(frame)).toEqual([...rows.map(([id, text]) => [id, text, 'x']), [0.5, null, null]])
})

it('opens the sheet that is named', async () => {
  const file = workbook({ notes: [['hello']], 'R&D': ROWS })
  expect(await tableOf(file, { sheet: 'R&D' })).toEqual({ ...TABLE, warnings: [] })
  expect((await openDataFrame(file)).metadata).toEqual({ format: 'xlsx', sheet: 'notes', sheets: ['notes', 'R&D'] })
  await expect(tableOf(file, { sheet: 'x' })).rejects.toThrow('no sheet "x". It has "notes", "R&D".')
})

it.each([
  [zipSync({ 'a.csv': strToU8('a\n1') }), /zip archive with no Excel sheet/],
  [zipSync({ 'content.xml': strToU8('') }), /OpenDocument/],
  [workbook({ data: ROWS }).subarray(0, 500), /cut short/],
  [workbook({ data: ROWS }, { edit: parts => ({ ...parts, 'xl/styles.xml': '' }) }), /format of row 2, column 4 is missing/],
  [workbook({ data: ROWS }, editSheet(xml => xml.replace('row r="3"', 'row r="4000000000"'))), /no row 4000000000/],
  [workbook({ data: ROWS }, editSheet(xml => xml.replace('row r="3"', 'row r="1000000"').replace('"C3"', '"XFD1000000"'))), /50 million cells/],
])('refuses what is no sheet, or too large a one (%#)', async (file, message) => {
  await expect(tableOf(file)).rejects.toThrow(message)
})
