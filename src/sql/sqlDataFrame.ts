import type { Statement, UserDefinedFunction } from 'squirreling'
import { abortable, throwIfAborted } from '../async/abort.js'
import { listen } from '../async/listen.js'
import { progressReporter, type Progress } from '../async/progress.js'
import { shown } from '../table/checkFrame.js'
import { UserFunctions } from './expressions/userFunctions.js'
import { openTables, type SqlTables } from './openTables.js'
import { parseQuery } from './parse/parseQuery.js'
import { planQuery, viewFrame, type Shared } from './planQuery.js'
import { located } from './queryError.js'
import { resultFrame } from './resultFrame.js'
import { DEFAULT_MEMORY_BYTES, MemoryBudget } from './run/memoryBudget.js'
import type { SqlDataFrame } from './run/queryView.js'

export type { SqlTable, SqlTables } from './openTables.js'
export type { SqlDataFrame }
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

async function openResult(statement: Statement, shared: Shared): Promise<SqlDataFrame> {
  const result = await planQuery(statement, shared)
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
    return Object.assign(frame, { close: stop })
  } catch (error) {
    stop()
    throw located(error, text)
  }
}
