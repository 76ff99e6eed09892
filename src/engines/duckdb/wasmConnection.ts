import { abortError } from '../../async/abort.js'
import type { Connection } from './connection.js'

/** What we use of an `AsyncDuckDB` of @duckdb/duckdb-wasm. These give Arrow as bytes, which we decode ourselves. */
export interface WasmDuckDb {
  connectInternal(): Promise<number>
  startPendingQuery(connection: number, sql: string, allowStreamResult: boolean): Promise<Uint8Array | null>
  pollPendingQuery(connection: number): Promise<Uint8Array | null>
  cancelPendingQuery(connection: number): Promise<boolean>
  fetchQueryResults(connection: number): Promise<Uint8Array | null>
  insertArrowFromIPCStream(connection: number, stream: Uint8Array, options: { name: string, create: boolean }): Promise<void>
  terminate(): Promise<void>
}

export async function wasmConnection(database: WasmDuckDb): Promise<Connection> {
  const [{ arrowStream, batchRows }, id] = await Promise.all([import('./arrowStream.js'), database.connectInternal()])
  return {
    async run(sql, signal) {
      // A query that is not streamed does all its work in the polls, between which it can be cancelled.
      let schema = await database.startPendingQuery(id, sql, false)
      while (!schema) {
        if (signal.aborted) {
          await database.cancelPendingQuery(id)
          throw abortError()
        }
        schema = await database.pollPendingQuery(id)
      }
      const rows: unknown[][] = []
      for (let batch; (batch = await database.fetchQueryResults(id))?.length !== 0;) if (batch) rows.push(...await batchRows(schema, batch, signal))
      return rows
    },
    append: (table, carriers, columns) => database.insertArrowFromIPCStream(id, arrowStream(carriers, columns), { name: table, create: false }),
    close: () => database.terminate(),
  }
}
