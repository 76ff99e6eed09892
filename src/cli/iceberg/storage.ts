import { dirname, isAbsolute, join } from 'node:path'
import { throwIfAborted } from '../../async/abort.js'
import { toError } from '../../async/errors.js'
import { fileInput, openBytes, type FileInput } from '../../io/fileInput.js'
import { displayUrl } from '../../io/http/httpRequest.js'
import type { TableContext } from '../access/access.js'
import { fileBuffer, findEntry } from '../access/localFiles.js'
import { guardedRequests, isUrl, requestUrl } from '../access/requests.js'

/** A metadata file or a manifest is held whole, and none in use comes near this. */
export const MAX_WHOLE_BYTES = 500 * 2 ** 20

/** A place is a path or an http(s) URL. The names in an Iceberg path are literal, `%` included. */
export function below(folder: string, path: string): string {
  return isUrl(folder) ? `${folder.replace(/\/+$/, '')}/${path.split('/').map(encodeURIComponent).join('/')}` : join(folder, path)
}

export function parentOf(place: string): string {
  return isUrl(place) ? new URL('.', place.replace(/\/$/, '')).href : dirname(place)
}

export function shownPlace(place: string): string {
  return isUrl(place) ? displayUrl(place) : JSON.stringify(place)
}

/** Writers spell one place in several ways: `s3:` or `s3a:`, and `file:` with one slash, three or none. */
function normalised(path: string): string {
  return path.replace(/^s3[an]:/i, 's3:').replace(/^file:(\/\/)?/i, '').replace(/\/+$/, '')
}

/**
 * Metadata names each file by the absolute path that it was written to, below `location`. A table that has been copied or
 * is served from elsewhere has them below `root` instead.
 */
export function placeFinder(metadataPlace: string, root: string | undefined, location: string): (path: string) => string {
  const prefix = `${normalised(location)}/`
  return written => {
    const path = normalised(written)
    if (root !== undefined && path.startsWith(prefix)) return below(root, path.slice(prefix.length))
    if (isUrl(path)) return requestUrl(path).href
    if (isUrl(metadataPlace)) throw new Error(`It is on a server, but names the local file ${JSON.stringify(written)}.`)
    return isAbsolute(path) ? path : join(root ?? '.', path)
  }
}

export async function inputAt(place: string, { access }: TableContext): Promise<FileInput> {
  if (isUrl(place)) return fileInput(place, guardedRequests(access))
  const entry = await findEntry(place, access)
  if (!entry) throw new Error(`The file ${shownPlace(place)} is missing.`)
  return fileInput(await fileBuffer(place, entry.path))
}

/** Reads a whole file, and names it if `parse` fails. */
export async function parsedFile<Parsed>(place: string, context: TableContext, parse: (bytes: Uint8Array) => Parsed): Promise<Parsed> {
  const { signal } = context
  const source = await openBytes(await inputAt(place, context), { signal, onProgress: () => undefined })
  if (source.byteLength > MAX_WHOLE_BYTES) throw new Error(`${shownPlace(place)} is over the ${MAX_WHOLE_BYTES / 2 ** 20} MiB that metadata may have.`)
  const bytes = await source.read(0, source.byteLength, signal)
  throwIfAborted(signal)
  try {
    return parse(bytes)
  } catch (cause) {
    throw new Error(`${shownPlace(place)} cannot be read: ${toError(cause).message.replace(/\.$/, '')}.`, { cause })
  }
}
