import { strToU8, zipSync } from 'fflate'
import { readSheet } from 'read-excel-file/universal'
import { toError } from '../../async/errors.js'
import { pause } from '../../async/pause.js'
import { damaged, type ZipArchive } from '../../io/zipArchive.js'
import { unknownFormatError } from '../detectFormat.js'
import { styleClocks, type Clock } from './serialDates.js'
import { piecesOf, tagsNamed } from './xmlTags.js'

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

export interface SheetPart { name: string, path: string, isHidden: boolean }

/** What a sheet's cells refer to, and where the sheets are. */
export interface Workbook {
  sheets: SheetPart[]
  strings: (string | null)[]
  clocks: (Clock | undefined)[]
  isFrom1904: boolean
}

/** The parts that `path` refers to. The empty path is the package itself. */
async function relationsOf(archive: ZipArchive, path: string): Promise<{ id?: string, kind?: string, path: string }[]> {
  const list = path.replace(/[^/]*$/, '_rels/$&.rels')
  if (!archive.has(list)) return []
  return tagsNamed(await archive.text(list), 'Relationship').filter(({ TargetMode }) => TargetMode !== 'External').map(({ Id, Type, Target = '' }) => {
    const folders = Target.startsWith('/') ? [] : path.split('/').slice(0, -1)
    for (const step of Target.split('/')) {
      if (step === '..') folders.pop()
      else if (step !== '' && step !== '.') folders.push(step)
    }
    return { id: Id, kind: Type?.split('/').at(-1), path: folders.join('/') }
  })
}

function notWorkbookError(archive: ZipArchive): Error {
  if (archive.has('xl/workbook.bin')) return unknownFormatError('it is a binary Excel workbook (.xlsb). Save it as .xlsx')
  if (archive.has('content.xml')) return unknownFormatError('it is an OpenDocument file. Save it as .xlsx')
  return unknownFormatError('it is a zip archive with no Excel sheet in it. If it holds a table, unpack it first')
}

async function sharedStrings(xml: Iterable<string>, signal: AbortSignal | undefined): Promise<Workbook['strings']> {
  const pieces: Workbook['strings'][] = []
  for (const piece of piecesOf(xml, 'si')) {
    const items = piece.matchAll(/<(?:\w+:)?si(?:\s[^<>]*?)?(?:\/>|>([^]*?)(?:<\/(?:\w+:)?si>|$))/g)
    pieces.push(await richTexts(Array.from(items, ([, content = '']) => content)))
    await pause(signal)
  }
  return pieces.flat()
}

export async function readWorkbook(archive: ZipArchive, signal: AbortSignal | undefined): Promise<Workbook> {
  const path = (await relationsOf(archive, '')).find(({ kind }) => kind === 'officeDocument')?.path ?? 'xl/workbook.xml'
  if (!path.endsWith('.xml') || !archive.has(path)) throw notWorkbookError(archive)
  const xml = await archive.text(path)
  const relations = await relationsOf(archive, path)
  const sheets = tagsNamed(xml, 'sheet').flatMap(({ name = '', id, state = 'visible' }) => {
    const part = relations.find(relation => relation.id === id && relation.kind === 'worksheet')
    return part ? [{ name, path: part.path, isHidden: state !== 'visible' }] : []
  })
  if (sheets.length === 0) throw notWorkbookError(archive)
  const [strings, styles] = ['sharedStrings', 'styles'].map(kind => relations.find(relation => relation.kind === kind)?.path ?? `xl/${kind}.xml`)
  return {
    sheets,
    strings: archive.has(strings) ? await sharedStrings((await archive.part(strings)).texts, signal) : [],
    clocks: archive.has(styles) ? styleClocks(await archive.text(styles)) : [],
    isFrom1904: ['1', 'true'].includes(tagsNamed(xml, 'workbookPr').at(0)?.date1904 ?? ''),
  }
}
