import { throwIfAborted } from '../../async/abort.js'
import { bufferSource, concatBytes, type ByteSource } from '../byteSource.js'
import type { OpenWatch } from '../readTally.js'
import { contentLength, download, isCompressed, NO_RANGES, readBody } from './httpBody.js'
import { httpRequest, OUT_OF_RANGE, PARTIAL_CONTENT, UnreachableError } from './httpRequest.js'
import { isSameVersion, rangedSource, readPart, versionOf, type Probe, type Remote } from './rangedSource.js'

/** The first request. It tells the size, whether ranges work, and what kind of file this is. */
const PROBE_BYTES = 16 * 1024
const NO_SIZE = 'does not expose the Content-Range header to this site (CORS)'

function downloadWhole(remote: Remote, signal: AbortSignal | undefined, retries?: number): Promise<Uint8Array> {
  return remote.get(undefined, signal, async response => response.ok ? download(remote.url, response, remote.onProgress, NO_RANGES) : new Uint8Array(), retries)
}

/** Gives the whole file where it is small, or cannot be read by ranges. */
async function probe(remote: Remote, signal: AbortSignal | undefined): Promise<Probe | Uint8Array> {
  const { url, onProgress } = remote
  const first = await remote.get(`0-${PROBE_BYTES - 1}`, signal, async response => {
    const isPart = response.status === PARTIAL_CONTENT
    // The file is empty, or its server refuses a range that reaches past the end, or holds it compressed.
    if (response.status === OUT_OF_RANGE || isPart && isCompressed(response)) return undefined
    if (!isPart) return download(url, response, onProgress, NO_RANGES)
    const version = versionOf(response)
    const head = version.size === null ? concatBytes(await readBody(url, response, PROBE_BYTES)) : await readPart(url, response, 0, PROBE_BYTES)
    return head.length === version.size ? head : { version, head }
  }).catch((error: unknown) => {
    if (!(error instanceof UnreachableError)) throw error
    // A browser fails a request for a range whose answer is compressed, and does not say why.
    return downloadWhole(remote, signal, 0).catch(() => {
      throwIfAborted(signal)
      throw error
    })
  }) ?? await downloadWhole(remote, signal)
  if (first instanceof Uint8Array) return first
  const { size } = first.version
  if (size !== null) return { ...first, version: { ...first.version, size } }

  // Content-Length is always exposed. That of HEAD may be of a compressed body, but a range is not compressed.
  return remote.get('0-', signal, async response => {
    const length = response.status === PARTIAL_CONTENT ? contentLength(response) ?? 0 : 0
    if (length <= PROBE_BYTES) return download(url, response, onProgress, NO_SIZE)
    const version = { ...versionOf(response), size: length }
    return { version, head: first.head.length === PROBE_BYTES && isSameVersion(first.version, version) ? first.head : new Uint8Array() }
  })
}

/** Opens a file on a server. It is read by ranges, or downloaded once where the server ignores them. */
export async function httpSource(url: string, requestInit: RequestInit, { signal, onProgress }: OpenWatch): Promise<ByteSource> {
  const remote: Remote = {
    url,
    onProgress,
    get(range, signal, consume, retries) {
      const headers = new Headers(requestInit.headers)
      if (range) headers.set('range', `bytes=${range}`)
      // Through its HTTP cache, Chromium sends the requests for one URL one after another.
      return httpRequest(url, { cache: 'no-store', ...requestInit, headers, signal }, consume, retries)
    },
  }
  const found = await probe(remote, signal)
  return found instanceof Uint8Array ? bufferSource(found) : rangedSource(remote, found, signal)
}
