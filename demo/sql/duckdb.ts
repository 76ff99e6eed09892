import wasmUrl from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url'
import workerUrl from '@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?url'
import { duckdbEngine, type Engine } from 'hightable/engines'

/** It loads at its first query. Its files are part of the site, so nothing is fetched from elsewhere. */
export const duckdb: Engine = duckdbEngine(async () => {
  const { AsyncDuckDB, VoidLogger } = await import('@duckdb/duckdb-wasm')
  const database = new AsyncDuckDB(new VoidLogger(), new Worker(workerUrl))
  await database.instantiate(new URL(wasmUrl, location.href).href)
  return database
})
