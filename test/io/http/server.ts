import { onTestFinished } from 'vitest'
import { fileServer } from '../../../scripts/fileServer.ts'

/**
 * Serves one file on loopback, to any origin. A test may change the returned `file`, `headers` and `ranges` as it goes.
 * `file` has a `length` and `subarray`. `intercept` sees each request first, and may answer it and return true.
 */
export async function serve(file, { intercept, exposed = 'content-range, etag, retry-after', path = 'x.parquet', ...settings } = {}) {
  const state = { file, headers: {}, ranges: true, maxRange: Infinity, requests: [], ...settings }
  const server = await fileServer([], (request, response) => {
    if (exposed !== null) {
      response.setHeader('access-control-allow-origin', '*').setHeader('access-control-allow-headers', '*').setHeader('access-control-expose-headers', exposed)
    }
    if (request.method === 'OPTIONS') return Boolean(response.writeHead(204).end())
    state.requests.push({ method: request.method, range: request.headers.range })
    if (intercept?.(request, response) === true) return true
    const { length } = state.file
    const range = state.ranges && /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '')
    const start = range ? Number(range[1]) : 0
    const end = range ? Math.min(length, range[2] ? Number(range[2]) + 1 : length, start + state.maxRange) : length
    if (range && start >= length) return Boolean(response.writeHead(416).end())
    if (range) response.setHeader('content-range', `bytes ${start}-${end - 1}/${length}`)
    response.writeHead(range ? 206 : 200, { 'content-length': end - start, ...state.headers })
    // Nobody is meant to read gigabytes, so such an answer only starts.
    if (end - start > 2 ** 30) response.write(state.file.subarray(start, start + 1024))
    else response.end(state.file.subarray(start, end))
    return true
  })
  onTestFinished(() => server.close())
  return Object.assign(state, { url: server.url + path })
}

export const answer = (response, status, body, headers) => Boolean(response.writeHead(status, headers).end(body))
