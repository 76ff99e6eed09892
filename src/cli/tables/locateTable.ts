import { fileURLToPath } from 'node:url'
import { displayUrl } from '../../io/http/httpRequest.js'
import type { TableContext } from '../access/access.js'
import { findEntry, isSupportedFile, KNOWN_EXTENSIONS, parquetParts, type TableFile } from '../access/localFiles.js'
import { isUrl, requestUrl } from '../access/requests.js'
import { icebergAt, icebergIn, startOf, type IcebergLocation } from '../iceberg/findMetadata.js'

/** A file, or the Parquet parts of a folder. */
export interface FileLocation { kind: 'file' | 'folder', files: TableFile[] }
export type { IcebergLocation }
export type TableLocation = FileLocation | IcebergLocation | { kind: 'postgres' }

function isBare(name: string): boolean {
  return !/[/\\]|^\.\.?$/.test(name) && !isSupportedFile(name)
}

function adviceForMissing(name: string): string {
  if (/^~[/\\]/.test(name)) return ' A ~ is not expanded: write the whole path.'
  if (/[*?]/.test(name)) return ' Patterns are not expanded: name the folder.'
  return isBare(name) ? ' A file is named with its extension. For a PostgreSQL table, set DATABASE_URL.' : ''
}

async function locatePath(name: string, context: TableContext): Promise<TableLocation> {
  const shown = JSON.stringify(name)
  const entry = await findEntry(name, context.access)
  if (!entry) throw new Error(`There is no file or folder ${shown}.${adviceForMissing(name)}`)
  if (!entry.stats.isDirectory()) {
    if (!isSupportedFile(name)) throw new Error(`The name of the file ${shown} has to end in ${KNOWN_EXTENSIONS}.`)
    return icebergAt(name) ?? { kind: 'file', files: [{ name, address: entry.path }] }
  }
  const iceberg = await icebergIn(name, context)
  if (iceberg) return iceberg
  const files = await parquetParts(name, context)
  if (files.length === 0) throw new Error(`The folder ${shown} has neither Parquet files nor Iceberg metadata.`)
  return { kind: 'folder', files }
}

/** An address that names no file may still give one, as that of a download does. */
async function locateUrl(url: URL, context: TableContext): Promise<TableLocation> {
  context.access.url(url)
  const file: FileLocation = { kind: 'file', files: [{ name: url.pathname, address: url }] }
  if (isSupportedFile(url.pathname) || url.search) return icebergAt(url.href) ?? file
  const iceberg = await icebergIn(url.origin + url.pathname, context)
  if (iceberg) return iceberg
  if (await startOf(url.href, 0, context) !== undefined) return file
  throw new Error(`${displayUrl(url.href)} gives no data file, and has no metadata/version-hint.text. For an Iceberg table, name its latest .metadata.json file.`)
}

/** What a table's name stands for. No data is read. */
export async function locateTable(name: string, context: TableContext): Promise<TableLocation> {
  if (/^file:\/\//i.test(name)) return locatePath(fileURLToPath(name), context)
  if (!isUrl(name)) return context.databaseUrl && isBare(name) ? { kind: 'postgres' } : locatePath(name, context)
  return locateUrl(requestUrl(name), context)
}
