import type { OpenWatch } from '../openFile.js'
import { bufferSource, concatBytes, type ByteSource } from './byteSource.js'
import { displayUrl, FinalError, httpRequest } from './httpRequest.js'

/** The first request. It tells the size, whether ranges work, and what kind of file this is. */
const PROBE_BYTES = 16 * 1024
/** The most that is downloaded from a server that ignores ranges. */
const MAX_DOWNLOAD_BYTES = 2 ** 30

/** A field is null where the server does not send it, or does not expose it across origins. */
interface Version { size: number | null, etag: string | null, modified: string | null }

function versionOf({ headers }: Response): Version {
  const size = /\/(\d+)$/.exec(headers.get('content-range') ?? '')?.[1]
  return { size: size ? Number(size) : null, etag: headers.get('etag')?.replace(/^W\//, '') ?? null, modified: headers.get('last-modified') }
}

function isSameVersion(first: Version, next: Version): boolean {
  if (first.size !== null && next.size !== null && first.size !== next.size) return false
  if (first.etag && next.etag) return first.etag === next.etag
  return !first.modified || !next.modified || first.modified === next.modified
}

async function readBody(url: string, response: Response, onProgress: OpenWatch['onProgress']): Promise<Uint8Array> {
  const tooLarge = (): Error => new FinalError(`The server of ${displayUrl(url)} does not answer range requests, and the file is over the 1 GiB that is downloaded whole.`)
  if (Number(response.headers.get('content-length')) > MAX_DOWNLOAD_BYTES) throw tooLarge()
  const parts: Uint8Array[] = []
  const reader = response.body?.getReader()
  for (let length = 0; reader;) {
    const { done, value } = await reader.read().catch((cause: unknown) => {
      throw new Error(`The connection dropped while reading ${displayUrl(url)}.`, { cause })
    })
    if (done) break
    parts.push(value)
    length += value.length
    if (response.status !== 206) onProgress({ task: 'download', done: length })
    if (length > MAX_DOWNLOAD_BYTES) {
      await reader.cancel()
      throw tooLarge()
    }
  }
  return concatBytes(parts)
}

/** Opens a file on a server. It is read by ranges, or downloaded once where the server ignores them. */
export async function httpSource(url: string, requestInit: RequestInit, { signal, onProgress }: OpenWatch): Promise<ByteSource> {
  // Through its HTTP cache, Chromium sends the requests for one URL one after another.
  const init: RequestInit = { cache: 'no-store', ...requestInit }

  function ranged(start: number, end: number, signal: AbortSignal | undefined): RequestInit {
    const headers = new Headers(init.headers)
    headers.set('range', `bytes=${start}-${end - 1}`)
    return { ...init, headers, signal }
  }

  async function sizeFromHead(): Promise<number> {
    const length = await httpRequest(url, { ...init, method: 'HEAD', signal }, ({ headers }) => Promise.resolve(headers.get('content-length')))
      .catch(() => null)
    if (length) return Number(length)
    throw new Error(`The size of ${displayUrl(url)} is hidden. Its server has to answer HEAD, or expose the Content-Range header (CORS).`)
  }

  const probe = await httpRequest(url, ranged(0, PROBE_BYTES, signal), async response => {
    const version = versionOf(response)
    const bytes = response.status === 416 ? new Uint8Array() : await readBody(url, response, onProgress)
    const isWhole = response.status !== 206 || (version.size === null ? bytes.length < PROBE_BYTES : bytes.length === version.size)
    return { version, bytes, isWhole }
  })
  if (probe.isWhole) return bufferSource(probe.bytes)
  const byteLength = probe.version.size ?? await sizeFromHead()
  let known = probe.bytes

  function read(start: number, end: number, signal?: AbortSignal): Promise<Uint8Array> {
    if (end <= known.length || start === end) return Promise.resolve(known.subarray(start, end))
    return httpRequest(url, ranged(start, end, signal), async response => {
      const changed = (): Error => new FinalError(`The file at ${displayUrl(url)} changed on the server since it was opened. Open it again.`)
      if (response.status === 416 || !isSameVersion({ ...probe.version, size: byteLength }, versionOf(response))) throw changed()
      const bytes = await readBody(url, response, onProgress)
      if (response.status !== 206) {
        if (bytes.length !== byteLength) throw changed()
        known = bytes
        return known.subarray(start, end)
      }
      const sentStart = /(\d+)-/.exec(response.headers.get('content-range') ?? '')?.[1] ?? start
      if (Number(sentStart) === start && bytes.length === end - start) return bytes
      throw new Error(`The server sent ${bytes.length} bytes at offset ${sentStart} of ${displayUrl(url)}, not ${end - start} at ${start}.`)
    })
  }

  return { byteLength, read }
}
