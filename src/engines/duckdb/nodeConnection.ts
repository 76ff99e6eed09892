import { isPauseDue, pause } from '../../async/pause.js'
import { cancellable } from '../dialect/statementQueue.js'
import type { Carrier, Connection } from './connection.js'

interface Appender {
  appendNull(): void
  appendBoolean(value: boolean): void
  appendInteger(value: number): void
  appendBigInt(value: bigint): void
  appendDouble(value: number): void
  appendVarchar(value: string): void
  appendBlob(value: Uint8Array): void
  endRow(): void
  closeSync(): void
}

/** What we use of a `DuckDBInstance` of @duckdb/node-api. */
export interface NodeDuckDb {
  connect(): Promise<{
    run(sql: string): Promise<{ fetchChunk(): Promise<{ rowCount: number, getRows(): unknown[][] } | null> }>
    createAppender(table: string, schema: string, catalog: string): Promise<Appender>
    interrupt(): void
    closeSync(): void
  }>
  closeSync(): void
}

const APPEND = {
  BOOLEAN: 'appendBoolean',
  INTEGER: 'appendInteger',
  BIGINT: 'appendBigInt',
  DOUBLE: 'appendDouble',
  VARCHAR: 'appendVarchar',
  BLOB: 'appendBlob',
} as const satisfies Record<Carrier, keyof Appender>

/** The client's wrappers of the types that are not fetched as text. */
type Wrapper = { items: unknown[] } | { bytes: Uint8Array } | { entries: Record<string, unknown> }

function plain(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value
  const wrapper = value as Wrapper
  if ('items' in wrapper) return wrapper.items.map(plain)
  if ('bytes' in wrapper) return new Uint8Array(wrapper.bytes)
  return Object.fromEntries(Object.entries(wrapper.entries).map(([name, item]) => [name, plain(item)]))
}

export async function nodeConnection(instance: NodeDuckDb): Promise<Connection> {
  const connection = await instance.connect()
  return {
    async run(sql, signal) {
      const result = await cancellable(connection.run(sql), signal, () => { connection.interrupt() })
      const rows: unknown[][] = []
      for (let chunk; (chunk = await result.fetchChunk())?.rowCount;) {
        if (isPauseDue()) await pause(signal)
        for (const row of chunk.getRows()) rows.push(row.map(plain))
      }
      return rows
    },
    async append(table, carriers, columns) {
      const appender = await connection.createAppender(table, 'main', 'temp')
      try {
        for (let row = 0; row < columns[0].length; row++) {
          carriers.forEach((carrier, index) => {
            if (columns[index][row] === null) appender.appendNull()
            else appender[APPEND[carrier]](columns[index][row] as never)
          })
          appender.endRow()
        }
      } finally {
        appender.closeSync()
      }
    },
    close() {
      connection.closeSync()
      instance.closeSync()
      return Promise.resolve()
    },
  }
}
