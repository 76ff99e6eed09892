import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { build } from 'vite'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { fileServer } from '../../scripts/fileServer.ts'
import { fromSource } from '../../scripts/fromSource.ts'
import { fromRoot } from '../../scripts/paths.ts'
import { LAUNCHERS, PLAIN_HOST } from './launch.ts'

const folder = mkdtempSync(join(tmpdir(), 'hightable-heights-'))
let server

beforeAll(async () => {
  await build({ ...fromSource(), configFile: false, logLevel: 'error', root: fromRoot('test/browsers/heightsPage'), build: { outDir: folder } })
  server = await fileServer([folder], (_, response) => response.setHeader('content-security-policy', 'script-src \'self\'; style-src \'self\''))
})

afterAll(async () => {
  await server.close()
  rmSync(folder, { recursive: true })
})

// The tests of a browser share its page, and each goes on from where the last ended.
describe.each([['Firefox', 1], ['Firefox', 0.9], ['Chromium', 0.9]])('a billion uneven rows in %s at zoom %d', (name, zoom) => {
  const problems = []
  let browser, page
  const sees = expression => expect.poll(() => page.evaluate(expression), { timeout: 8000 })

  async function keys(...chords) {
    for (const held of chords.map(chord => chord.split('+'))) {
      for (const key of held) await page.keyboard.down(key)
      for (const key of held.reverse()) await page.keyboard.up(key)
    }
  }

  beforeAll(async () => {
    browser = await LAUNCHERS[name](zoom)
    page = await browser.newPage()
    page.on('pageerror', error => problems.push(error.message))
    page.on('console', message => ['error', 'warn'].includes(message.type()) && problems.push(message.text()))
    await page.goto(server.url.replace('127.0.0.1', PLAIN_HOST))
  })
  afterAll(async () => {
    await browser?.close()
    expect(problems).toEqual([])
  })

  it('fit their lines and their pictures, under a heading', async () => {
    await sees('shown().slice(0, 3).map(({ height }) => Math.round(height))').toEqual([87, 69, 87])
    await sees('document.querySelector("img")?.naturalWidth').toBe(1)
    await sees('Math.round(document.querySelector("[aria-colspan]").getBoundingClientRect().width)').toBe(280)
  })

  it('open a panel by keys, and it is entered and left', async () => {
    await keys('ArrowDown', 'Alt+ArrowDown')
    await sees('Math.abs(shown()[1].height - (69 + 121))').toBeLessThan(1.5)
    await keys('Alt+ArrowDown', 'Tab')
    await sees('document.activeElement.textContent').toBe('Open 1')
    await keys('Escape', 'Escape')
    await sees('[document.activeElement.role, Math.round(shown()[1].height)]').toEqual(['rowheader', 69])
  })

  it('end with the last one, whole, by Ctrl+End and by the scroll bar', async () => {
    const gap = '[shown().at(-1).row, Math.abs(shown().at(-1).bottom - grid().clientHeight) < 1.5]'
    await keys('Control+End')
    await sees(gap).toEqual([1e9 - 1, true])
    await page.evaluate('grid().scrollTop = 0')
    await sees('shown()[0].row').toBe(0)
    await page.evaluate('grid().scrollTop = grid().scrollHeight')
    await sees(gap).toEqual([1e9 - 1, true])
  })

  it('move with the wheel, up into rows that were never measured and back', async () => {
    await page.evaluate('grid().scrollTop = 0.6 * grid().scrollHeight')
    await page.mouse.move(200, 200)
    for (const deltaY of [-70, -70, -70, -70, -70, -70, 70]) {
      // Past the rest, at which the table moves the scroller itself.
      await delay(400)
      const { row, top } = await page.evaluate(`shown().at(${deltaY < 0 ? 0 : -1})`)
      await page.evaluate('window.scrolled = 0')
      for (let notches = 0; notches < 2; notches++) await page.mouse.wheel({ deltaY })
      // How far one notch scrolls is the browser's choice.
      await sees('scrolled').not.toBe(0)
      await sees(`Math.abs(shown().find(({ row }) => row === ${row}).top + scrolled - ${top})`).toBeLessThan(1.5)
    }
  })

  it('show a match that lies past the last line', async () => {
    await keys('Control+Home', 'Control+f')
    await page.keyboard.type('line 6')
    await sees('(mark => mark && document.elementFromPoint(mark.getBoundingClientRect().x + 4, mark.getBoundingClientRect().y + 6) === mark)(document.querySelector(\'[tabindex="0"] mark\'))').toBe(true)
  })
})
