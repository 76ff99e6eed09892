import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { fileServer } from '../../scripts/fileServer.ts'
import { duckFile } from '../support/files.ts'
import { cellAt, startServer } from '../support/pages.ts'
import { run } from './install.ts'

/** Snappy is built in, and zstd is loaded on demand. */
export const CODECS = ['snappy', 'zstd']
export const SECOND_ROW = ['9007199254740993', 'c4ca4238a0b923820dcc509a6f75849b', '19.90']

export function parquetFile(codec) {
  return duckFile('SELECT 9007199254740992 + i AS id, md5(i::TEXT) AS text, (i * 19.9)::DECIMAL(9, 2) AS price FROM range(3000) t(i)', `COMPRESSION ${codec}`)
}

export async function expectValues(page) {
  await expect.poll(() => Promise.all(SECOND_ROW.map((_, column) => cellAt(page, 1, column).allTextContents()))).toEqual(SECOND_ROW.map(text => [text]))
}

/** Each builds app/ into a folder of its own name, with nothing said about hightable. */
const BUILDS = {
  vite: 'vite build --outDir vite',
  webpack: 'webpack --mode production --entry ./main.js --output-path webpack',
  // esbuild does not follow `new Worker(new URL(…))`, so the app's own worker is a second entry.
  esbuild: 'esbuild main.js worker.js --bundle --format=esm --outdir=esbuild',
}

async function addFiles(app) {
  for (const codec of CODECS) cpSync(await parquetFile(codec), join(app.folder, 'public', `${codec}.parquet`))
}

export async function build(app, bundler) {
  await addFiles(app)
  await run(`npx --no -- ${BUILDS[bundler]}`, app.folder)
  // Only Vite writes a page.
  if (bundler !== 'vite') cpSync(join(app.folder, 'index.html'), join(app.folder, bundler, 'index.html'))
}

/** Serves a build until the test ends, and gives its address. */
export async function serveBuild(app, bundler, policy) {
  const server = await fileServer([bundler, 'public'].map(name => join(app.folder, name)), (_, response) => {
    if (policy) response.setHeader('content-security-policy', policy)
  })
  onTestFinished(() => server.close())
  return server.url
}

export async function startViteDev(app) {
  await addFiles(app)
  return startServer('npx --no -- vite --host 127.0.0.1 --port 0', app.folder)
}
