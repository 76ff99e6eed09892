import type { Aggregate, Filter, Group, OrderBy, ReadableFrame } from '../table/contract.js'
import type { ColumnType } from '../values/columnType.js'

/** Something that runs SQL and holds the result, as `duckdbEngine`, `postgresEngine` and `clickhouseEngine` make it. */
export interface Engine {
  /** Runs a query. `engineDataFrame` is the way to call it. */
  open(query: string, options: { key?: string[], signal?: AbortSignal }): Promise<EngineRows>
  /** Makes a frame a table, in place of any that was registered under that name. It costs nothing if that was the same frame, unchanged. */
  register?(name: string, frame: ReadableFrame, options?: { signal?: AbortSignal }): Promise<void>
  unregister?(name: string): Promise<void>
  /** Cancels what is running, refuses what comes later, and frees what the engine holds. It never rejects. */
  close(): Promise<void>
}

export interface RowsRequest {
  rowStart: number
  /** Exclusive, and at most the count. */
  rowEnd: number
  /** Indexes into `columns`. */
  columns: number[]
  orderBy: OrderBy | undefined
  /** Row numbers may cost a query of their own. */
  numbered: boolean
  signal: AbortSignal | undefined
}

export interface RowsPage {
  /** The values of each column that was asked for, as `getCell` gives them. */
  columns: unknown[][]
  /** Present if they were asked for. */
  rowNumbers?: number[]
}

export interface GroupsRequest {
  groupBy: Group[]
  aggregates: Aggregate[]
  /** The most groups to give. */
  limit: number
  signal: AbortSignal | undefined
}

/** The rows of a result, or those of them that pass a filter. */
export interface EngineRows {
  columns: { name: string, type: ColumnType }[]
  /** Whether each read asks the database anew, and so may meet other rows than the last. */
  isLive: boolean
  count(signal: AbortSignal | undefined): Promise<number>
  read(request: RowsRequest): Promise<RowsPage>
  /** The position of each of these row numbers that is among the rows. */
  locate(rowNumbers: number[], orderBy: OrderBy | undefined, signal: AbortSignal | undefined): Promise<Map<number, number>>
  /** Takes a checked filter. Gives nothing if the engine could answer it otherwise than `filterDataFrame` does. */
  where(filter: Filter): EngineRows | undefined
  /**
   * Takes a checked request, and gives the values of each key and then each aggregate, for groups in any order.
   * Gives nothing if the engine could answer otherwise than `aggregateDataFrame` does, which then reads the rows.
   */
  groups?(request: GroupsRequest): Promise<unknown[][] | undefined>
  close(): void
}

/** Names what was given in place of a client or an engine. Never by its content: a connection string or a pool holds a password. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value)
  if (typeof value !== 'object') return `a ${typeof value}`
  const name = (Object(value.constructor) as { name?: string }).name
  return name && name !== 'Object' ? `an instance of ${name}` : 'a plain object'
}
