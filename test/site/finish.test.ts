import { expect, it } from 'vitest'
import { cellAt } from '../support/pages.ts'
import { viewerSite } from './site.ts'

const site = viewerSite()

it.each([['light', 1280], ['dark', 390]])('in %s at %d px, no state has an axe violation or overflows', async (colorScheme, width) => {
  const page = await site.open('', { colorScheme, viewport: { width, height: 760 } })
  async function check(state) {
    const overflow = await page.evaluate(() => [document.documentElement.scrollWidth - innerWidth, document.documentElement.scrollHeight - innerHeight])
    expect([state, await page.violations(), overflow]).toEqual([state, [], [0, 0]])
  }

  await check('start')
  await page.pick([site.path('trips.parquet'), site.write('broken', '<html></html>')])
  await page.addFilter('fare', '>', '5')
  await page.header(1).getByRole('button', { name: /^Lyon/ }).waitFor()
  await cellAt(page, 1, -1).click()
  await cellAt(page, 1, 2).dblclick()
  await check('cell')
  for (const tool of ['File', 'Filter', 'Go to row', 'Columns', 'Export', 'Summarize']) {
    await page.button(tool).click()
    await check(tool)
    await page.keyboard.press('Escape')
  }
  await page.button('SQL').click()
  await page.runSql('SELECT * FROM trips LIMIT 5')
  await page.expectColumn(1, 1).toEqual(['Lyon'])
  await check('SQL')
})

it('has an automatic, a light and a dark theme, and remembers the choice', async () => {
  const page = await site.openTrips({ colorScheme: 'dark' })
  const background = () => page.locator('.hightable').evaluate(table => getComputedStyle(table).backgroundColor)
  expect(await background()).toBe('rgb(18, 18, 18)')
  await page.button('Theme: automatic').click()
  await page.reload()
  expect(await background()).toBe('rgb(255, 255, 255)')
  await page.emulateMedia({ colorScheme: 'light' })
  await page.button('Theme: light').click()
  await page.expectColumn(1, 1).toEqual(['Lyon'])
  expect([await background(), await page.violations()]).toEqual(['rgb(18, 18, 18)', []])
})

it('has room in a profile for a range of dates, and for a decimal\'s type beside its nulls', async () => {
  await site.copy(`SELECT DATE '2020-01-01' + i::INT AS day, i::DECIMAL(12, 2) AS fare, nullif(i % 4, 0)::DECIMAL(18, 4) AS tip FROM range(999) t(i)`, 'narrow.parquet')
  const page = await site.open(`?url=${site.dataUrl('narrow.parquet')}`, { viewport: { width: 500, height: 600 } })
  await expect.poll(() => page.locator('.facts').count()).toBe(6)
  expect(await page.locator('.facts > *').evaluateAll(facts => facts.filter(fact => fact.scrollWidth > fact.clientWidth).map(fact => fact.textContent))).toEqual([])
})

it('can be used by keyboard alone', async () => {
  const page = await site.open()
  const { keyboard } = page
  async function tabTo(locator, key = 'Tab') {
    for (let presses = 0; !await locator.evaluate(element => element.matches(':focus-within')); presses++) {
      expect(presses).toBeLessThan(25)
      await keyboard.press(key)
    }
  }

  await tabTo(page.getByLabel('URL of a file'))
  await keyboard.type(`${new URL(site.dataUrl('trips.parquet'), site.url)}\n`)
  await page.header(1).getByRole('button', { name: /^Lyon/ }).waitFor()
  for (const key of ['ArrowUp', 'ArrowRight', 'Enter', 'Enter']) await keyboard.press(key)
  await page.expectStatus(/8,000 matched/)
  for (const key of ['Escape', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'f']) await keyboard.press(key)
  await page.getByRole('checkbox', { name: '3 3,000' }).waitFor()
  await tabTo(page.getByRole('searchbox'))
  for (const key of ['ArrowDown', 'ArrowDown', 'Space', 'Enter']) await keyboard.press(key)
  await page.expectStatus(/3,000 matched/)
  await tabTo(page.button('Export'), 'Shift+Tab')
  await keyboard.press('Enter')
  await tabTo(page.button('Download'))
  const [file] = await Promise.all([page.waitForEvent('download'), keyboard.press('Enter')])
  expect(file.suggestedFilename()).toBe('trips.csv')
  await tabTo(page.button('SQL'), 'Shift+Tab')
  await keyboard.press('Enter')
  await tabTo(page.locator('.cm-content'))
  await keyboard.press('Control+Enter')
  await page.expectColumn(1, 2).toEqual(['Lyon', 'Oslo'])
})
