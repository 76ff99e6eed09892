import { rmSync } from 'node:fs'
import type { Browser } from 'playwright'
import { build } from 'vite'
import { fileServer, type FileServer } from '../../scripts/fileServer.ts'
import { fromRoot } from '../../scripts/paths.ts'
import { untilIdle } from '../idle.ts'
import { User } from './user.ts'

const outDir = fromRoot('.cache/bench', `viewer-${process.pid}`)

/** Makes the viewer's production build, and serves it. */
export async function serveViewer(): Promise<FileServer> {
  process.once('exit', () => { rmSync(outDir, { recursive: true, force: true }) })
  await build({ configFile: fromRoot('demo/vite.config.ts'), logLevel: 'error', build: { outDir, emptyOutDir: true, copyPublicDir: false } })
  return fileServer([outDir])
}

/** Runs `work` on the viewer's start page, in a context of its own, so that nothing is cached or compiled. */
export async function inFreshViewer<T>(browser: Browser, url: string, work: (user: User) => Promise<T>): Promise<T> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } })
  page.on('pageerror', error => { console.error(`viewer: ${error.message}`) })
  try {
    await page.goto(url)
    const user = new User(page, await page.context().newCDPSession(page))
    await user.until('document.querySelector(".start")')
    await untilIdle(await browser.newBrowserCDPSession())
    return await work(user)
  } finally {
    await page.close()
  }
}
