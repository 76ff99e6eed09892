import { AsyncDuckDB, VoidLogger } from '@duckdb/duckdb-wasm'
import workerScript from '@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?raw'
import wasmUrl from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url'

/** Both files come from this site, so it needs no network. */
export async function startDuckDb(): Promise<AsyncDuckDB> {
  const database = new AsyncDuckDB(new VoidLogger(), new Worker(URL.createObjectURL(new Blob([workerScript], { type: 'text/javascript' }))))
  await database.instantiate(new URL(wasmUrl, location.href).href)
  return database
}
