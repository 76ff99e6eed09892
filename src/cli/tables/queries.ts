import type { OnProgress } from '../../async/progress.js'
import { sqlRows, type SqlRows } from '../../sql/sqlRows.js'
import { columnTypeOf } from '../../table/checkArguments.js'
import type { ColumnType } from '../../values/columnType.js'
import type { TableContext } from '../access/access.js'
import type { TableLocation } from './locateTable.js'
import type { PostgresTable } from './postgresTables.js'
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

export interface TableDescription {
  kind: TableLocation['kind']
  /** For a person: "csv file", "folder of 12 Parquet files", "PostgreSQL view public.recent". */
  source: string
  /** Those of a long text file are guessed from its start. */
  columns: { name: string, type: ColumnType | undefined }[]
  /** Absent where only a scan would tell. */
  numRows?: number
  /** PostgreSQL's own estimate. */
  estimatedRows?: number
}

/** Reads metadata, or the start of a text file, and no more. */
export function describeTable(name: string, context: TableContext): Promise<TableDescription> {
  return TableSession.run(context, async (session): Promise<TableDescription> => {
    const table = await session.open(name)
    if ('cursor' in table) {
      const columns = table.cursor.columns.map(({ name, type }) => ({ name, type }))
      return { kind: 'postgres', source: `PostgreSQL ${table.kind} ${table.name}`, columns, estimatedRows: table.estimatedRows }
    }
    const { location, frame } = table
    const source = location.kind === 'iceberg'
      ? 'Iceberg table'
      : location.kind === 'file' ? `${String(frame.metadata?.format)} file` : `folder of ${location.files.length} Parquet file${location.files.length > 1 ? 's' : ''}`
    const columns = frame.header.map(name => ({ name, type: columnTypeOf(frame, name) }))
    return { kind: location.kind, source, columns, numRows: frame.complete === false ? undefined : frame.numRows }
  })
}

/** The tables and views that the user may read, without the system's own and without partitions. */
export function listPostgresTables(context: TableContext): Promise<PostgresTable[]> {
  return TableSession.run(context, async session => (await session.postgres()).list())
}
