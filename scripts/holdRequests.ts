// Commands for tests in the browser. Vitest's own relay of DevTools events can lose a listener.
import type {} from '@vitest/browser-playwright'
import type { BrowserCommand } from 'vitest/node'

let release: (() => void) | undefined
let held = 0

/** Keeps the requests whose address has `part` waiting, until `releaseRequests`. */
export const holdRequests: BrowserCommand<[part: string]> = async ({ page }, part) => {
  const released = new Promise<void>(resolve => { release = resolve })
  held = 0
  await page.route(url => url.href.includes(part), async route => {
    held++
    await released
    await route.continue()
  })
}

/** Gives how many there were. */
export const releaseRequests: BrowserCommand = async ({ page }) => {
  release?.()
  await page.unrouteAll({ behavior: 'wait' })
  return held
}
