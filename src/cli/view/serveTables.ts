import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { toError } from '../../async/errors.js'
import { displayUrl } from '../../io/http/httpRequest.js'
import type { TableContext } from '../access/access.js'
import { fileBuffer, type TableFile } from '../access/localFiles.js'
import { isUrl, requestUrl } from '../access/requests.js'
import { outputFile } from '../output.js'
import { encodeResult } from '../query/encodeResult.js'
import { locateTable } from '../tables/locateTable.js'
import { openFrame } from '../tables/openFrame.js'
import { runQuery } from '../tables/queries.js'
import { ProgressLine } from '../terminal.js'
import type { ServedTable } from './protocol.js'
import { relayUrl, sendFile } from './serveBytes.js'
import { serveRows } from './serveRows.js'
import { decodedPath, type Route } from './viewServer.js'

/**
 * Copies a PostgreSQL table to a Parquet file, which is removed when the signal aborts. A cursor cannot go back,
 * and pages that were each a query of their own would have no fixed order.
 */
async function copyTable(name: string, context: TableContext): Promise<TableFile> {
  const { signal } = context
  signal.throwIfAborted()
  const folder = mkdtempSync(join(tmpdir(), 'hightable-view-'))
  signal.addEventListener('abort', () => { rmSync(folder, { recursive: true, force: true }) })
  const address = join(folder, 'copy.parquet')
  const file = await outputFile(address, signal)
  const progress = new ProgressLine(true)
  try {
    await runQuery(`SELECT * FROM "${name.replaceAll('"', '""')}"`, context, async result => {
      let done = 0
      for await (const { bytes, rows } of encodeResult(result, { format: 'parquet', escapeFormulas: false, isTerminal: false }, signal)) {
        progress.report({ task: 'export', done: done += rows })
        await file.write(bytes)
      }
    })
    await file.commit()
  } catch (cause) {
    const { message } = toError(cause)
    if (!message.includes('as Parquet')) throw cause
    const advice = 'Write it as text, and view that file: hightable query "SELECT * FROM <table>" -o table.csv'
    throw new Error(`Could not copy the PostgreSQL table ${JSON.stringify(name)}. ${message}\n${advice}`, { cause })
  } finally {
    progress.stop()
    await file.close()
  }
  return { name: 'copy.parquet', address }
}

/** A table's name at two lengths. Neither has the query of a URL, which may hold a signature. */
function labelsOf(name: string): { short: string, long: string } {
  const path = /^file:\/\//i.test(name) ? fileURLToPath(name) : name
  if (!isUrl(path)) return { short: basename(resolve(path)) || path, long: path }
  const long = displayUrl(requestUrl(path).href)
  return { short: decodedPath(basename(long)) || basename(long), long }
}

/** A link calls a table by its last name, so it holds in another run. Tables that share one get their whole names. */
function linkUrls(names: string[]): string[] {
  const labels = names.map(labelsOf)
  const counts = new Map<string, number>()
  for (const { short } of labels) counts.set(short, (counts.get(short) ?? 0) + 1)
  const taken = new Set<string>()
  return labels.map(({ short, long }, index) => {
    const label = encodeURIComponent(counts.get(short) === 1 ? short : long)
    const url = taken.has(label) ? `tables/${index}/${label}` : `tables/${label}`
    taken.add(label)
    return url
  })
}

/** The folders of its name stay in its path, since those such as `year=2024` are columns. */
function stepsOf({ name, address }: TableFile): string[] {
  const steps = address instanceof URL ? (decodedPath(address.pathname) || address.pathname).split('/') : name.replaceAll(sep, '/').split('/')
  return steps.filter(step => !['', '.', '..'].includes(step))
}

async function routeOf({ name, address }: TableFile, signal: AbortSignal): Promise<Route> {
  if (address instanceof URL) return relayUrl(address.href, signal)
  // It refuses what cannot be read by ranges.
  await fileBuffer(name, address)
  return { answer: (request, response) => sendFile(request, response, address) }
}

/** The named tables as the viewer is told of them, and the routes by which it reads them. */
export async function serveTables(names: string[], context: TableContext): Promise<{ tables: ServedTable[], routes: [string, Route][] }> {
  const tables: ServedTable[] = []
  const routes: [string, Route][] = []
  for (const [index, url] of linkUrls(names).entries()) {
    const location = await locateTable(names[index], context)
    const isFile = location.kind === 'file'
    if (location.kind === 'iceberg') {
      // No other site can guess it, and a page from an earlier run cannot mix in the rows of a later snapshot.
      const rowsUrl = `rows/${randomUUID()}`
      routes.push([`/${rowsUrl}`, serveRows(await openFrame(location, context))])
      tables.push({ url, isFile, rowsUrl })
      continue
    }
    const files: string[] = []
    for (const file of location.kind === 'postgres' ? [await copyTable(names[index], context)] : location.files) {
      const steps = ['files', String(index), ...stepsOf(file)]
      routes.push([`/${steps.join('/')}`, await routeOf(file, context.signal)])
      files.push(steps.map(encodeURIComponent).join('/'))
    }
    tables.push({ url, isFile, files })
  }
  return { tables, routes }
}
