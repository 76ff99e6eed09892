import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import manifest from '../package.json' with { type: 'json' }

/** An absolute path, from parts relative to the checkout. */
export function fromRoot(...parts: string[]): string {
  return join(fileURLToPath(new URL('..', import.meta.url)), ...parts)
}

/** The package's entries, by the name of their file in dist/. */
export const entries = {
  index: fromRoot('src/index.ts'),
  dataframe: fromRoot('src/frames/index.ts'),
  'helpers/dataframe/legacy/index': fromRoot('src/frames/legacy/index.ts'),
  parquet: fromRoot('src/worker/parquetDataFrame.ts'),
  files: fromRoot('src/worker/openDataFrame.ts'),
  sql: fromRoot('src/sql/sqlDataFrame.ts'),
  engines: fromRoot('src/engines/index.ts'),
  workbench: fromRoot('src/workbench/index.ts'),
  worker: fromRoot('src/worker/moduleEntry.ts'),
}

/** The one entry that is built apart, with all that it imports inside it. */
export const embedEntry = fromRoot('src/workbench/embed/index.ts')

/** Whether an import is of a package that is installed beside ours, and so stays out of a build. */
export function isDependency(id: string): boolean {
  return Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).some(name => id === name || id.startsWith(`${name}/`))
}
