import { setTimeout as sleep } from 'node:timers/promises'

const WINDOW_MILLIS = 200
/** Of one core. CPU time is counted in ticks of 10 ms. */
const IDLE_SHARE = 0.12
const MAX_WINDOWS = 150

/** A DevTools session of the whole browser, from Playwright or Puppeteer. */
interface BrowserSession {
  send(method: 'SystemInfo.getProcessInfo'): Promise<{ processInfo: { cpuTime: number }[] }>
  detach(): Promise<void>
}

/** For each new window Chromium loads pages of its own, which keep two cores busy for about a second. This waits them out, and ends the session. */
export async function untilIdle(session: BrowserSession): Promise<void> {
  const cpuMillis = async (): Promise<number> => (await session.send('SystemInfo.getProcessInfo')).processInfo.reduce((sum, { cpuTime }) => sum + 1000 * cpuTime, 0)
  for (let count = 0; count < MAX_WINDOWS; count++) {
    const before = await cpuMillis()
    await sleep(WINDOW_MILLIS)
    // The sum falls when a process ends.
    if (Math.abs(await cpuMillis() - before) <= IDLE_SHARE * WINDOW_MILLIS) return session.detach()
  }
  throw new Error(`The browser was still busy after ${MAX_WINDOWS * WINDOW_MILLIS / 1000} s, so nothing can be timed.`)
}
