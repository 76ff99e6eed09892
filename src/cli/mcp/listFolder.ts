import { readdir } from 'node:fs/promises'
import { posix } from 'node:path'
import type { Access } from '../tables/access.js'
import { isSupportedFile } from '../tables/fileNames.js'
import { findEntry } from '../tables/localFiles.js'
import { isUrl } from '../tables/requests.js'

/** Each name is one that a query takes. */
export interface Listing { files: { name: string, bytes: number }[], folders: string[] }

/** What is directly in a folder and may be read. */
export async function listFolder(folder: string, access: Access): Promise<Listing> {
  if (isUrl(folder)) throw new Error('Only a local folder can be listed, not a URL.')
  const entry = await findEntry(folder, access)
  if (!entry) throw new Error(`There is no folder ${JSON.stringify(folder)}.`)
  if (!entry.stats.isDirectory()) throw new Error(`${JSON.stringify(folder)} is a file, not a folder. For its columns, use describe_table.`)
  const listing: Listing = { files: [], folders: [] }
  for (const child of (await readdir(entry.path, { withFileTypes: true })).sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
    const isTable = isSupportedFile(child.name)
    if (child.name.startsWith('.') || child.isFile() && !isTable) continue
    const name = posix.join(folder, child.name)
    // A link that leads out of the root, or nowhere, is left out.
    const stats = (await findEntry(name, access).catch(() => undefined))?.stats
    // With the slash, it cannot be taken for a table of PostgreSQL.
    if (stats?.isDirectory()) listing.folders.push(`${name}/`)
    else if (stats?.isFile() && isTable) listing.files.push({ name, bytes: stats.size })
  }
  return listing
}
