import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { dirname, extname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { chromium } from 'playwright'
import { afterAll, beforeAll, inject, onTestFinished } from 'vitest'

export const here = (...parts) => join(dirname(fileURLToPath(import.meta.url)), ...parts)

/** Node lets a package import itself by its name, through its `exports`. */
export const resolved = createRequire(import.meta.url).resolve

export const manifest = JSON.parse(readFileSync(resolved('hightable/package.json'), 'utf8'))
export const inPackage = path => join(dirname(resolved('hightable/package.json')), path)

/** A folder with these files, for the tests of one file. */
export function folderWith(files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'hightable-released-')))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** Starts the command. It never sees the user's own database, proxy or settings. */
export function startCommand(args, { cwd, env }) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(DATABASE_URL|PG.*|PORT|HOST|HIGHTABLE_.*|NODE_OPTIONS|.*_proxy)$/i.test(name))
  const child = spawn(process.execPath, [inPackage(manifest.bin.hightable), ...args], { cwd, env: { ...Object.fromEntries(inherited), ...env } })
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', text => output[name] += text)
  // A command that reads no input may have ended already.
  child.stdin.on('error', () => undefined)
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }))
  async function stop() {
    child.kill()
    await ended
  }
  /** The first address that it prints. */
  const address = () => new Promise((resolve, reject) => {
    for (const name of ['stdout', 'stderr']) {
      child[name].on('data', () => {
        const url = /(http:\/\/\S+)\s/.exec(output[name])?.[1]
        if (url) resolve(url)
      })
    }
    ended.then(({ stderr }) => reject(new Error(`The command ended: ${stderr}`)))
  })
  return { stdin: child.stdin, ended, stop, address }
}

const MEDIA_TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' }

/** Serves on loopback, from the first of the folders that has the file. */
export async function serveFolders(...folders) {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1')
    const file = extname(pathname) && folders.map(folder => join(folder, pathname)).find(existsSync)
    if (!file) return response.writeHead(404).end()
    const bytes = readFileSync(file)
    response.writeHead(200, { 'content-type': MEDIA_TYPES[extname(file)] ?? 'application/octet-stream', 'content-length': bytes.length }).end(bytes)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address()
  return { port, url: `http://127.0.0.1:${port}/`, close: () => { server.close().closeAllConnections() } }
}

/** Gives a function that makes a blank page, with storage of its own, for the running test. */
export function browserPages() {
  let browser
  beforeAll(async () => { browser = await chromium.launch(inject('chromium')) })
  afterAll(() => browser?.close())
  return async options => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, locale: 'en-US', reducedMotion: 'reduce', ...options })
    onTestFinished(() => page.close())
    return page
  }
}

/** The texts of the first column, in the order of the rows. It reads only the documented ARIA markup. */
export function firstColumn(page) {
  return page.getByRole('gridcell').and(page.locator('[aria-colindex="2"]')).evaluateAll(cells => cells
    .map(cell => ({ row: cell.closest('[role=row]'), text: cell.textContent }))
    .filter(({ row }) => /^\d/.test(row.querySelector('[role=rowheader]')?.textContent.trim()))
    .sort((a, b) => a.row.ariaRowIndex - b.row.ariaRowIndex)
    .map(({ text }) => text))
}
