import { readdir, readFile } from 'node:fs/promises'
import { dirname, extname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { TABLES_ID, type ServedTable } from './protocol.js'
import type { Route } from './viewServer.js'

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
