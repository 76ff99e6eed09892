import { constants, type Stats } from 'node:fs'
import { open, readdir, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { throwIfAborted } from '../../async/abort.js'
import type { AsyncBuffer } from '../../io/byteSource.js'
import type { Access, TableContext } from './access.js'

const PARQUET = /\.(parquet|parq|pq|geoparquet)$/i
const OTHER = /\.(csv|tsv|tab|psv|txt|json|jsonl|ndjson|geojson|arrow|arrows|feather|ipc|xlsx|xlsm)$/i

export const KNOWN_EXTENSIONS = '.parquet, .csv, .tsv, .txt, .json, .jsonl, .ndjson, .arrow, .feather or .xlsx, each with or without .gz'

function isParquetFile(name: string): boolean {
  return PARQUET.test(name)
}

/** Whether the name ends as that of a table's file does. The format itself is told from the content. */
export function isSupportedFile(name: string): boolean {
  const unpacked = name.replace(/\.gz$/i, '')
  return PARQUET.test(unpacked) || OTHER.test(unpacked)
}

/** A file of a table. `name` is its path as the user would write it, from which Hive folders are read. */
export interface TableFile {
  name: string
  /** A real path that `Access` gave, or a URL, which is checked when it is requested. */
  address: string | URL
}

export interface Entry { path: string, stats: Stats }

/** One read of Node's may not be longer than 2 GiB. */
const MAX_READ_BYTES = 2 ** 30

/** What is at a path, or nothing if there is nothing. */
export async function findEntry(given: string, access: Access): Promise<Entry | undefined> {
  try {
    const path = await access.path(given)
    return { path, stats: await stat(path) }
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined
    throw error
  }
}

/** It holds no descriptor between reads, so a folder may have more parts than a process may open. */
export async function fileBuffer(name: string, path: string): Promise<AsyncBuffer & { name: string }> {
  const first = await stat(path)
  if (!first.isFile()) throw new Error(`${JSON.stringify(name)} is not a regular file. A table is read by ranges, so save a stream to a file first.`)
  const changed = (): Error => new Error(`${JSON.stringify(name)} changed while it was being read.`)
  return {
    name,
    byteLength: first.size,
    async slice(start, end = first.size) {
      // A link or a pipe that has taken the file's place since it was checked is neither followed nor waited for.
      const file = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK)
      try {
        const bytes = new Uint8Array(end - start)
        for (let done = 0; done < bytes.length;) {
          const { bytesRead } = await file.read(bytes, done, Math.min(bytes.length - done, MAX_READ_BYTES), start + done)
          if (bytesRead === 0) throw changed()
          done += bytesRead
        }
        const now = await file.stat()
        if (now.ino !== first.ino || now.size !== first.size || now.mtimeMs !== first.mtimeMs) throw changed()
        return bytes.buffer
      } finally {
        await file.close()
      }
    },
  }
}

/** Writers keep logs, checksums and unfinished parts under such names. A Hive key may begin with `_` too. */
function isHidden(name: string): boolean {
  return name.startsWith('.') || name.startsWith('_') && !name.includes('=')
}

/** With `part-2` before `part-10`. */
const byName = new Intl.Collator('en', { numeric: true }).compare

/** The Parquet files in a folder and below it, in the order of their names. What several links lead to counts once. */
export async function parquetParts(folder: string, { access, signal }: TableContext): Promise<TableFile[]> {
  const parts: TableFile[] = []
  const seen = new Set<string>()
  async function visit(name: string): Promise<void> {
    throwIfAborted(signal)
    const entry = await findEntry(name, access)
    if (!entry && isParquetFile(name)) throw new Error(`The part ${JSON.stringify(name)} is gone, or is a link to nothing.`)
    if (!entry || seen.has(entry.path)) return
    if (!entry.stats.isDirectory() && !isParquetFile(name)) return
    seen.add(entry.path)
    if (!entry.stats.isDirectory()) {
      parts.push({ name, address: entry.path })
      return
    }
    const children = await readdir(entry.path, { withFileTypes: true })
    // The parts of these tables include rows that were deleted or replaced.
    const log = children.find(child => ['_delta_log', '.hoodie'].includes(child.name))
    if (log) throw new Error(`${JSON.stringify(name)} is a ${log.name === '.hoodie' ? 'Hudi' : 'Delta Lake'} table, whose log cannot be read. Its parts alone would give wrong rows.`)
    for (const child of children.sort((a, b) => byName(a.name, b.name))) {
      if (!isHidden(child.name) && (!child.isFile() || isParquetFile(child.name))) await visit(join(name, child.name))
    }
  }
  await visit(folder)
  return parts
}
