import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import type { ReadableStream } from 'node:stream/web'
import { toError } from '../../dataframe/errors.js'
import { isCompressed } from '../../io/http/httpBody.js'
import { displayUrl, httpRequest, PARTIAL_CONTENT } from '../../io/http/httpRequest.js'
import { OPEN_ACCESS } from '../tables/access.js'
import { guardedFetch, guardedRequests } from '../tables/requests.js'
import type { Route } from './viewServer.js'

const RELAYED_HEADERS = ['content-range', 'content-length', 'etag', 'last-modified', 'retry-after']

/** Answers with what another server has at `url`, which then needs no CORS headers. Of a request only the range is passed on. */
export async function relayUrl(url: string, opening: AbortSignal): Promise<Route> {
  // So that a wrong address fails the command, with its reason.
  await httpRequest(url, { ...guardedRequests(OPEN_ACCESS), headers: { range: 'bytes=0-0' }, signal: opening }, () => Promise.resolve())
  return {
    async answer(request, response, signal) {
      const ask = (range: string | undefined): Promise<Response> =>
        guardedFetch(OPEN_ACCESS, url, { headers: range ? { range } : {}, signal }).catch((cause: unknown) => {
          throw new Error(`Could not reach ${displayUrl(url)} (${toError(cause).message}).`, { cause })
        })

      let answer = await ask(request.headers.range)
      // fetch inflates what it gets, and a part of a compressed file cannot be inflated.
      if (answer.status === PARTIAL_CONTENT && isCompressed(answer)) {
        await answer.body?.cancel().catch(() => undefined)
        answer = await ask(undefined)
      }
      for (const name of RELAYED_HEADERS) {
        const value = answer.headers.get(name)
        if (value !== null && !(name === 'content-length' && isCompressed(answer))) response.setHeader(name, value)
      }
      response.writeHead(answer.status)
      if (answer.body && request.method !== 'HEAD') await pipeline(Readable.fromWeb(answer.body as ReadableStream), response)
      else response.end()
    },
  }
}
