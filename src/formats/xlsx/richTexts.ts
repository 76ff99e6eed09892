import { strToU8, zipSync } from 'fflate'
import { readSheet } from 'read-excel-file/universal'
import { toError } from '../../dataframe/errors.js'
import { damaged } from '../../io/zipArchive.js'

const WORKSHEET = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet'

/**
 * The texts of pieces of XML such as `<t>a</t>`, with their runs, escapes and phonetic guides. The empty text is null.
 * read-excel-file gets them as a workbook of one column. Given the real one, it would hold all its XML at once, make #DIV/0! null,
 * cut 12:34:56 to 12:34:55.999, and miss some date formats and LibreOffice's mark of the 1904 date system.
 */
export async function richTexts(contents: string[]): Promise<(string | null)[]> {
  if (contents.length === 0) return []
  const rows = contents.map((content, index) => `<row><c r="A${index + 1}" t="inlineStr"><is>${content}</is></c></row>`)
  // Stored, not deflated, or the library would start workers of its own to unpack it.
  const archive = zipSync({
    'xl/workbook.xml': strToU8('<workbook><sheets><sheet name="texts" sheetId="1" id="texts"/></sheets></workbook>'),
    'xl/_rels/workbook.xml.rels': strToU8(`<Relationships><Relationship Id="texts" Type="${WORKSHEET}" Target="texts.xml"/></Relationships>`),
    'xl/texts.xml': strToU8(`<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`),
  }, { level: 0 })
  try {
    const texts = await readSheet(archive.buffer, { trim: false })
    return contents.map((_, index) => texts.at(index)?.[0] as string | null | undefined ?? null)
  } catch (error) {
    throw damaged(toError(error).message)
  }
}
