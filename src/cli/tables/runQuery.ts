import type { OnProgress } from '../../dataframe/progress.js'
import { sqlRows, type SqlRows } from '../../sql/sqlRows.js'
import type { TableContext } from './access.js'
import { TableSession } from './tableSession.js'

export interface QueryOptions extends TableContext {
  /** The most rows that are read. Ask for one more than is shown, to learn whether there are more. */
  maxRows?: number
  maxMemoryBytes?: number
  onProgress?: OnProgress
}

export interface QueryResult extends SqlRows {
  /** Runs the query, and gives its rows in chunks. A row is an array in the order of `columns`. */
  rows(): AsyncIterable<unknown[][]> | Iterable<unknown[][]>
  /** What was guessed, or is out of line, in the text files as far as they have been read. */
  warnings(): string[]
}

/** Opens the tables that a query names and hands its result to `use`. All is closed when that ends, or as soon as the signal aborts. */
export function runQuery<Result>(query: string, options: QueryOptions, use: (result: QueryResult) => Promise<Result>): Promise<Result> {
  const { maxRows, maxMemoryBytes, onProgress } = options
  return TableSession.run(options, async session => {
    const result = await sqlRows({
      query,
      maxRows,
      maxMemoryBytes,
      onProgress,
      signal: session.signal,
      tables: name => session.open(name).then(table => 'frame' in table ? table.frame : table.cursor),
    })
    return use({
      ...result,
      rows: () => result.read(result.columns.map(({ name }) => name)),
      warnings: () => [...session.frames].flatMap(([name, { warnings = [] }]) => warnings.map(warning => `${name}: ${warning}`)),
    })
  }, onProgress)
}
