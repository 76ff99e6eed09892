import type { Statement, UserDefinedFunction } from 'squirreling'
import { shown } from '../dataframe/checkFrame.js'
import type { DataFrame, GrowingDataFrame, Progress } from '../dataframe/contract.js'
import { abortable, throwIfAborted } from '../dataframe/errors.js'
import { readToEnd } from '../dataframe/growth.js'
import { listen } from '../dataframe/listen.js'
import { progressReporter } from '../dataframe/progress.js'
import { sortableDataFrame, type SortableDataFrame } from '../dataframe/sortableDataFrame.js'
import { uniqueNames } from '../values/uniqueNames.js'
import { bindStatement } from './bind/bindStatement.js'
import type { Query, Result } from './bind/scope.js'
import { UserFunctions } from './expressions/userFunctions.js'
import { isDataSource, openTables, type SqlTables } from './openTables.js'
import { parseQuery } from './parseQuery.js'
import { located } from './queryError.js'
import { MemoryBudget } from './relations/memoryBudget.js'
import { divide } from './relations/pushDown.js'
import { resultFrame } from './resultFrame.js'
import { tableView } from './tableView.js'

export type { SqlTable, SqlTables } from './openTables.js'
export type { SqlError } from './queryError.js'

export interface SqlOptions {
  query: string
  tables: SqlTables
  /** They may be async. One in the SELECT list runs only for the cells that are fetched. */
  functions?: Record<string, UserDefinedFunction>
  /** Stops the query whenever it aborts, as `close` does. */
  signal?: AbortSignal
  /** The query fails rather than keep more than this of rows, groups and keys, by an estimate. Default: 512 MiB. */
  maxMemoryBytes?: number
}

export interface SqlDataFrame extends GrowingDataFrame {
  locateRows: NonNullable<DataFrame['locateRows']>
}

const DEFAULT_MEMORY_BYTES = 512 * 2 ** 20

type Shared = Pick<Query, 'text' | 'tables' | 'functions' | 'run'>

function bindQuery(statement: Statement, shared: Shared): Result & { query: Query } {
  const query: Query = { ...shared, now: Date.now(), ids: 0, subqueries: [], readsAll: false, bindStatement }
  const { relation, columns } = bindStatement(statement, { query, ctes: new Map() })
  const names = uniqueNames(columns.map(({ name }) => name))
  return { query, relation, columns: columns.map((column, index) => ({ ...column, name: names[index] })) }
}

/** The frame of a query that only picks, filters and orders the rows of one frame. */
function viewFrame({ relation: { scan }, columns }: Result): SortableDataFrame | undefined {
  if (!scan || isDataSource(scan.table)) return undefined
  const { choice, rest } = divide(scan)
  if (rest) return undefined
  const view = tableView(scan.table, new Map(columns.map(({ name, id }) => [name, scan.columns.get(id)?.name ?? name])), choice)
  const frame = sortableDataFrame(view)
  const plain = { ...frame }
  frame.finish = () => view.finish()
  frame.close = () => {
    plain.close()
    view.close()
  }
  return frame
}

async function openResult(statement: Statement, shared: Shared): Promise<SortableDataFrame> {
  let result = bindQuery(statement, shared)
  // The types of a text file may widen as it is read. Where the query has to read all before its first row anyway, they are settled first.
  const unsettled = [...shared.tables.values()].flatMap(table => !isDataSource(table) && table.complete === false && 'warnings' in table ? [table] : [])
  if (result.query.readsAll && unsettled.length > 0) {
    for (const table of unsettled) await readToEnd(table, shared.run.signal)
    result = bindQuery(statement, shared)
  }
  for (const runSubquery of result.query.subqueries) await runSubquery()
  throwIfAborted(shared.run.signal)
  return viewFrame(result) ?? resultFrame(result, shared.run, shared.text)
}

/**
 * The result of a query, as a frame that grows while it is read. A bad query rejects with an `SqlError`. Closing the frame
 * stops the query, and leaves the tables open.
 */
export async function sqlDataFrame(options: SqlOptions): Promise<SqlDataFrame> {
  const { query: text, tables, functions = {}, maxMemoryBytes = DEFAULT_MEMORY_BYTES } = options
  if (typeof text !== 'string') throw new TypeError(`query has to be a string, not ${shown(text)}.`)
  if (Object(tables) !== tables || Array.isArray(tables)) throw new TypeError('tables has to be an object of tables by name, or a function that opens one.')
  if (!(maxMemoryBytes > 0)) throw new RangeError(`maxMemoryBytes has to be more than 0, not ${shown(maxMemoryBytes)}.`)
  throwIfAborted(options.signal)
  const controller = new AbortController()
  const { signal } = controller
  const stop = (): void => { controller.abort() }
  listen(signal, 'abort', listen(options.signal, 'abort', stop))
  let report: ((progress: Progress) => void) | undefined
  try {
    const userFunctions = new UserFunctions(functions, signal)
    const statement = parseQuery(text, functions)
    const run = { signal, memory: new MemoryBudget(maxMemoryBytes), onProgress: (progress: Progress) => report?.(progress) }
    const opening = openResult(statement, { text, tables: await openTables(statement, tables, signal), functions: userFunctions, run })
    const frame = await abortable(opening.then(frame => {
      const plain = { ...frame }
      if (signal.aborted) plain.close()
      listen(signal, 'abort', () => { plain.close() })
      return frame
    }), signal)
    report = progressReporter(frame.eventTarget)
    // `complete` is never absent here, as it may be for a sorted view of any frame.
    return Object.assign(frame, { close: stop }) as SqlDataFrame
  } catch (error) {
    stop()
    throw located(error, text)
  }
}
