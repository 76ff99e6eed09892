import { typeText } from '../../values/commonType.js'
import type { TableContext } from '../tables/access.js'
import { describeTable, listPostgresTables } from '../tables/describeTable.js'
import { runQuery } from '../tables/runQuery.js'
import { listFolder } from './listFolder.js'
import { escaped, markdownTable } from './markdown.js'
import { LONG_TEXT, MAX_ROWS, SHORT_TEXT, type ToolCall } from './tools.js'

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
