import { strToU8, zipSync } from 'fflate'

const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'

/** A cell with attributes and content of its own. */
export const raw = (attributes, content) => ({ attributes, content })
/** A number in a format: the id of a built-in one, or a code. */
export const formatted = (value, format) => ({ value, format })

/** An xlsx file. Each sheet is an array of rows, or `{ rows, hidden }`. `edit` may change the parts before they are packed. */
export function workbook(sheets, { date1904 = '0', edit = parts => parts } = {}) {
  const strings = []
  const formats = [0]
  const escaped = text => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;')

  function cellXml(cell, address) {
    if (cell === null) return ''
    if (typeof cell === 'string') return `<c r="${address}" t="s"><v>${strings.push(cell) - 1}</v></c>`
    if (typeof cell === 'boolean') return `<c r="${address}" t="b"><v>${Number(cell)}</v></c>`
    if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`
    if ('format' in cell) return `<c r="${address}" s="${formats.push(cell.format) - 1}"><v>${cell.value}</v></c>`
    return `<c r="${address}" ${cell.attributes}>${cell.content}</c>`
  }

  const entries = Object.entries(sheets).map(([name, sheet]) => ({ name, ...Array.isArray(sheet) ? { rows: sheet } : sheet }))
  const parts = Object.fromEntries(entries.map(({ rows }, index) => {
    const xml = rows.map((cells, row) => {
      return `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (row + 1))).join('')}</row>`
    })
    return [`xl/worksheets/sheet${index}.xml`, `<worksheet ${MAIN}><cols><col min="1" max="1"/></cols><sheetData>${xml.join('')}</sheetData></worksheet>`]
  }))
  const relation = (id, type, target) => `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`
  const relations = list => `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${list.join('')}</Relationships>`
  const sheetTags = entries.map(({ name, hidden }, index) => `<sheet name="${escaped(name)}" r:id="s${index}"${hidden ? ' state="hidden"' : ''}/>`)
  const codes = formats.map((code, index) => typeof code === 'string' ? `<numFmt numFmtId="${164 + index}" formatCode="${escaped(code)}"/>` : '')
  const styles = formats.map((code, index) => `<xf numFmtId="${typeof code === 'string' ? 164 + index : code}"/>`)
  const edited = edit({
    ...parts,
    '_rels/.rels': relations([relation('w', 'officeDocument', 'xl/workbook.xml')]),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><workbookPr date1904="${date1904}"/><sheets>${sheetTags.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations([
      ...entries.map((_, index) => relation(`s${index}`, 'worksheet', `worksheets/sheet${index}.xml`)),
      relation('t', 'sharedStrings', '/xl/sharedStrings.xml'),
      relation('f', 'styles', 'styles.xml'),
    ]),
    'xl/sharedStrings.xml': `<sst ${MAIN}>${strings.map(text => `<si><t xml:space="preserve">${escaped(text)}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><numFmts>${codes.join('')}</numFmts><cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
  })
  return zipSync(Object.fromEntries(Object.entries(edited).map(([path, xml]) => [path, strToU8(xml)])), { mtime: '2024-01-01' })
}
