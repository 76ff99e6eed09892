import { rmSync } from 'node:fs'
import { readFile, writeFile } from 'node:fs/promises'
import type { Browser, Page } from 'playwright'
import { build, type Manifest } from 'vite'
import { fileServer, type FileServer } from '../scripts/fileServer.ts'
import { fromSource } from '../scripts/fromSource.ts'
import { fromRoot } from '../scripts/paths.ts'
import { untilIdle } from './idle.ts'
import type { Comparison } from './report.ts'

const outDir = fromRoot('.cache/bench', String(process.pid))

export interface Bench { browser: Browser, server: FileServer, runs: number }

export interface Suite {
  /** Files of `bench/pages` that it needs built. */
  pages: string[]
  /** Prints its tables, and gives what goes into the list of targets and the chart. */
  run: (bench: Bench) => Promise<Comparison[]>
}

/** Makes a production build of each page, and serves them with the data files. */
export async function serveSite(pages: string[]): Promise<FileServer> {
  process.once('exit', () => { rmSync(outDir, { recursive: true, force: true }) })
  if (pages.length === 0) return fileServer([fromRoot('.cache/data')])
  await build({
    ...fromSource(),
    configFile: false,
    root: fromRoot('bench/pages'),
    logLevel: 'warn',
    build: {
      outDir,
      emptyOutDir: true,
      manifest: 'manifest.json',
      chunkSizeWarningLimit: Infinity,
      rolldownOptions: { input: pages.map(page => fromRoot('bench/pages', page)) },
    },
  })
  const manifest = JSON.parse(await readFile(`${outDir}/manifest.json`, 'utf8')) as Manifest
  for (const page of pages) {
    const { file, css = [] } = manifest[page]
    const styles = css.map(href => `<link rel="stylesheet" href="${href}">`).join('')
    await writeFile(`${outDir}/${page.replace(/\.tsx?$/, '.html')}`, `<!doctype html>${styles}<body><script type="module" src="${file}"></script>`)
  }
  return fileServer([outDir, fromRoot('.cache/data')])
}

/** Runs `work` on a page in a context of its own, so nothing is cached, once the page has set the global `ready`. */
export async function onFreshPage<T>({ browser, server }: Bench, name: string, ready: string, work: (page: Page) => Promise<T>): Promise<T> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } })
  page.on('pageerror', error => { console.error(`${name}: ${error.message}`) })
  try {
    await page.goto(`${server.url}${name}.html`)
    await page.waitForFunction(`'${ready}' in window`)
    await untilIdle(await browser.newBrowserCDPSession())
    return await work(page)
  } finally {
    await page.close()
  }
}
