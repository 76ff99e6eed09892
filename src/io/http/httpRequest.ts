import { abortable, throwIfAborted } from '../../async/abort.js'
import { toError } from '../../async/errors.js'

export const PARTIAL_CONTENT = 206
export const OUT_OF_RANGE = 416

/** Waits before each further try, in milliseconds. */
const RETRY_DELAYS = [100, 400, 1600]
/** A server may ask for a longer wait. Past this, an error serves the user better. */
const MAX_RETRY_AFTER_MILLIS = 10_000
const RETRIED_STATUSES = new Set([408, 429, 500, 502, 503, 504])
const STATUS_MEANINGS: Partial<Record<number, string>> = {
  401: 'the file needs a sign-in',
  403: 'access is forbidden, or the link has expired',
  404: 'there is no such file',
  410: 'the file is gone',
  429: 'too many requests',
  503: 'it is unavailable or overloaded',
}

/** A failure that another try would only repeat. */
export class FinalError extends Error {}
/** A request that got no answer. */
export class UnreachableError extends Error {}

/** Under this key a request's settings may hold what sends it in place of `fetch`. A symbol, so that it is no public option. */
export const SENDER = /* @__PURE__ */ Symbol('sender')
export interface SentRequest extends RequestInit { [SENDER]?: (url: string, init: RequestInit) => Promise<Response> }

/** Without the query, which may hold a signature. */
export function displayUrl(url: string): string {
  const { protocol, origin, pathname } = new URL(url)
  return protocol.startsWith('http') ? origin + pathname : `this ${protocol} URL`
}

function statusError(url: string, status: number): Error {
  const meaning = STATUS_MEANINGS[status]
  const message = `The server answered ${status} for ${displayUrl(url)}${meaning ? `: ${meaning}` : ''}.`
  return RETRIED_STATUSES.has(status) ? new Error(message) : new FinalError(message)
}

function unreachableError(url: string, cause: unknown): Error {
  const crossOrigin = typeof location !== 'undefined' && new URL(url).origin !== location.origin
  const hint = crossOrigin ? ' The server may be down, or may not allow this site to read it (CORS).' : ''
  return new UnreachableError(`Could not reach ${displayUrl(url)} (${toError(cause).message}).${hint}`, { cause })
}

function retryDelay(attempt: number, response: Response | undefined): number {
  const retryAfter = response?.headers.get('retry-after') ?? ''
  const asked = /^\d+$/.test(retryAfter) ? 1000 * Number(retryAfter) : Date.parse(retryAfter) - Date.now()
  return Math.max(RETRY_DELAYS[attempt], Math.min(asked || 0, MAX_RETRY_AFTER_MILLIS))
}

/** Fetches and hands the response to `consume`. A passing failure of either is tried again. */
export async function httpRequest<T>(url: string, init: SentRequest, consume: (response: Response) => Promise<T>, retries = RETRY_DELAYS.length): Promise<T> {
  const signal = init.signal ?? undefined
  const send = init[SENDER] ?? fetch
  for (let attempt = 0; ; attempt++) {
    let response: Response | undefined
    try {
      response = await send(url, init).catch((cause: unknown) => { throw cause instanceof FinalError ? cause : unreachableError(url, cause) })
      // What it means that a range lies outside the file is for the caller to say.
      if (!response.ok && response.status !== OUT_OF_RANGE) throw statusError(url, response.status)
      return await consume(response)
    } catch (error) {
      throwIfAborted(signal)
      if (error instanceof FinalError || attempt === retries) throw error
    } finally {
      // An unread body holds its connection.
      if (!response?.bodyUsed) response?.body?.cancel().catch(() => undefined)
    }
    await abortable(new Promise(resolve => setTimeout(resolve, retryDelay(attempt, response))), signal)
  }
}
