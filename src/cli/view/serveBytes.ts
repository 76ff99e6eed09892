import { constants, open } from 'node:fs/promises'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import type { ReadableStream } from 'node:stream/web'
import { toError } from '../../async/errors.js'
import { isCompressed } from '../../io/http/httpBody.js'
import { displayUrl, httpRequest, PARTIAL_CONTENT } from '../../io/http/httpRequest.js'
import { OPEN_ACCESS } from '../access/access.js'
import { guardedFetch, guardedRequests } from '../access/requests.js'
import type { Route } from './viewServer.js'

/** In Node's default of 64 KiB, a scan would spend much of a core here. */
const SEND_BYTES = 2 ** 20

/** The bytes that a Range header asks for. One that is not a single range of bytes may be ignored, and is. */
function askedRange(header: string | undefined, size: number): { start: number, end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header ?? '') ?? []
  if (!first) return last ? { start: Math.max(0, size - Number(last)), end: size } : undefined
  if (last && Number(last) < Number(first)) return undefined
  return { start: Number(first), end: last ? Math.min(size, Number(last) + 1) : size }
}

/** Answers with a file, or the range of it that is asked for. Its ETag lets the viewer notice that it has changed. */
export async function sendFile(request: IncomingMessage, response: ServerResponse, path: string): Promise<void> {
  // A link or a pipe that has taken the file's place is neither followed nor waited for.
  const file = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK)
  try {
    const stats = await file.stat({ bigint: true })
    const size = Number(stats.size)
    const etag = `"${stats.ino}-${size}-${stats.mtimeNs}"`
    const range = (request.headers['if-range'] ?? etag) === etag ? askedRange(request.headers.range, size) : undefined
    if (range && range.start >= size) {
      response.writeHead(416, { 'content-range': `bytes */${size}` }).end()
      return
    }
    const { start, end } = range ?? { start: 0, end: size }
    if (range) response.setHeader('content-range', `bytes ${start}-${end - 1}/${size}`)
    response.writeHead(range ? 206 : 200, { 'accept-ranges': 'bytes', 'content-length': end - start, etag })
    if (request.method !== 'HEAD' && start < end) {
      const bytes = file.createReadStream({ start, end: end - 1, highWaterMark: SEND_BYTES })
      await pipeline(bytes, response, { end: false })
      // The client would wait for the rest.
      if (bytes.bytesRead < end - start) throw new Error('The file shrank while it was read.')
    }
    response.end()
  } finally {
    await file.close()
  }
}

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
