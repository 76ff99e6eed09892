// Takes the place of duckdb.ts in the viewer that ships in the package, where DuckDB would be most of the download.
import type { Engine } from 'hightable/engines'

export const hasDuckdb = false

/** A link may still ask for DuckDB. Its query must not run on another engine unasked, since the results can differ. */
export const duckdb: Engine = {
  open: () => Promise.reject(new Error('DuckDB is not part of the viewer that hightable view serves. Choose the built-in engine.')),
  close: () => Promise.resolve(),
}
