/** The types that a frame's values travel to DuckDB in. SQL casts them to all the others. */
export type Carrier = 'BOOLEAN' | 'INTEGER' | 'BIGINT' | 'DOUBLE' | 'VARCHAR' | 'BLOB'

/** What the two clients have in common. It does one thing at a time. */
export interface Connection {
  /** Resolves to rows. A struct is an object, a list an array, and a blob a Uint8Array. */
  run(sql: string, signal: AbortSignal): Promise<unknown[][]>
  /** Adds rows, given by column, to a temporary table whose columns have these types. */
  append(table: string, carriers: Carrier[], columns: unknown[][]): Promise<void>
  /** Ends the database too. */
  close(): Promise<void>
}
