import { SharedWork } from '../../async/sharedWork.js'
import { concatBytes, type ByteSource } from '../byteSource.js'
import type { OpenWatch } from '../readTally.js'
import { download, NO_RANGES, readBody, readWhole } from './httpBody.js'
import { displayUrl, FinalError, OUT_OF_RANGE, PARTIAL_CONTENT } from './httpRequest.js'

/** Last-Modified counts whole seconds, so it cannot tell apart the versions of a file that is still being rewritten. This allows for skewed clocks too. */
const SETTLED_MILLIS = 60_000

/** What a response says of its file. A field is null where the server does not send it, or does not expose it across origins. */
export interface Version { size: number | null, etag: string | null, modified: string | null }

export function versionOf({ headers }: Response): Version {
  const size = /\/(\d+)$/.exec(headers.get('content-range') ?? '')?.[1]
  return { size: size ? Number(size) : null, etag: headers.get('etag')?.replace(/^W\//, '') ?? null, modified: headers.get('last-modified') }
}

export function isSameVersion(first: Version, next: Version): boolean {
  if (first.size !== null && next.size !== null && first.size !== next.size) return false
  if (first.etag && next.etag) return first.etag === next.etag
  return !first.modified || !next.modified || first.modified === next.modified
}

/** Whether these headers are sure to differ once the file is replaced. */
function showsChanges({ etag, modified }: Version): boolean {
  return etag !== null || Date.now() - Date.parse(modified ?? '') > SETTLED_MILLIS
}

/** The end of a file, by which it is recognised where no header tells. Formats that are read in parts keep their index there. */
const FINGERPRINT_BYTES = 4 * 1024

/** One file on a server. */
export interface Remote {
  url: string
  onProgress: OpenWatch['onProgress']
  /** `range` is as in the header, where the last byte is included. */
  get<T>(range: string | undefined, signal: AbortSignal | undefined, consume: (response: Response) => Promise<T>, retries?: number): Promise<T>
}

/** What the first requests told of a file. `head` is its start, of any length. */
export interface Probe { version: Version & { size: number }, head: Uint8Array }

/** The bytes of a 206. A server may send less than was asked for, if its Content-Range says so. */
export async function readPart(url: string, response: Response, start: number, end: number): Promise<Uint8Array> {
  const bytes = await readWhole(url, response, end - start)
  const [sentStart = start, sentLast = end - 1] = /(\d+)-(\d+)/.exec(response.headers.get('content-range') ?? '')?.slice(1).map(Number) ?? []
  if (sentStart === start && sentLast < end && bytes.length === sentLast + 1 - start && bytes.length > 0) return bytes
  throw new Error(`The server sent ${bytes.length} bytes at offset ${sentStart} of ${displayUrl(url)}, not ${end - start} at ${start}.`)
}

/** Reads a file of known size by ranges, and never gives bytes of any other version than `version`. */
export async function rangedSource(remote: Remote, { version, head }: Probe, openSignal: AbortSignal | undefined): Promise<ByteSource> {
  const { url, onProgress } = remote
  const { size } = version
  const fingerprintStart = Math.max(0, size - FINGERPRINT_BYTES)
  const changed = (): Error => new FinalError(`The file at ${displayUrl(url)} changed on the server since it was opened. Open it again.`)
  /** The start of the file, or all of it. A fingerprint that is taken after the head cannot vouch for it. */
  let known = showsChanges(version) ? head : new Uint8Array()
  let downloading: SharedWork<Uint8Array> | undefined

  function checkVersion(response: Response): void {
    if (response.status === OUT_OF_RANGE || !isSameVersion(version, versionOf(response))) throw changed()
  }

  /** It asks for one byte past the end, which is there only if the file grew. */
  function readFingerprint(signal: AbortSignal | undefined): Promise<Uint8Array | undefined> {
    return remote.get(`${fingerprintStart}-${size}`, signal, async response => {
      checkVersion(response)
      if (response.status !== PARTIAL_CONTENT) return undefined
      const bytes = concatBytes(await readBody(url, response, FINGERPRINT_BYTES))
      if (bytes.length > size - fingerprintStart) throw changed()
      // Either the file shrank, or the body is short and worth another try.
      if (bytes.length < size - fingerprintStart) throw new Error(`The end of ${displayUrl(url)} is missing. It may have changed on the server since it was opened.`)
      return bytes
    })
  }

  const fingerprint = showsChanges(version) ? undefined : await readFingerprint(openSignal)

  function checkFingerprint(now: Uint8Array): void {
    if (fingerprint?.some((byte, index) => byte !== now[index])) throw changed()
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
