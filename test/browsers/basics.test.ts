import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { build } from 'vite'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { fileServer } from '../../scripts/fileServer.ts'
import { fromSource } from '../../scripts/fromSource.ts'
import { fromRoot } from '../../scripts/paths.ts'
import { duckFile } from '../support/files.ts'
import { LAUNCHERS, PLAIN_HOST } from './launch.ts'

const folder = mkdtempSync(join(tmpdir(), 'hightable-browsers-'))
let server

beforeAll(async () => {
  await build({ ...fromSource(), configFile: false, logLevel: 'error', root: fromRoot('test/browsers/page'), build: { outDir: folder } })
  cpSync(await duckFile('SELECT 9007199254740992 + i AS id FROM range(300000) t(i)', 'COMPRESSION zstd'), join(folder, 'ids.parquet'))
  server = await fileServer([folder], (request, response) => {
    if (request.url.includes('rows=')) response.setHeader('content-security-policy', 'script-src \'self\'; style-src \'self\'')
  })
})

afterAll(async () => {
  await server.close()
  rmSync(folder, { recursive: true })
})

describe.each([['Firefox', 1], ['Firefox', 0.9], ['Firefox', 2], ['Chromium', 0.9], ['Chromium', 2]])('%s at zoom %d, on plain http', (name, zoom) => {
  let browser
  beforeAll(async () => {
    browser = await LAUNCHERS[name](zoom)
  })
  afterAll(() => browser?.close())

  async function open(query) {
    const page = await browser.newPage()
    const problems = []
    page.on('pageerror', error => problems.push(error.message))
    page.on('console', message => ['error', 'warn'].includes(message.type()) && problems.push(message.text()))
    onTestFinished(async () => {
      await page.close()
      expect(problems).toEqual([])
    })
    await page.goto(`${server.url.replace('127.0.0.1', PLAIN_HOST)}?${query}`)
    await page.waitForFunction('window.table?.()?.loadingCells() === 0')
    expect(await page.evaluate('[isSecureContext, Math.round(devicePixelRatio * 10) / 10]')).toEqual([false, zoom])
    return Object.assign(page, {
      /** Polls an expression of the page. */
      sees: expression => expect.poll(() => page.evaluate(expression)),
      async keys(...chords) {
        for (const held of chords.map(chord => chord.split('+'))) {
          for (const key of held) await page.keyboard.down(key)
          for (const key of held.reverse()) await page.keyboard.up(key)
        }
      },
    })
  }

  async function expectLastRowWhole(page, numRows) {
    await page.sees('table().texts(-1).at(-1)').toBe(String(numRows))
    await page.sees('Math.abs(table().shownRows().at(-1).box.bottom - table().body().bottom)').toBeLessThan(1.5)
  }

  describe.each([1e6, 1e8, 1e9])('%d rows', numRows => {
    it('the thumb reaches the last row, whole', async () => {
      const page = await open(`rows=${numRows}`)
      const x = await page.evaluate('(table().body().right + 460) / 2')
      await page.mouse.move(x, name === 'Firefox' ? 8 : 22)
      await page.mouse.down()
      for (const y of [100, 200, 299]) await page.mouse.move(x, y).then(() => delay(100))
      await page.mouse.up()
      await expectLastRowWhole(page, numRows)
    })

    it('Ctrl+End does too', async () => {
      const page = await open(`rows=${numRows}`)
      await page.keys('Control+End')
      await expectLastRowWhole(page, numRows)
      await page.sees('document.activeElement.textContent').toBe(`r${numRows - 1} c29`)
      await page.sees('table().showsWhole(document.activeElement)').toBe(true)
    })

    it('steady wheeling shows every row in turn, also across a rest', async () => {
      const page = await open(`rows=${numRows}`)
      await page.evaluate('table().scrollTo(0.6)')
      await page.mouse.move(200, 150)
      const shown = () => page.evaluate('table().shownRows().map(({ row }) => row)')
      let before = await shown()
      for (const rest of [0, 0, 0, 300, 0, 0]) {
        await delay(rest)
        await page.mouse.wheel({ deltaY: 100 })
        await page.sees('table().shownRows()[0].row').not.toBe(before[0])
        const rows = await shown()
        expect(before.slice(1)).toContain(rows[0])
        before = rows
      }
    })
  })

  it('the keys move focus, and bring it back after a wheel far away', async () => {
    const page = await open('rows=100000000')
    await page.keys('ArrowRight', 'ArrowDown', 'PageDown', 'PageUp', 'ArrowDown')
    await page.sees('document.activeElement.textContent').toBe('r2 c1')
    await page.evaluate('table().scrollTo(0.5)')
    await page.keys('ArrowDown')
    await page.sees('[document.activeElement.textContent, table().showsWhole(document.activeElement)]').toEqual(['r3 c1', true])
    await page.keys('Tab')
    await page.sees('document.activeElement.tagName').toBe('TEXTAREA')
  })

  it('a range is copied at once, and rows that are not loaded by a button', async () => {
    const page = await open('rows=500')
    async function paste() {
      await page.focus('textarea')
      await page.keys('Control+a', 'Control+v')
    }
    await page.keys('Shift+ArrowRight', 'Shift+ArrowDown', 'Control+c')
    await paste()
    await page.sees('document.activeElement.value').toBe('r0 c0\tr0 c1\nr1 c0\tr1 c1')
    await page.keys('Shift+Tab', 'Control+Shift+ArrowDown', 'Control+c')
    await (await page.waitForSelector('[role=status] button:not(:last-child)')).click()
    await paste()
    await page.sees('document.activeElement.value.split("\\n").slice(250, 251)').toEqual(['r250 c0\tr250 c1'])
  })

  it('a Parquet file is decoded in a worker', async () => {
    const page = await open('file=ids.parquet')
    await page.keys('Control+End')
    await page.sees('document.activeElement.textContent').toBe(String(9007199254740992n + 299_999n))
  })
})
