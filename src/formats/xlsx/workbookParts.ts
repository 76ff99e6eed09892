import { pause } from '../../dataframe/pause.js'
import type { ZipArchive } from '../../io/zipArchive.js'
import { unknownFormatError } from '../detectFormat.js'
import { richTexts } from './richTexts.js'
import { styleClocks, type Clock } from './serialDates.js'
import { piecesOf, tagsNamed } from './xmlTags.js'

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
