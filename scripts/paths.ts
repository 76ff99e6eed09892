import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** An absolute path, from parts relative to the checkout. */
export function fromRoot(...parts: string[]): string {
  return join(fileURLToPath(new URL('..', import.meta.url)), ...parts)
}

/** The package's entries, by the name of their file in dist/. */
export const entries = {
  index: fromRoot('src/index.ts'),
  dataframe: fromRoot('src/dataframe/index.ts'),
  'helpers/dataframe/legacy/index': fromRoot('src/dataframe/legacy.ts'),
  parquet: fromRoot('src/sources/parquetDataFrame.ts'),
  files: fromRoot('src/sources/openDataFrame.ts'),
  sql: fromRoot('src/sql/sqlDataFrame.ts'),
  worker: fromRoot('src/sources/worker/moduleEntry.ts'),
}
