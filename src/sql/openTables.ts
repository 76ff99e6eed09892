import type { AsyncDataSource, Statement } from 'squirreling'
import { abortable, throwIfAborted } from '../async/abort.js'
import { arrayDataFrame } from '../frames/arrayDataFrame.js'
import { checkFrame, checkHeader, shown } from '../table/checkFrame.js'
import type { Filter, ReadableFrame } from '../table/contract.js'
import type { ColumnType } from '../values/columnType.js'
import { listNames, matchName } from './matchName.js'
import { isUnwritten } from './parse/completeFrom.js'
import { queryError, type Span } from './queryError.js'
import type { RowChoice } from './run/queryView.js'

/** A table that is read from start to end and keeps no rows, as through a database's cursor. */
export interface CursorTable {
  isCursor: true
  columns: { name: string, type: ColumnType }[]
  /** Whether it keeps the very rows that `filterDataFrame` does. */
  canFilter(filter: Filter): boolean
  /** Whether it puts this column in the one order. */
  canSort(column: string): boolean
  /** Chunks of rows, each an array in the order of `columns`. `choice` has only what the table can do. */
  read(columns: string[], choice: RowChoice, signal: AbortSignal): AsyncIterable<unknown[][]>
  count(choice: RowChoice, signal: AbortSignal): Promise<number>
}

export function isCursorTable(table: object): table is CursorTable {
  return 'isCursor' in table
}

export type SqlTable = ReadableFrame | readonly object[] | AsyncDataSource

/** Tables by name, or a function that is called once for each table that a query names. */
export type SqlTables = Record<string, SqlTable> | TableOpener<SqlTable>

export type TableOpener<Table> = (name: string, signal: AbortSignal) => Table | undefined | Promise<Table | undefined>

export type OpenTable = ReadableFrame | AsyncDataSource | CursorTable

export function isDataSource(table: OpenTable): table is AsyncDataSource {
  return typeof (table as Partial<AsyncDataSource>).scan === 'function'
}

export function isFrame(table: OpenTable): table is ReadableFrame {
  return !isDataSource(table) && !isCursorTable(table)
}

/** Adds the first mention of each table below `node`, which is any part of a parsed query. `ctes` are in lower case. */
function findTables(node: unknown, ctes: string[], found: Map<string, Span>): void {
  if (typeof node !== 'object' || node === null) return
  const part = node as Statement | Span & { type?: 'table', table?: string, joinType?: string, fromFunction?: object }
  if (part.type === 'with') {
    const visible = [...ctes]
    for (const { name, query } of part.ctes) {
      findTables(query, visible, found)
      visible.push(name.toLowerCase())
    }
    findTables(part.query, visible, found)
    return
  }
  const name = 'table' in part && (part.type === 'table' || part.joinType && !part.fromFunction) ? part.table : undefined
  if (name !== undefined && !isUnwritten(part) && !ctes.includes(name.toLowerCase()) && !found.has(name)) found.set(name, part)
  for (const child of Object.values(node)) findTables(child, ctes, found)
}

function checked(table: SqlTable | OpenTable, name: string): OpenTable {
  if (Array.isArray(table)) return arrayDataFrame(table)
  const given = Object(table) as OpenTable
  if (isCursorTable(given)) return given
  if (isDataSource(given)) checkHeader(given.columns)
  else if ('header' in given || 'then' in given) checkFrame(given)
  else throw new TypeError(`The table ${shown(name)} has to be a DataFrame, an array of objects or an AsyncDataSource, not ${shown(table)}.`)
  return given
}

/** The tables that a query names, by the name as it is written there. */
export async function openTables(statement: Statement, tables: SqlTables | TableOpener<OpenTable>, signal: AbortSignal): Promise<Map<string, OpenTable>> {
  const mentions = new Map<string, Span>()
  findTables(statement, [], mentions)
  const known = typeof tables === 'function' ? [] : Object.entries(tables).map(([name, table]) => ({ name, table }))
  const opened = new Map<string, OpenTable>()
  // One at a time, so that nothing is still being opened when a failure reaches the caller, who has to close it.
  for (const [name, span] of mentions) {
    throwIfAborted(signal)
    const matches = matchName(known, name)
    const opening = typeof tables === 'function' ? tables(name, signal) : matches.at(0)?.table
    const table = typeof tables === 'function' ? await abortable(Promise.resolve(opening), signal) : opening as SqlTable | undefined
    if (table === undefined || matches.length > 1) {
      throw queryError(`There is no table named ${shown(name)}.${known.length > 0 ? ` The tables are ${listNames(known)}.` : ''}`, span)
    }
    opened.set(name, checked(table, name))
  }
  return opened
}
