import { asyncRow, executeSql, type AsyncDataSource, type SqlPrimitive, type UserDefinedFunction } from 'squirreling'
import type { DataFrame, GrowingDataFrame, ReadableFrame } from '../dataframe/contract.js'
import { throwIfAborted } from '../dataframe/errors.js'
import { listen } from '../dataframe/listen.js'
import { readSlices } from '../dataframe/readSlices.js'
import { sortableDataFrame } from '../dataframe/sortableDataFrame.js'
import { streamDataFrame } from '../dataframe/streamDataFrame.js'
import { isDataSource, openTables, type SqlTables } from './openTables.js'
import { parseQuery } from './parseQuery.js'
import { located } from './queryError.js'

export type { SqlTable, SqlTables } from './openTables.js'
export type { SqlError } from './queryError.js'

export interface SqlOptions {
  query: string
  tables: SqlTables
  functions?: Record<string, UserDefinedFunction>
  /** Stops the query whenever it aborts, as `close` does. */
  signal?: AbortSignal
}

export interface SqlDataFrame extends GrowingDataFrame {
  locateRows: NonNullable<DataFrame['locateRows']>
}

function frameSource(frame: ReadableFrame): AsyncDataSource {
  return {
    columns: frame.header,
    scan: ({ columns = frame.header, signal }) => ({
      appliedWhere: false,
      appliedLimitOffset: false,
      async* rows() {
        for await (const rows of readSlices(frame, { columns, signal })) {
          for (const row of rows) yield asyncRow(Object.fromEntries(columns.map((name, index) => [name, row[index] as SqlPrimitive])), columns)
        }
      },
    }),
  }
}

/** The result of a query, as a frame that grows while it is read. Closing it stops the query, and leaves the tables open. */
export async function sqlDataFrame({ query, tables, functions, signal }: SqlOptions): Promise<SqlDataFrame> {
  throwIfAborted(signal)
  const controller = new AbortController()
  const unlisten = listen(signal, 'abort', () => { controller.abort() })
  try {
    const statement = parseQuery(query, functions)
    const opened = [...await openTables(statement, tables, controller.signal)]
    const sources = Object.fromEntries(opened.map(([name, table]) => [name, isDataSource(table) ? table : frameSource(table)]))
    const results = executeSql({ query: statement, tables: sources, functions, signal: controller.signal })
    const header = [...new Set(results.columns)]
    async function* rows(): AsyncGenerator<object> {
      for await (const { cells } of results.rows()) yield Object.fromEntries(await Promise.all(header.map(async name => [name, await cells[name]()] as const)))
    }
    const stream = streamDataFrame({ header, rows: rows() })
    const frame = sortableDataFrame(stream)
    for (const part of [{ ...frame }, stream]) listen(controller.signal, 'abort', () => { part.close() })
    frame.close = () => {
      unlisten()
      controller.abort()
    }
    return frame as SqlDataFrame
  } catch (error) {
    unlisten()
    throw located(error, query)
  }
}
