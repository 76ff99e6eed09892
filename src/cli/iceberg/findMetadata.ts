// Which metadata file is a table's latest. A catalog would know; a folder has only a hint, or the numbers in the names.
import { readdir } from 'node:fs/promises'
import { basename } from 'node:path'
import { concatBytes } from '../../io/byteSource.js'
import { readBody } from '../../io/http/httpBody.js'
import { httpRequest, SENDER } from '../../io/http/httpRequest.js'
import type { TableContext } from '../access/access.js'
import { findEntry } from '../access/localFiles.js'
import { guardedFetch, isUrl } from '../access/requests.js'
import { below, parentOf, parsedFile, shownPlace } from './storage.js'

/** Its data files are not the table, which has deletes and column names of its own. `openFrame` gives the table. */
export interface IcebergLocation {
  kind: 'iceberg'
  /** The table's folder or URL, if its metadata lies in the usual place there. */
  root: string | undefined
  /** The path or URL of its metadata file. */
  metadata: string
}

const HINT = 'version-hint.text'
const METADATA_NAME = /\.metadata\.json(\.gz)?$/
const SUFFIXES = ['.metadata.json', '.gz.metadata.json', '.metadata.json.gz']
/** S3 answers 403 for a missing key, unless its bucket may be listed. */
const ABSENT_STATUSES = [400, 401, 403, 404, 410]
/** A page of a bucket's listing is a thousand keys. */
const LISTING_BYTES = 2 ** 22
/** A server that has more versions than this beyond its hint is answering whatever it is asked. */
const MAX_LATER_VERSIONS = 1000

/** The start of what a URL holds, or nothing if it is absent. Many servers give a page for any path. */
export function startOf(url: string, maxBytes: number, { access, signal }: TableContext): Promise<string | undefined> {
  async function send(url: string, init: RequestInit): Promise<Response> {
    const response = await guardedFetch(access, url, init)
    const isPage = response.ok && response.headers.get('content-type')?.startsWith('text/html')
    if (!isPage && !ABSENT_STATUSES.includes(response.status)) return response
    await response.body?.cancel()
    return new Response(null, { status: 204 })
  }
  return httpRequest(url, { signal, [SENDER]: send }, async response =>
    response.status === 204 ? undefined : Buffer.from(concatBytes(await readBody(url, response, maxBytes))).toString())
}

async function bucketNames(folder: string, context: TableContext): Promise<string[]> {
  const [, bucket, path] = /^(https:\/\/(?:[^/]+\.s3[^/]*\.amazonaws\.com|s3[^/]*\.amazonaws\.com\/[^/]+))\/(.+)/.exec(folder) ?? []
  const names: string[] = []
  for (let after = '', hasMore = Boolean(bucket); hasMore;) {
    const query = new URLSearchParams({ 'list-type': '2', prefix: `${decodeURIComponent(path)}/`, delimiter: '/', 'encoding-type': 'url', 'start-after': after })
    const listing = await startOf(`${bucket}/?${query}`, LISTING_BYTES, context) ?? ''
    const keys = Array.from(listing.matchAll(/<Key>([^<]*)<\/Key>/g), ([, key]) => decodeURIComponent(key.replaceAll('+', ' ')))
    names.push(...keys.map(key => basename(key)))
    hasMore = listing.includes('<IsTruncated>true<') && keys.length > 0
    after = keys.at(-1) ?? ''
  }
  return names
}

/** A writer commits first and updates the hint after, so there may be later versions than it names. */
async function fromHint(hint: string, has: (name: string) => Promise<boolean>): Promise<string> {
  async function named(stem: string): Promise<string | undefined> {
    for (const suffix of SUFFIXES) if (await has(stem + suffix)) return stem + suffix
    return undefined
  }
  const isNumber = /^\d+$/.test(hint)
  let name = METADATA_NAME.test(hint) ? hint : await named(isNumber ? `v${hint}` : hint)
  for (let later = 1; isNumber; later++) {
    const next = await named(`v${Number(hint) + later}`)
    if (!next) break
    if (later > MAX_LATER_VERSIONS) throw new Error(`Its ${HINT} is over ${MAX_LATER_VERSIONS} versions behind. Name the metadata file itself.`)
    name = next
  }
  if (!name) throw new Error(`The Iceberg table's ${HINT} says ${JSON.stringify(hint)}, but there is no such metadata file.`)
  return name
}

function highestVersion(names: string[], folder: string): string | undefined {
  const versions = names.filter(name => METADATA_NAME.test(name) && !name.startsWith('.')).map(name => ({ name, version: Number(/^v?(\d+)[.-]/.exec(name)?.[1] ?? -1) }))
  const highest = versions.reduce((most, { version }) => Math.max(most, version), -1)
  const latest = versions.filter(({ version }) => version === highest).map(({ name }) => name)
  if (latest.length < 2) return latest.at(0)
  throw new Error(`Only its catalog knows whether ${latest[0]} or ${latest[1]} in ${shownPlace(folder)} is current. Name the metadata file itself.`)
}

async function latestOnServer(folder: string, context: TableContext): Promise<string | undefined> {
  const hint = (await startOf(below(folder, HINT), 256, context))?.trim()
  if (!hint || !/^[\w.-]{1,200}$/.test(hint)) return highestVersion(await bucketNames(folder, context), folder)
  return fromHint(hint, async name => await startOf(below(folder, name), 0, context) !== undefined)
}

async function latestOnDisk(folder: string, context: TableContext): Promise<string | undefined> {
  const entry = await findEntry(folder, context.access)
  const names = new Set(entry?.stats.isDirectory() ? await readdir(entry.path) : [])
  const hint = names.has(HINT) && await parsedFile(below(folder, HINT), context, bytes => Buffer.from(bytes.subarray(0, 256)).toString().trim())
  return hint ? fromHint(hint, name => Promise.resolve(names.has(name))) : highestVersion([...names], folder)
}

/** The Iceberg table in a folder or at a URL, if there is one. */
export async function icebergIn(root: string, context: TableContext): Promise<IcebergLocation | undefined> {
  const folder = below(root, 'metadata')
  const name = await (isUrl(root) ? latestOnServer : latestOnDisk)(folder, context)
  return name === undefined ? undefined : { kind: 'iceberg', root, metadata: below(folder, name) }
}

/** The table as of one metadata file, if the place is named as those are. */
export function icebergAt(place: string): IcebergLocation | undefined {
  if (!METADATA_NAME.test(isUrl(place) ? new URL(place).pathname : place)) return undefined
  const folder = parentOf(place)
  return { kind: 'iceberg', root: basename(folder) === 'metadata' ? parentOf(folder) : undefined, metadata: place }
}
