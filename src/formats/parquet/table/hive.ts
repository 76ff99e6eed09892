// Hive partitioning: a folder named `year=2024` gives every row of the files below it that value.
import type { ColumnBatch } from '../../../columns/batch.js'
import type { ColumnType } from '../../../values/columnType.js'
import { NULL_TYPE } from '../../../values/commonType.js'
import { parseMoment } from '../../../values/moment.js'
import { isWrittenBy } from '../format/footer.js'
import type { StoredFile } from '../storedFile.js'

const NULL_NAME = '__HIVE_DEFAULT_PARTITION__'

/** One folder's value, in the type that suits its key in all the paths. */
export interface FolderValue { type: ColumnType, text: string | null }

function unescaped(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, escapes => {
    try {
      return decodeURIComponent(escapes)
    } catch {
      return escapes
    }
  })
}

/** Writers escape a `=` in a key or value, so a folder with two, such as a base64 token, is no partition. */
function folderTexts({ name: { path = '' }, footer }: StoredFile): Map<string, string | null> {
  // To any writer but DuckDB, NULL is text like any other.
  const nullNames = isWrittenBy(footer, 'DuckDB') ? [NULL_NAME, 'NULL'] : [NULL_NAME]
  const pairs = path.split(/[/\\]/).slice(0, -1).map(folder => folder.split('=')).filter(parts => parts.length === 2 && parts[0] !== '')
  return new Map(pairs.map(([key, text]) => [unescaped(key), nullNames.includes(text) ? null : unescaped(text)]))
}

/** A type is chosen only if every text reads back the same from it, so `month=01` stays text. */
function typeOf(texts: string[]): ColumnType {
  if (texts.length === 0) return NULL_TYPE
  if (texts.every(text => /^-?\d{1,19}$/.test(text) && String(BigInt.asIntN(64, BigInt(text))) === text)) return { kind: 'integer', bits: 64, signed: true }
  if (texts.every(text => /^\d{4}-\d\d-\d\d$/.test(text) && parseMoment(text, 'date'))) return { kind: 'date' }
  return { kind: 'string' }
}

/** For each file, its values by key, from the outermost folder in. */
export function folderValues(files: StoredFile[]): Map<string, FolderValue>[] {
  const folders = files.map(folderTexts)
  const keys = new Set(folders.flatMap(texts => [...texts.keys()]))
  const types = new Map([...keys].map(key => [key, typeOf(folders.flatMap(texts => texts.get(key) ?? []))]))
  return folders.map(texts => new Map([...texts].map(([key, text]) => [key, { type: types.get(key) ?? NULL_TYPE, text }])))
}

export function folderBatch(type: ColumnType, text: string, length: number): ColumnBatch {
  if (type.kind === 'integer') return { length, type, vector: { layout: 'numbers', data: new BigInt64Array(length).fill(BigInt(text)) } }
  if (type.kind === 'date') return { length, type, vector: { layout: 'numbers', data: new Int32Array(length).fill(parseMoment(text, 'date')?.days ?? 0) } }
  const data = new TextEncoder().encode(text)
  const dictionary = { layout: 'bytes', data, offsets: Uint32Array.of(0, data.length) } as const
  return { length, type, vector: { layout: 'dictionary', indices: new Uint32Array(length), dictionary } }
}
