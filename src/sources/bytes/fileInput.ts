import { blobSource, bufferSource, type AsyncBuffer, type ByteSource } from './byteSource.js'
import { httpSource } from './httpSource.js'

/** A file. A string is a URL. */
export type Source = Blob | ArrayBuffer | Uint8Array | URL | string | AsyncBuffer

/** A source in the form that is opened. Only `bytes` cannot be posted to a worker. */
export type FileInput =
  | { kind: 'blob', blob: Blob }
  | { kind: 'url', url: string, requestInit: RequestInit }
  | { kind: 'bytes', bytes: ByteSource }

function absoluteUrl(source: string | URL): string {
  const base = typeof document === 'undefined' ? (globalThis as { location?: Location }).location?.href : document.baseURI
  let url: URL
  try {
    url = new URL(source, base)
  } catch (cause) {
    throw new TypeError(`${JSON.stringify(source)} is not a URL. For a file on disk, pass a File, a Blob or its bytes.`, { cause })
  }
  if (!['http:', 'https:', 'blob:', 'data:'].includes(url.protocol)) {
    throw new TypeError(`A ${url.protocol} URL cannot be read. Use http or https; for a file on disk, pass a File, a Blob or its bytes.`)
  }
  if (url.username || url.password) {
    throw new TypeError('A URL with a user name or password cannot be fetched. Send them in an Authorization header.')
  }
  return url.href
}

export function fileInput(source: Source, requestInit: RequestInit = {}): FileInput {
  if (typeof source === 'string' || source instanceof URL) {
    // Neither Headers nor a signal can be posted. Each request has a signal of its own.
    const cloneable = { ...requestInit, headers: [...new Headers(requestInit.headers)], signal: undefined }
    return { kind: 'url', url: absoluteUrl(source), requestInit: cloneable }
  }
  if (source instanceof Blob) return { kind: 'blob', blob: source }
  const { byteLength, slice } = Object(source) as Record<string, unknown>
  if (!Number.isSafeInteger(byteLength) || typeof slice !== 'function') {
    throw new TypeError('The source has to be one File, Blob, ArrayBuffer, Uint8Array, URL or AsyncBuffer.')
  }
  return { kind: 'bytes', bytes: bufferSource(source) }
}

export async function openBytes(input: FileInput, signal: AbortSignal | undefined): Promise<ByteSource> {
  if (input.kind === 'url') return httpSource(input.url, input.requestInit, signal)
  return input.kind === 'blob' ? blobSource(input.blob) : input.bytes
}
