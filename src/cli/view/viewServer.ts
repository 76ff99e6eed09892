import { readdir, readFile } from 'node:fs/promises'
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http'
import { dirname, extname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { toError } from '../../async/errors.js'
import { isLoopback, parseHost } from '../hosts.js'
import { TABLES_ID, type ServedTable } from './protocol.js'

export interface Route {
  /** Default: GET and HEAD. */
  methods?: string[]
  /** The signal aborts when the client has gone. */
  answer(request: IncomingMessage, response: ServerResponse, signal: AbortSignal): Promise<void>
}

/** The page's address names each open table, and a shell pattern may have given thousands. */
const MAX_HEADER_BYTES = 2 * 2 ** 20
const STATUSES: Partial<Record<string, number>> = { ENOENT: 404, EACCES: 403, ELOOP: 403 }

/** Whatever a file holds, no browser may run it as a page, and no other site may load it. */
const INERT = new Map([
  ['content-type', 'application/octet-stream'],
  ['content-security-policy', 'sandbox'],
  ['x-content-type-options', 'nosniff'],
  ['cross-origin-resource-policy', 'same-origin'],
  ['cache-control', 'no-store'],
])

/** The path of a request or a URL. Empty if its escapes are damaged. */
export function decodedPath(target = ''): string {
  try {
    return decodeURIComponent(target.split('?')[0])
  } catch {
    return ''
  }
}

function refuse(response: ServerResponse, status: number, message: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(`${message}\n`)
}

/** Answers for these paths alone. No path of a request is ever looked up on disk. */
export function viewServer(routes: Map<string, Route>, onError: (message: string) => void): Server {
  async function follow(route: Route, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const controller = new AbortController()
    response.on('close', () => { controller.abort() })
    try {
      await route.answer(request, response, controller.signal)
    } catch (thrown) {
      // A viewer that has scrolled on drops its requests.
      if (response.destroyed) return
      const { message, code = '' } = toError(thrown) as NodeJS.ErrnoException
      onError(message)
      if (response.headersSent) response.destroy()
      else refuse(response, STATUSES[code] ?? 500, message)
    }
  }

  return createServer({ maxHeaderSize: MAX_HEADER_BYTES }, (request, response) => {
    response.setHeaders(INERT)
    const route = routes.get(decodedPath(request.url))
    const methods = route?.methods ?? ['GET', 'HEAD']
    // Else a site could point its own name at this machine, and read the tables as its own.
    if (!isLoopback(parseHost(request.headers.host)?.hostname ?? '')) refuse(response, 403, 'The Host header has to name 127.0.0.1 or localhost.')
    else if (!route) refuse(response, 404, 'Only the viewer and the tables that were named are served. If the command was started again, reload the page.')
    else if (!methods.includes(request.method ?? '')) refuse(response.setHeader('allow', methods.join(', ')), 405, `Use ${methods.join(' or ')}.`)
    else void follow(route, request, response)
  })
}

/** The build puts it next to the folder of this code. */
const VIEWER = join(dirname(fileURLToPath(import.meta.url)), '..', 'viewer')

const MEDIA_TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
}

function routeOf(name: string, read: () => Promise<Uint8Array> | string): Route {
  return {
    async answer(_, response) {
      const body = await read()
      response.setHeader('content-security-policy', 'frame-ancestors \'none\'')
      response.setHeader('content-type', MEDIA_TYPES[extname(name)] ?? 'application/octet-stream').end(body)
    },
  }
}

/** The built viewer by its paths, with the list of tables written into its page. */
export async function viewerFiles(tables: ServedTable[]): Promise<[string, Route][]> {
  const [html, assets] = await Promise.all([readFile(join(VIEWER, 'index.html'), 'utf8'), readdir(join(VIEWER, 'assets'))])
  // No name can then close the element.
  const json = JSON.stringify(tables).replaceAll('<', '\\u003c')
  const page = html.replace('</head>', end => `<script type="application/json" id="${TABLES_ID}">${json}</script>${end}`)
  return [
    ['/', routeOf('index.html', () => page)],
    ...assets.map((name): [string, Route] => [`/assets/${name}`, routeOf(name, () => readFile(join(VIEWER, 'assets', name)))]),
  ]
}
