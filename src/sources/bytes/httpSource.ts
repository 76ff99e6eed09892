import { SharedWork } from '../../dataframe/sharedWork.js'
import type { OpenWatch } from '../openFile.js'
import { bufferSource, concatBytes, type ByteSource } from './byteSource.js'
import { contentLength, download, readBody } from './httpBody.js'
import { displayUrl, FinalError, httpRequest } from './httpRequest.js'
import { isSameVersion, showsChanges, versionOf, type Version } from './httpVersion.js'

/** The first request. It tells the size, whether ranges work, and what kind of file this is. */
const PROBE_BYTES = 16 * 1024
/** The end of a file, by which it is recognised where no header tells. Formats that are read in parts keep their index there. */
const FINGERPRINT_BYTES = 4 * 1024
const PARTIAL_CONTENT = 206
const OUT_OF_RANGE = 416
const NO_RANGES = 'does not answer range requests'
const NO_SIZE = 'does not expose the Content-Range header to this site (CORS)'

/** One file on a server. */
interface Remote {
  url: string
  onProgress: OpenWatch['onProgress']
  /** `range` is as in the header, where the last byte is included. */
  get<T>(range: string | undefined, signal: AbortSignal | undefined, consume: (response: Response) => Promise<T>): Promise<T>
}

function wholeSource(bytes: Uint8Array): ByteSource {
  return { ...bufferSource(bytes), downloadedBytes: bytes.length }
}

/** The bytes of a 206. A server may send less than was asked for, if its Content-Range says so. */
async function readPart(url: string, response: Response, start: number, end: number): Promise<Uint8Array> {
  const bytes = concatBytes(await readBody(url, response, end - start))
  const [sentStart = start, sentLast = end - 1] = /(\d+)-(\d+)/.exec(response.headers.get('content-range') ?? '')?.slice(1).map(Number) ?? []
  if (sentStart === start && sentLast < end && bytes.length === sentLast + 1 - start && bytes.length > 0) return bytes
  throw new Error(`The server sent ${bytes.length} bytes at offset ${sentStart} of ${displayUrl(url)}, not ${end - start} at ${start}.`)
}

/** Reads a file of known size by ranges, and never gives bytes of any other version than `version`. */
async function rangedSource(remote: Remote, version: Version & { size: number }, head: Uint8Array, openSignal: AbortSignal | undefined): Promise<ByteSource> {
  const { url, onProgress } = remote
  const { size } = version
  const fingerprintStart = Math.max(0, size - FINGERPRINT_BYTES)
  const changed = (): Error => new FinalError(`The file at ${displayUrl(url)} changed on the server since it was opened. Open it again.`)
  /** The start of the file, or all of it. */
  let known = head
  let downloading: SharedWork<Uint8Array> | undefined

  function checkVersion(response: Response): void {
    if (response.status === OUT_OF_RANGE || !isSameVersion(version, versionOf(response))) throw changed()
  }

  /** It asks for one byte past the end, which is there only if the file grew. */
  function readFingerprint(signal: AbortSignal | undefined): Promise<Uint8Array | undefined> {
    return remote.get(`${fingerprintStart}-${version.size}`, signal, async response => {
      checkVersion(response)
      return response.status === PARTIAL_CONTENT ? concatBytes(await readBody(url, response, FINGERPRINT_BYTES + 1)) : undefined
    })
  }

  const fingerprint = showsChanges(version) ? undefined : await readFingerprint(openSignal)

  function checkFingerprint(now: Uint8Array): void {
    if (fingerprint && (now.length !== fingerprint.length || now.some((byte, index) => byte !== fingerprint[index]))) throw changed()
  }

  /** For a server that stops answering ranges: a cache in front of it may do so for a file that it does not hold. */
  function downloadOnce(signal: AbortSignal | undefined): Promise<Uint8Array> {
    if (!downloading || downloading.abandoned) {
      const work: SharedWork<Uint8Array> = downloading = new SharedWork(signal => remote.get(undefined, signal, async response => {
        checkVersion(response)
        const bytes = await download(url, response, onProgress, NO_RANGES)
        if (bytes.length !== size) throw changed()
        checkFingerprint(bytes.subarray(fingerprintStart))
        return known = bytes
      }).finally(() => {
        if (downloading === work) downloading = undefined
      }))
    }
    return downloading.wait(signal)
  }

  /** Gives nothing if the server ignores the range. */
  async function readRange(start: number, end: number, signal: AbortSignal | undefined): Promise<Uint8Array | undefined> {
    const parts: Uint8Array[] = []
    for (let offset = start; offset < end;) {
      const part = await remote.get(`${offset}-${end - 1}`, signal, async response => {
        checkVersion(response)
        return response.status === PARTIAL_CONTENT ? readPart(url, response, offset, end) : undefined
      })
      if (!part) return undefined
      parts.push(part)
      offset += part.length
    }
    return concatBytes(parts)
  }

  async function readChecked(start: number, end: number, signal: AbortSignal | undefined): Promise<Uint8Array | undefined> {
    if (!fingerprint) return readRange(start, end, signal)
    const reading = readRange(start, end, signal)
    // After the read, so that it vouches for it. A read may also fail because the file shrank.
    await reading.catch(() => undefined)
    const now = await readFingerprint(signal)
    if (now) checkFingerprint(now)
    return now && reading
  }

  return {
    byteLength: size,
    async read(start, end, signal) {
      const isKnown = (): boolean => end <= known.length || start === end
      const bytes = isKnown() || downloading ? undefined : await readChecked(start, end, signal)
      return bytes ?? (isKnown() ? known : await downloadOnce(signal)).subarray(start, end)
    },
  }
}

/** Opens a file on a server. It is read by ranges, or downloaded once where the server ignores them. */
export async function httpSource(url: string, requestInit: RequestInit, { signal, onProgress }: OpenWatch): Promise<ByteSource> {
  const remote: Remote = {
    url,
    onProgress,
    get(range, signal, consume) {
      const headers = new Headers(requestInit.headers)
      if (range) headers.set('range', `bytes=${range}`)
      // Through its HTTP cache, Chromium sends the requests for one URL one after another.
      return httpRequest(url, { cache: 'no-store', ...requestInit, headers, signal }, consume)
    },
  }

  const probe = await remote.get(`0-${PROBE_BYTES - 1}`, signal, async response => {
    if (response.status === OUT_OF_RANGE) return undefined
    if (response.status !== PARTIAL_CONTENT) return download(url, response, onProgress, NO_RANGES)
    const version = versionOf(response)
    const head = version.size === null ? concatBytes(await readBody(url, response, PROBE_BYTES)) : await readPart(url, response, 0, PROBE_BYTES)
    return head.length === version.size ? head : { version, head }
  })
  if (probe instanceof Uint8Array) return wholeSource(probe)
  // The file is empty, or its server refuses a range that reaches past the end.
  if (!probe) {
    return wholeSource(await remote.get(undefined, signal, async response => response.ok ? download(url, response, onProgress, NO_RANGES) : new Uint8Array()))
  }

  // Content-Length is always exposed. That of HEAD may be of a compressed body, but a range is never compressed.
  const sized = probe.version.size ?? await remote.get('0-', signal, async response => {
    const length = response.status === PARTIAL_CONTENT ? contentLength(response) : undefined
    const isWorthRanges = length !== undefined && length > PROBE_BYTES && isSameVersion(probe.version, versionOf(response))
    return isWorthRanges ? length : download(url, response, onProgress, NO_SIZE)
  })
  return sized instanceof Uint8Array ? wholeSource(sized) : rangedSource(remote, { ...probe.version, size: sized }, probe.head, signal)
}
