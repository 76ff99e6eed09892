import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import type { Browser } from 'playwright'

const SAMPLE_MILLIS = 100

/** Gives a function that reads the resident memory of all renderers, in bytes. It counts workers, and garbage too. */
export async function rendererMemory(browser: Browser): Promise<() => Promise<number>> {
  const session = await browser.newBrowserCDPSession()
  const { processInfo } = await session.send('SystemInfo.getProcessInfo')
  await session.detach()
  const ids = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id)
  return async () => {
    const { stdout } = await promisify(execFile)('ps', ['-o', 'rss=', '-p', ids.join()])
    return stdout.trim().split(/\s+/).reduce((bytes, kibibytes) => bytes + 1024 * Number(kibibytes), 0)
  }
}

/** The result of `work`, and the most that `read` gave while it ran. */
export async function withPeak<Result>(read: () => Promise<number>, work: Promise<Result>): Promise<[Result, number]> {
  let peak = 0
  const settled = work.then(() => true, () => true)
  do peak = Math.max(peak, await read())
  while (!await Promise.race([settled, new Promise(resolve => setTimeout(resolve, SAMPLE_MILLIS))]))
  return [await work, Math.max(peak, await read())]
}
