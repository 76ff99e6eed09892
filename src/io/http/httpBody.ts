import { concatBytes } from '../byteSource.js'
import type { OpenWatch } from '../readTally.js'
import { displayUrl, FinalError } from './httpRequest.js'

/** The most that is downloaded from a server that ignores ranges. */
export const MAX_DOWNLOAD_BYTES = 2 ** 30
export const NO_RANGES = 'does not answer range requests'
/** Between two reports of progress. */
const PROGRESS_MILLIS = 100

export function isCompressed({ headers }: Response): boolean {
  return /gzip|deflate|br|zstd/.test(headers.get('content-encoding') ?? '')
}

export function contentLength(response: Response): number | undefined {
  const length = response.headers.get('content-length') ?? ''
  // A compressed body has the length that was sent, not the one that is read.
  return /^\d+$/.test(length) && !isCompressed(response) ? Number(length) : undefined
}

function failAsDropped(url: string): (cause: unknown) => never {
  return cause => { throw new Error(`The connection dropped while reading ${displayUrl(url)}.`, { cause }) }
}

/** Stops, and drops the connection, once it has more than `maxBytes` or `onLength` throws. */
export async function readBody(url: string, response: Response, maxBytes: number, onLength?: (length: number) => void): Promise<Uint8Array[]> {
  const parts: Uint8Array[] = []
  const reader = response.body?.getReader()
  try {
    for (let length = 0; reader && length <= maxBytes;) {
      const { done, value } = await reader.read().catch(failAsDropped(url))
      if (done) break
      parts.push(value)
      length += value.length
      onLength?.(length)
    }
  } finally {
    reader?.cancel().catch(() => undefined)
  }
  return parts
}

/** `readBody` in one piece. A body of a known length that fits is read with no copy. */
export async function readWhole(url: string, response: Response, maxBytes: number): Promise<Uint8Array> {
  // Across origins a body may be compressed unseen, and so be of any length.
  const fits = response.type !== 'cors' && (contentLength(response) ?? Infinity) <= maxBytes
  return fits ? new Uint8Array(await response.arrayBuffer().catch(failAsDropped(url))) : concatBytes(await readBody(url, response, maxBytes))
}

/** Reads a whole file from one response. `reason` says why ranges cannot be used. */
export async function download(url: string, response: Response, onProgress: OpenWatch['onProgress'], reason: string): Promise<Uint8Array> {
  const tooLarge = (): Error =>
    new FinalError(`The server of ${displayUrl(url)} ${reason}, and the file is over the ${MAX_DOWNLOAD_BYTES / 2 ** 30} GiB that is downloaded whole.`)
  const total = contentLength(response)
  if ((total ?? 0) > MAX_DOWNLOAD_BYTES) throw tooLarge()
  let done = 0
  let reportedAt = -Infinity
  const parts = await readBody(url, response, MAX_DOWNLOAD_BYTES, length => {
    done = length
    if (performance.now() - reportedAt < PROGRESS_MILLIS) return
    reportedAt = performance.now()
    // Across origins the compression of a body is hidden, and only shows when it outgrows its length.
    onProgress({ task: 'download', done, ...total !== undefined && done <= total ? { total } : {} })
  })
  if (done > MAX_DOWNLOAD_BYTES) throw tooLarge()
  onProgress({ task: 'download', done, total: done })
  return concatBytes(parts)
}
