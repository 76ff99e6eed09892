import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { cellAt } from '../support/pages.ts'
import { duckRows, TRIPS, viewerSite } from './site.ts'

const site = viewerSite()
const ask = async (terms, rest = '') => (await duckRows(`SELECT ${terms} FROM (${TRIPS}) ${rest}`)).map(row => row.map(String))

/** The texts of a table's drawn rows. */
const rowsOf = grid => grid.locator('[role=row]:has([role=gridcell])').evaluateAll(rows =>
  rows.sort((a, b) => a.ariaRowIndex - b.ariaRowIndex).map(row => [...row.querySelectorAll('[role=gridcell]')].map(cell => cell.textContent)))

it('pivots the filtered rows with totals, shows the rows behind a number, exports, and opens as SQL', async () => {
  const page = await site.openTrips({ viewport: { width: 1440, height: 900 } })
  await page.addFilter('fare', '>', '10')
  await page.button('Summarize').click()
  const panel = page.getByRole('region', { name: 'Summarize' })
  await panel.getByLabel('Add to Rows').selectOption({ label: 'city' })
  await panel.getByLabel('Add to Columns').selectOption({ label: 'paid' })
  await panel.getByLabel('Add to Values').selectOption({ label: 'fare' })
  await panel.getByLabel('Aggregate of fare').selectOption('median')
  const terms = ['NOT paid', 'paid', 'true'].map(where => `count(*) FILTER (${where}), round(median(fare::DOUBLE) FILTER (${where}), 6)`)
  const expected = await ask(`coalesce(city, 'Total'), ${terms}`, 'WHERE fare > 10 GROUP BY ROLLUP (city) ORDER BY city')
  const rounded = rows => rows.map(row => row.slice(0, 7).map((text, at) => at > 0 ? String(Number(Number(text).toFixed(6))) : text))
  const summary = panel.getByRole('grid', { name: 'Summary' })
  await expect.poll(() => rowsOf(summary).then(rounded)).toEqual(rounded(expected))
  for (const heading of ['false', 'true', 'Total']) await summary.getByRole('columnheader', { name: heading, exact: true }).waitFor()
  expect(await page.violations()).toEqual([])

  await site.saved(page, () => page.button('Export CSV').click())
  const [header, ...lines] = readFileSync(site.path('saved/trips-summary.csv'), 'utf8').trim().split(/\r?\n/).map(line => line.split(','))
  expect(header.slice(0, 3)).toEqual(['city', 'false: count', 'false: median of fare'])
  expect(rounded(lines).slice(1)).toEqual(rounded(expected).slice(1))

  await summary.locator('[role=row]', { hasText: 'Oslo' }).getByRole('button').nth(2).click()
  await panel.getByText(`${Number(expected[3][3]).toLocaleString('en')} rows · city: Oslo · paid: true`).waitFor()
  const [[firstId]] = await ask('min(id)', 'WHERE fare > 10 AND paid AND city = \'Oslo\'')
  await expect.poll(async () => (await rowsOf(panel.getByRole('grid')))[0]?.[0]).toBe(firstId)
  await page.button('Back to the summary').click()

  await page.button('Open as SQL').click()
  await page.locator('.cm-content', { hasText: 'FILTER' }).waitFor()
  await page.button('Run').click()
  await expect.poll(() => rowsOf(page.getByRole('grid')).then(rows => rounded(rows).map(row => row.slice(1)))).toEqual(rounded(expected).map(row => row.slice(1)))
})

it('has buckets and bins, fits a phone, and refuses a pivot by too many values', async () => {
  const page = await site.openTrips({ viewport: { width: 390, height: 800 } })
  await page.button('Summarize').click()
  const summary = page.getByRole('grid', { name: 'Summary' })
  await page.getByLabel('Add to Rows').selectOption({ label: 'at' })
  await page.getByLabel('Bucket of at').selectOption('year')
  await expect.poll(() => rowsOf(summary)).toEqual([...await ask('date_trunc(\'year\', "at")::DATE, count(*)', 'GROUP BY 1 ORDER BY 1'), ['Total', '20000']])
  await page.getByLabel('Add to Columns').selectOption({ label: 'id' })
  expect(await page.getByRole('alert').textContent()).toMatch(/pivot/i)
  await page.getByLabel('Bin width of id').fill('1e17')
  await page.keyboard.press('Enter')
  await summary.getByRole('columnheader', { name: '0', exact: true }).waitFor()
  expect([await page.violations(), await page.evaluate('document.documentElement.scrollWidth')]).toEqual([[], 390])
})

it('gives the count, sum and mean of a range, exactly, also of rows that are not loaded', async () => {
  const page = await site.openTrips()
  await page.sortBy(2)
  await page.expectColumn(2, 1).toEqual(['0.00'])
  await cellAt(page, 1, 0).click()
  await page.keyboard.press('Control+Shift+ArrowDown')
  await page.expectStatus(`Count 19,999\nSum ${(await ask('sum(id) - 9007199254740992'))[0][0]}\nMean 9007199254750992\n`)
  for (let presses = 0; presses < 2; presses++) await page.keyboard.press('Shift+ArrowRight')
  await page.expectStatus(`Count 59,997\nSum ${(await ask('sum(id) - 9007199254740992 + sum(fare)'))[0][0]}\n`)
  await page.keyboard.press('Escape')
  await page.expectStatus(/^(?![^]*Sum)/)
})

it('shows a profile\'s mean, quartiles and distinct count, and all its values', async () => {
  const page = await site.openTrips()
  await page.button('decimal(9, 2), profile of fare').click()
  const panel = page.getByRole('region', { name: 'Profile' })
  await expect.poll(() => panel.locator('dd').allTextContents()).toEqual(['20,000', '0', '1,000', '49.95', '0.00', '24.975', '49.95', '74.925', '99.90'])
  await expect.poll(() => panel.getByRole('grid').getAttribute('aria-rowcount')).toBe('1001')
  await page.button('string, profile of city').click()
  await expect.poll(() => rowsOf(panel.getByRole('grid'))).toEqual([['Lyon', '8000'], ['=1+1', '4000'], ['Graz', '4000'], ['Oslo', '4000']])
  expect(await page.violations()).toEqual([])
})

it('groups from the column menu, keeps that in the link, and keeps ticks on their records', async () => {
  const page = await site.openTrips()
  const exported = async () => (await duckRows(`SELECT id - 9007199254740992 FROM ${await site.download(page)}`)).flat().map(Number)
  const groups = () => page.getByRole('treegrid').locator('[role=row][aria-expanded]')
  async function pick(item) {
    await page.header(1).hover()
    await page.button('Options for city').click()
    await page.getByRole('menuitem', { name: item }).click()
  }

  for (const row of [1, 3]) await cellAt(page, row, -1).click()
  await pick(/^Group by/)
  await expect.poll(() => groups().count()).toBe(4)
  await page.expectStatus(/\n2 selected/)
  expect(await exported()).toEqual([3, 1])
  await groups().filter({ hasText: '=1+1' }).getByText('=1+1').first().click()
  await cellAt(page, 1, -1).click()
  await page.addFilter('city', 'is not', 'Graz')
  await page.expectStatus(/16,000 matched\n2 selected\n1 more ticked/)
  expect(await exported()).toEqual([4, 1])

  const other = await site.open(page.url())
  await expect.poll(() => other.locator('[role=row][aria-expanded]').count()).toBe(3)
  await pick(/^(Ungroup|Stop grouping)/)
  await page.button('Remove city is not Graz').click()
  await page.expectStatus(/^20,000 rows\n3 selected/)
  expect(await exported()).toEqual([1, 3, 4])
  expect(page.url()).not.toContain('#')
})
