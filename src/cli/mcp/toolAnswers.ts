import { readdir } from 'node:fs/promises'
import { posix } from 'node:path'
import type { ColumnType } from '../../values/columnType.js'
import { typeText } from '../../values/commonType.js'
import { exactText } from '../../values/formatValue.js'
import type { Access, TableContext } from '../access/access.js'
import { findEntry, isSupportedFile } from '../access/localFiles.js'
import { isUrl } from '../access/requests.js'
import { describeTable, listPostgresTables, runQuery } from '../tables/queries.js'
import { printable } from '../terminal.js'
import { LONG_TEXT, MAX_ROWS, SHORT_TEXT, type ToolCall } from './toolSchemas.js'

/** Each name is one that a query takes. */
export interface Listing { files: { name: string, bytes: number }[], folders: string[] }

/** What is directly in a folder and may be read. */
async function listFolder(folder: string, access: Access): Promise<Listing> {
  if (isUrl(folder)) throw new Error('Only a local folder can be listed, not a URL.')
  const entry = await findEntry(folder, access)
  if (!entry) throw new Error(`There is no folder ${JSON.stringify(folder)}.`)
  if (!entry.stats.isDirectory()) throw new Error(`${JSON.stringify(folder)} is a file, not a folder. For its columns, use describe_table.`)
  const listing: Listing = { files: [], folders: [] }
  for (const child of (await readdir(entry.path, { withFileTypes: true })).sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
    const isTable = isSupportedFile(child.name)
    if (child.name.startsWith('.') || child.isFile() && !isTable) continue
    const name = posix.join(folder, child.name)
    // A link that leads out of the root, or nowhere, is left out.
    const stats = (await findEntry(name, access).catch(() => undefined))?.stats
    // With the slash, it cannot be taken for a table of PostgreSQL.
    if (stats?.isDirectory()) listing.folders.push(`${name}/`)
    else if (stats?.isFile() && isTable) listing.files.push({ name, bytes: stats.size })
  }
  return listing
}

/** The start of a tag, of a link's address or of an entity. */
const OPENERS = /<(?=[a-z/!?])|(?<=\])\(|&(?=#?\w+;)/gi
/** These mean something only in pairs. An underscore inside a word never does. */
const PAIRED = [/\*/g, /`/g, /~/g, /(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu]

/** Text that stays text in a table's cell. No more is escaped than that takes, since a model reads it as it is written. */
export function escaped(text: string): string {
  const plain = PAIRED.reduce(
    (text, mark) => (text.match(mark)?.length ?? 0) > 1 ? text.replace(mark, '\\$&') : text,
    text.replace(/[\\|]/g, '\\$&').replace(OPENERS, '\\$&'),
  )
  return printable(plain)
}

/** Counts code points, so that none is split. */
function firstCharacters(text: string, count: number): string {
  return text.length <= count ? text : Array.from(text.slice(0, 2 * count)).slice(0, count).join('')
}

function markdownTable(columns: { name: string, type?: ColumnType }[], rows: unknown[][], maxCharacters = Infinity): string {
  const cutColumns = new Set<number>()

  function cell(value: unknown, index: number): string {
    if (value === null || value === undefined) return 'null'
    const text = exactText(value, columns[index].type)
    // Set apart from a null.
    if (text === 'null') return '`null`'
    const kept = firstCharacters(text, maxCharacters)
    if (kept.length === text.length) return escaped(text)
    cutColumns.add(index)
    return `${escaped(kept)}…`
  }

  const body = rows.map(row => row.map(cell))
  const headings = columns.map(({ name }, index) => escaped(name) + (cutColumns.has(index) ? ' (truncated)' : ''))
  return [headings, columns.map(() => '---'), ...body].map(cells => `| ${cells.join(' | ')} |`).join('\n')
}

const MAX_LISTED = 1000
const MAX_WARNINGS = 10

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`
const paragraphs = (...parts: (string | false)[]): string => parts.filter(Boolean).join('\n\n')
const namedColumns = (names: string[]): { name: string }[] => names.map(name => ({ name }))

function listing(noun: string, place: string, headings: string[], rows: unknown[][]): string {
  const rest = rows.length > MAX_LISTED ? ` The first ${MAX_LISTED} are shown.` : ''
  return paragraphs(`${counted(rows.length, noun)} ${place}.${rest}`, rows.length > 0 && markdownTable(namedColumns(headings), rows.slice(0, MAX_LISTED)))
}

function query(sql: string, truncate: boolean, context: TableContext): Promise<string> {
  const start = performance.now()
  return runQuery(sql, { ...context, maxRows: MAX_ROWS + 1 }, async result => {
    const rows: unknown[][] = []
    for await (const chunk of result.rows()) rows.push(...chunk)
    const more = rows.length > MAX_ROWS ? ' There are more rows: narrow the query, or page with LIMIT and OFFSET.' : ''
    const warnings = result.warnings()
    return paragraphs(
      `${counted(Math.min(rows.length, MAX_ROWS), 'row')} in ${Math.round(performance.now() - start)} ms.${more}`,
      markdownTable(result.columns, rows.slice(0, MAX_ROWS), truncate ? SHORT_TEXT : LONG_TEXT),
      ...warnings.slice(0, MAX_WARNINGS).map(warning => `Warning: ${escaped(warning)}`),
      warnings.length > MAX_WARNINGS && `And ${counted(warnings.length - MAX_WARNINGS, 'more warning')}.`,
    )
  })
}

/** A model may well quote a name as it does in a query: whole, or each part of `schema.table`. */
function unquoted(name: string): string {
  const quoted = /(?<=^|\.)("(?:[^"]|"")+"|'(?:[^']|'')+')(?=$|\.)/g
  if (!/^\w+(\.\w+)?$/.test(name.replace(quoted, 'part'))) return name
  return name.replace(quoted, part => part.slice(1, -1).replaceAll(part[0].repeat(2), part[0]))
}

async function describe(table: string, context: TableContext): Promise<string> {
  const { kind, source, columns, numRows, estimatedRows } = await describeTable(unquoted(table), context)
  const rows = numRows ?? (estimatedRows === undefined ? 'not known without a scan' : `about ${estimatedRows}, by PostgreSQL's estimate`)
  return paragraphs(
    `Source: ${escaped(source)}\nRows: ${rows}`,
    markdownTable(namedColumns(['column', 'type']), columns.map(({ name, type }) => [name, type ? typeText(type) : 'unknown'])),
    kind === 'file' && numRows === undefined && 'The columns and types are those of the start of the file.',
  )
}

async function list(path: string | undefined, context: TableContext): Promise<string> {
  if (!path && context.databaseUrl) {
    const tables = await listPostgresTables(context)
    return paragraphs(listing('table', 'in PostgreSQL', ['table', 'kind'], tables.map(({ name, kind }) => [name, kind])), 'For files, give the path ".".')
  }
  const { files, folders } = await listFolder(path ?? '', context.access)
  const place = `in ${!path || path === '.' ? 'the root folder' : escaped(JSON.stringify(path))}`
  return paragraphs(
    listing('file', place, ['table', 'bytes'], files.map(({ name, bytes }) => [name, bytes])),
    folders.length > 0 && listing('folder', 'to list next, or to query if Iceberg or Parquet parts', ['folder'], folders.map(name => [name])),
  )
}

/** The text that a tool gives. */
export function answer({ name, input }: ToolCall, context: TableContext): Promise<string> {
  switch (name) {
    case 'query': return query(input.query, input.truncate ?? true, context)
    case 'describe_table': return describe(input.table, context)
    case 'list_tables': return list(input.path, context)
  }
}
