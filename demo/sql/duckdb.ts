import wasmUrl from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url'
import workerUrl from '@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?url'
import { duckdbEngine, type Engine } from 'hightable/engines'

export const hasDuckdb: boolean = true

/** It loads at its first query. Its files are part of the site, so nothing is fetched from elsewhere. */
export const duckdb: Engine = duckdbEngine(async () => {
  // Left to fetch it, DuckDB would wait for ever on a failure, or on a host that gives another media type.
  const [{ AsyncDuckDB, VoidLogger }, response] = await Promise.all([import('@duckdb/duckdb-wasm'), fetch(wasmUrl)])
  if (!response.ok) throw new Error(`DuckDB could not be downloaded: the server answered ${response.status}.`)
  const module = URL.createObjectURL(new Blob([await response.blob()], { type: 'application/wasm' }))
  const database = new AsyncDuckDB(new VoidLogger(), new Worker(workerUrl))
  await database.instantiate(module)
  URL.revokeObjectURL(module)
  return database
})
