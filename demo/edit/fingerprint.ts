// Tells one file from another, so that stored changes are never laid over other rows.
import type { Origin } from '../workspace/origins.js'
import { servedTable } from '../workspace/servedTables.js'

const CHUNK_BYTES = 4 * 2 ** 20
/** A file whose server names no version is read whole, up to this size. */
const MAX_DOWNLOAD_BYTES = 64 * 2 ** 20
const START_BYTES = 2 ** 16

async function digest(bytes: BufferSource): Promise<string> {
  return Array.from(new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)), byte => byte.toString(16).padStart(2, '0')).join('')
}

const digestText = (text: string): Promise<string> => digest(new TextEncoder().encode(text))

/** Of every byte. A name, a size and a date may all stay while the contents change. */
async function digestBlob(blob: Blob): Promise<string> {
  const parts: string[] = []
  for (let start = 0; start < blob.size; start += CHUNK_BYTES) {
    parts.push(await digest(await blob.slice(start, start + CHUNK_BYTES).arrayBuffer()))
  }
  return digestText(parts.join())
}

async function digestUrl(url: string, bytes: number): Promise<string> {
  async function get(headers?: HeadersInit): Promise<Response> {
    const response = await fetch(url, { headers, cache: 'no-store' })
    if (!response.ok) throw new Error(`Its server answered ${response.status}.`)
    return response
  }

  const start = await get({ range: `bytes=0-${START_BYTES - 1}` })
  const version = start.headers.get('etag') ?? start.headers.get('last-modified')
  if (version !== null && start.status === 206) return `${version} ${await digestBlob(await start.blob())}`
  await start.body?.cancel()
  if (bytes <= MAX_DOWNLOAD_BYTES) return digestBlob(await (await get()).blob())
  if (version === null) throw new Error('Its server does not tell which version of the file this is.')
  return version
}

/** Where a table comes from, less the query of its address, which may hold a signature. */
export function placeOf({ name, url }: Origin): string {
  return url === undefined ? `file:${name}` : new URL(url.replace(/[?#].*/, ''), location.href).href
}

/** `bytes` is the size of all its files. */
export async function fingerprintOf({ url, files }: Origin, bytes: number): Promise<string> {
  if (!isSecureContext) throw new Error('Files can be told apart only on an https page.')
  const parts: string[] = []
  // The folders of a part may hold the values of columns.
  for (const file of files ?? []) parts.push(file.webkitRelativePath || file.name, await digestBlob(file))
  const served = servedTable(url)
  const urls = url === undefined ? [] : served && 'files' in served ? served.files : [url]
  for (const part of urls) parts.push(await digestUrl(part, bytes))
  return digestText(JSON.stringify([bytes, parts]))
}
