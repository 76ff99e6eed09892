import puppeteer, { type Browser, type Page } from 'puppeteer-core'
import { chromiumOptions } from '../scripts/chromium.ts'
import type { FileServer } from '../scripts/fileServer.ts'
import { untilIdle } from './idle.ts'

/** Chromium with nobody listening to its network. Playwright always does, and that copies each response, which doubles the time of a download. */
export async function withPlainBrowser<T>(work: (browser: Browser) => Promise<T>): Promise<T> {
  const { executablePath, env, args = [] } = chromiumOptions()
  const browser = await puppeteer.launch({
    executablePath,
    env,
    networkEnabled: false,
    defaultViewport: { width: 1280, height: 720 },
    args: [...args, ...process.getuid?.() === 0 ? ['--no-sandbox'] : []],
  })
  try {
    return await work(browser)
  } finally {
    await browser.close()
  }
}

/** As `onFreshPage`. `file` is picked in the page's file input. */
export async function onPlainPage<T>(browser: Browser, server: FileServer, name: string, file: string, work: (page: Page) => Promise<T>): Promise<T> {
  const context = await browser.createBrowserContext()
  try {
    const page = await context.newPage()
    await page.goto(`${server.url}${name}.html`)
    await (await page.$('input'))?.uploadFile(file)
    await untilIdle(await browser.target().createCDPSession())
    server.served.length = 0
    return await work(page)
  } finally {
    await context.close()
    // Native DuckDB may be next, and gets a quiet machine too.
    await untilIdle(await browser.target().createCDPSession())
  }
}

/** Of the file at `path`, since the page was ready. */
export function servedBytes({ served }: FileServer, path: string): number {
  return served.filter(range => path.endsWith(range.path.slice(1))).reduce((sum, { start, end }) => sum + end - start, 0)
}
