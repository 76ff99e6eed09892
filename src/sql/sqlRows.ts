import type { Statement } from 'squirreling'
import { throwIfAborted } from '../async/abort.js'
import { listen } from '../async/listen.js'
import { pause } from '../async/pause.js'
import type { OnProgress, Progress } from '../async/progress.js'
import { FEW_ROWS } from '../jobs/export.js'
import type { DataFrame } from '../table/contract.js'
import { readToEnd } from '../table/scanTable.js'
import type { ColumnType } from '../values/columnType.js'
import type { Result } from './bind/scope.js'
import { LazyCell } from './expressions/evaluate.js'
import { UserFunctions } from './expressions/userFunctions.js'
import { openTables, type OpenTable, type TableOpener } from './openTables.js'
import { parseQuery } from './parse/parseQuery.js'
import { narrowed } from './plan/pushDown.js'
import { planQuery, unsettledTables, viewFrame, type Shared } from './planQuery.js'
import { located } from './queryError.js'
import { DEFAULT_MEMORY_BYTES, MemoryBudget } from './run/memoryBudget.js'

export interface RowsOptions {
  query: string
  tables: TableOpener<OpenTable>
  /** Abort it when done, which frees what the query holds. */
  signal: AbortSignal
  onProgress?: OnProgress
  /** The most rows that `read` gives. */
  maxRows?: number
  maxMemoryBytes?: number
}

/** A result that keeps none of its rows. */
export interface SqlRows {
  columns: { name: string, type: ColumnType | undefined }[]
  /** Each call runs the query again. It gives chunks of rows, each row an array in the order of `names`. */
  read(names: readonly string[]): AsyncIterable<unknown[][]> | Iterable<unknown[][]>
  /** The whole result, where it is a view of one frame. Work on batches is quicker through it. */
  view?: DataFrame
}

function limitOf(statement: Statement): number {
  return statement.type === 'with' ? limitOf(statement.query) : statement.limit ?? Infinity
}

function streamed(result: Result, { run, text }: Shared, maxRows: number): SqlRows {
  const relation = narrowed(result.relation, { limit: maxRows })
  const idOf = new Map(result.columns.map(({ name, id }) => [name, id]))
  async function* read(names: readonly string[]): AsyncGenerator<unknown[][]> {
    const ids = names.map(name => idOf.get(name) ?? '')
    try {
      for await (const chunk of relation.rows(ids, run)) {
        const rows = chunk.map(row => ids.map((id): unknown => row[id] ?? null))
        for (const [at, values] of rows.entries()) {
          if (at % 16 === 0) await pause(run.signal)
          for (const [index, cell] of values.entries()) if (cell instanceof LazyCell) values[index] = await cell.read()
        }
        yield rows
      }
    } catch (error) {
      throw located(error, text)
    }
  }
  return { columns: result.columns.map(({ name, type }) => ({ name, type })), read }
}

/** Reads a short result at once. Gives nothing if a text file's types widened meanwhile. */
async function fromStart(statement: Statement, shared: Shared, maxRows: number): Promise<SqlRows | undefined> {
  const before = unsettledTables(shared).map(table => ({ table, types: table.columnTypes }))
  const hasWidened = (): boolean => before.some(({ table, types }) => table.columnTypes !== types)
  try {
    const result = streamed(await planQuery(statement, shared), shared, maxRows)
    const header = result.columns.map(({ name }) => name)
    const chunks: unknown[][][] = []
    for await (const chunk of result.read(header)) chunks.push(chunk)
    if (hasWidened()) return undefined
    return {
      columns: result.columns,
      read(names) {
        const places = names.map(name => header.indexOf(name))
        return chunks.map(rows => rows.map(values => places.map(place => values[place])))
      },
    }
  } catch (error) {
    throwIfAborted(shared.run.signal)
    if (hasWidened()) return undefined
    throw error
  }
}

/**
 * The result of a query, to be read from start to end. Only its sorts, groups and joins take memory.
 * A row that has gone out cannot be taken back, so text files are first read to their end, which settles their types.
 */
export async function sqlRows(options: RowsOptions): Promise<SqlRows> {
  const { query: text, tables, signal, onProgress = () => undefined, maxRows = Infinity, maxMemoryBytes = DEFAULT_MEMORY_BYTES } = options
  try {
    const statement = parseQuery(text, undefined)
    const run = { signal, memory: new MemoryBudget(maxMemoryBytes), onProgress }
    const shared = { text, run, functions: new UserFunctions({}, signal), tables: await openTables(statement, tables, signal) }
    const isShort = Math.min(maxRows, limitOf(statement)) <= FEW_ROWS
    const short = isShort && unsettledTables(shared).length > 0 ? await fromStart(statement, shared, maxRows) : undefined
    if (short) return short
    for (const table of unsettledTables(shared)) await readToEnd(table, signal, done => { onProgress({ task: 'types', done }) })
    const result = await planQuery(statement, shared)
    const view = viewFrame(result)
    const onViewProgress = (event: Event): void => { onProgress((event as CustomEvent<Progress>).detail) }
    listen(signal, 'abort', listen(view?.eventTarget, 'progress', onViewProgress))
    listen(signal, 'abort', () => view?.close())
    return { ...streamed(result, shared, maxRows), view }
  } catch (error) {
    throw located(error, text)
  }
}
