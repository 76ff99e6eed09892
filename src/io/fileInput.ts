import type { Progress } from '../async/progress.js'
import { blobSource, bufferSource, type AsyncBuffer, type ByteSource } from './byteSource.js'
import { httpSource } from './http/httpSource.js'
import type { OpenWatch, ReadTally } from './readTally.js'

/** A file. A string is a URL. */
export type Source = Blob | ArrayBuffer | Uint8Array | URL | string | AsyncBuffer

/** A source in the form that is opened. Only `bytes` cannot be posted to a worker. `path` has `/` between folders. */
export type FileInput =
  | { kind: 'blob', blob: Blob, path?: string }
  | { kind: 'url', url: string, requestInit: RequestInit, path?: string }
  | { kind: 'bytes', bytes: ByteSource, path?: string }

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

function urlPath(url: string): string | undefined {
  const { protocol, pathname } = new URL(url)
  if (!protocol.startsWith('http')) return undefined
  try {
    return decodeURIComponent(pathname)
  } catch {
    return pathname
  }
}

/** A File from a picked folder has a path. Any other has a name, which its maker may have set to a path. */
function blobPath({ webkitRelativePath, name }: Partial<File>): string | undefined {
  return [webkitRelativePath, name].find(Boolean)
}

export function fileInput(source: Source, requestInit: RequestInit = {}): FileInput {
  if (typeof source === 'string' || source instanceof URL) {
    // Neither Headers nor a signal can be posted. Each request has a signal of its own.
    const cloneable = { ...requestInit, headers: [...new Headers(requestInit.headers)], signal: undefined }
    const url = absoluteUrl(source)
    return { kind: 'url', url, requestInit: cloneable, path: urlPath(url) }
  }
  if (source instanceof Blob) return { kind: 'blob', blob: source, path: blobPath(source) }
  const { byteLength, slice } = Object(source) as Record<string, unknown>
  if (!Number.isSafeInteger(byteLength) || typeof slice !== 'function') {
    throw new TypeError('The source has to be one File, Blob, ArrayBuffer, Uint8Array, URL or AsyncBuffer, or an array of them.')
  }
  return { kind: 'bytes', bytes: bufferSource(source), path: blobPath(Object(source) as Partial<File>) }
}

export function fileInputs(sources: Source | Source[], requestInit?: RequestInit): FileInput[] {
  const inputs = (Array.isArray(sources) ? sources : [sources]).map(source => fileInput(source, requestInit))
  if (inputs.length === 0) throw new TypeError('The array of sources is empty.')
  return inputs
}

/** `tally` is added on the thread that reads. */
export async function openBytes(input: FileInput & { tally?: ReadTally }, watch: OpenWatch): Promise<ByteSource> {
  function onProgress(progress: Progress): void {
    input.tally?.onProgress(progress)
    watch.onProgress(progress)
  }

  const source = input.kind === 'url'
    ? await httpSource(input.url, input.requestInit, { ...watch, onProgress })
    : input.kind === 'blob' ? blobSource(input.blob) : input.bytes
  return input.tally?.counted(source) ?? source
}
