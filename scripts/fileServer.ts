import { createReadStream, existsSync, statSync } from 'node:fs'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { extname, join, normalize } from 'node:path'
import { pipeline } from 'node:stream'

const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
  '.json': 'application/json',
}

/** In Node's default of 64 KiB, this server would take a good part of a core from what a benchmark measures. */
const SEND_BYTES = 2 ** 20

export interface ServedRange { path: string, start: number, end: number }

export interface FileServer {
  /** With a trailing slash. */
  url: string
  /** What was sent so far. */
  served: ServedRange[]
  close(): Promise<void>
}

/** Sees each request first. It may change it, set headers, or answer and return true. */
export type Intercept = (request: IncomingMessage, response: ServerResponse) => unknown

/** Serves folders on loopback, with ranges, for tests and benchmarks. The first folder that has a file wins. */
export async function fileServer(folders: string[], intercept?: Intercept): Promise<FileServer> {
  const served: ServedRange[] = []
  const server = createServer((request, response) => {
    if (intercept?.(request, response) === true) return
    const path = decodeURIComponent(new URL(request.url ?? '/', 'http://localhost').pathname).replace(/\/$/, '/index.html')
    const file = folders.map(folder => join(folder, normalize(path))).find(file => existsSync(file) && statSync(file).isFile())
    if (!file) {
      response.writeHead(path === '/favicon.ico' ? 204 : 404).end()
      return
    }
    const { size, mtimeMs } = statSync(file)
    const range = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '')
    const start = Number(range?.[1] ?? 0)
    const end = Math.min(size, range?.[2] ? Number(range[2]) + 1 : size)
    if (range && start >= size) {
      response.writeHead(416, { 'content-range': `bytes */${size}` }).end()
      return
    }
    if (range) response.setHeader('content-range', `bytes ${start}-${end - 1}/${size}`)
    const type = TYPES[extname(file)] ?? 'application/octet-stream'
    response.writeHead(range ? 206 : 200, { 'content-type': type, 'content-length': end - start, etag: `"${size}-${mtimeMs}"` })
    if (request.method === 'HEAD' || start === end) {
      response.end()
      return
    }
    served.push({ path, start, end })
    // A client that aborts is no error.
    pipeline(createReadStream(file, { start, end: end - 1, highWaterMark: SEND_BYTES }), response, () => undefined)
  })
  await new Promise<void>(resolve => server.listen(0, '127.0.0.1', resolve))
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    served,
    close: () => new Promise(resolve => {
      server.close(() => { resolve() })
      server.closeAllConnections()
    }),
  }
}
