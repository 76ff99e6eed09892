import { expect, it } from 'vitest'
import { viewerSite } from './site.ts'

const site = viewerSite()
const CLIPBOARD = { permissions: ['clipboard-read', 'clipboard-write'] }

/** The lines of the export that the viewer offers first, without the header. */
async function exportedLines(page) {
  await page.button('Export').click()
  expect(await page.getByRole('radio', { name: /selected/i }).isChecked()).toBe(true)
  const [file] = await Promise.all([page.waitForEvent('download'), page.button('Download').click()])
  return Buffer.concat(await (await file.createReadStream()).toArray()).toString().trim().split('\n').slice(1)
}

it('exports every match of a filter after select all', async () => {
  await site.copy('SELECT i AS id, i % 50 AS kind FROM range(1000000) t(i)', 'kinds.parquet', '(ROW_GROUP_SIZE 20000)')
  const page = await site.open(`?url=${site.dataUrl('kinds.parquet')}`)
  await page.addFilter('kind', 'is', '7')
  await page.expectColumn(0, 2).toEqual(['7', '57'])
  await page.getByRole('checkbox', { name: 'Select all rows' }).click()
  const lines = await exportedLines(page)
  expect([lines.length, lines.at(-1)]).toEqual([20_000, '999957,7'])
})

it('copies and exports every group after Ctrl+A', async () => {
  const page = await site.openTrips(CLIPBOARD)
  await page.button('SQL').click()
  await page.runSql('SELECT id % 510 AS bucket, count(*) AS n FROM trips GROUP BY id % 510')
  await page.expectColumn(1, 1).toEqual(['40'])
  await page.locator('[role=gridcell]:visible').first().click()
  for (const chord of ['Control+a', 'Control+c']) await page.keyboard.press(chord)
  await expect.poll(async () => (await page.evaluate(() => navigator.clipboard.readText())).split('\n').length).toBe(510)
  expect(await exportedLines(page)).toHaveLength(510)
})
