import { toError } from '../../async/errors.js'
import { displayUrl, FinalError, SENDER, type SentRequest } from '../../io/http/httpRequest.js'
import type { Access } from './access.js'

const REDIRECTS = [301, 302, 303, 307, 308]
/** As many as `fetch` follows. */
const MAX_REDIRECTS = 20

export function isUrl(name: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(name)
}

/** The URL to request. An S3 address is read with no credentials, so its bucket has to be public. */
export function requestUrl(address: string): URL {
  const [, bucket, key = ''] = /^s3[an]?:\/\/([a-z\d._-]+)(\/[^]*)?$/i.exec(address) ?? []
  const path = key.split('/').map(encodeURIComponent).join('/')
  // Amazon's certificate does not cover a host name with more dots.
  const text = !bucket ? address : bucket.includes('.') ? `https://s3.amazonaws.com/${bucket}${path}` : `https://${bucket}.s3.amazonaws.com${path}`
  if (!URL.canParse(text)) throw new Error('The address of a table is not a valid URL.')
  return checked(new URL(text))
}

function checked(url: URL): URL {
  if (!['http:', 'https:'].includes(url.protocol)) throw new Error(`A ${url.protocol} URL cannot be read. Use https, http, s3 or a path.`)
  if (url.username || url.password) throw new Error('A URL with a user name or password cannot be fetched.')
  return url
}

/** `fetch`, which asks `access` before each hop. A refusal is a `FinalError`. */
export async function guardedFetch(access: Access, address: string, init: RequestInit): Promise<Response> {
  let url = new URL(address)
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    try {
      access.url(checked(url))
    } catch (cause) {
      throw new FinalError((hops > 0 ? `${displayUrl(address)} redirects elsewhere. ` : '') + toError(cause).message, { cause })
    }
    // Node says only "fetch failed", and keeps the reason one level down.
    const response = await fetch(url, { ...init, redirect: 'manual' }).catch((error: unknown) => { throw toError(toError(error).cause ?? error) })
    const location = REDIRECTS.includes(response.status) ? response.headers.get('location') : null
    if (location === null) return response
    await response.body?.cancel()
    url = new URL(location, url)
  }
  throw new FinalError(`${displayUrl(address)} redirects more than ${MAX_REDIRECTS} times.`)
}

/** The settings that have the library's own requests go through `access`. */
export function guardedRequests(access: Access): SentRequest {
  return { [SENDER]: (url, init) => guardedFetch(access, url, init) }
}
