import { fileURLToPath } from 'node:url'
import type { TableContext } from './access.js'
import { isSupportedFile, KNOWN_EXTENSIONS } from './fileNames.js'
import { findEntry, parquetParts, type TableFile } from './localFiles.js'
import { isUrl, requestUrl } from './requests.js'

/** A file, or the Parquet parts of a folder. */
export interface FileLocation { kind: 'file' | 'folder', files: TableFile[] }
/** Its data files are not the table, which has deletes and column names of its own. `openFrame` gives the table. */
export interface IcebergLocation {
  kind: 'iceberg'
  /** The table's folder or URL. */
  root: string
  /** The path or URL of its metadata file. */
  metadata: string
}
export type TableLocation = FileLocation | IcebergLocation | { kind: 'postgres' }

function isBare(name: string): boolean {
  return !/[/\\]|^\.\.?$/.test(name) && !isSupportedFile(name)
}

async function locatePath(name: string, context: TableContext): Promise<TableLocation> {
  const shown = JSON.stringify(name)
  const entry = await findEntry(name, context.access)
  if (!entry) {
    const advice = isBare(name) ? ' For a PostgreSQL table, set DATABASE_URL.' : /[*?]/.test(name) ? ' Patterns are not expanded: name the folder.' : ''
    throw new Error(`There is no file or folder ${shown}.${advice}`)
  }
  if (!entry.stats.isDirectory()) {
    if (!isSupportedFile(name)) throw new Error(`The name of the file ${shown} has to end in ${KNOWN_EXTENSIONS}.`)
    return { kind: 'file', files: [{ name, address: entry.path }] }
  }
  const files = await parquetParts(name, context)
  if (files.length === 0) throw new Error(`The folder ${shown} has neither Parquet files nor Iceberg metadata.`)
  return { kind: 'folder', files }
}

/** What a table's name stands for. No data is read. */
export async function locateTable(name: string, context: TableContext): Promise<TableLocation> {
  if (/^file:\/\//i.test(name)) return locatePath(fileURLToPath(name), context)
  if (!isUrl(name)) return context.databaseUrl && isBare(name) ? { kind: 'postgres' } : locatePath(name, context)
  const url = requestUrl(name)
  context.access.url(url)
  return { kind: 'file', files: [{ name: url.pathname, address: url }] }
}
