import { describe, expect, it } from 'vitest'
import { cellAt } from '../support/pages.ts'
import { duckRows, TRIPS, viewerSite } from './site.ts'

const site = viewerSite()

async function tick(page, ...rows) {
  for (const row of rows) await cellAt(page, row, -1).click()
}

/** The ticks on screen, the status line and an export all give these records, by their place in the file. */
async function expectTicked(page, records) {
  const ids = records.map(record => String(9007199254740992n + BigInt(record)))
  const ticked = page.locator('[role=row][aria-selected=true] > [role=gridcell][aria-colindex="2"]:visible')
  await expect.poll(async () => (await ticked.allTextContents()).sort()).toEqual([...ids].sort())
  await page.expectStatus(ids.length > 0 ? `\n${ids.length} selected` : /^(?![^]*selected)/)
  if (ids.length > 0) expect((await duckRows(`SELECT id::TEXT FROM ${await site.download(page)}`)).flat()).toEqual(ids)
}

it('keeps the same records ticked as a filter comes and goes', async () => {
  const page = await site.openTrips()
  await tick(page, 0, 1, 2)
  await page.addFilter('city', 'is', 'Lyon')
  await expectTicked(page, [0, 2])
  await page.expectStatus(/1 more ticked outside the filters/)
  await page.button('Remove city is Lyon').click()
  await expectTicked(page, [0, 1, 2])

  await page.header(1).getByRole('button', { name: /^Graz/ }).click()
  await expectTicked(page, [])
  await tick(page, 1)
  await expectTicked(page, [8])
  await page.goBack()
  await expectTicked(page, [0, 1, 2, 8])
})

it('keeps them through a sort, a tab, and a step that changes order and filters at once', async () => {
  const page = await site.openTrips()
  await tick(page, 1, 4, 9)
  await page.addFilter('fare', '<', '40')
  await page.sortBy(1)
  await page.expectColumn(1, 1).toEqual(['=1+1'])
  await page.expectStatus(/3 selected/)
  await page.addFilter('id', '<', '9007199254741002')
  await expectTicked(page, [4, 9, 1])
  await page.pick(site.write('other.csv', 'id\n1\n2\n'))
  await page.expectColumn(0).toEqual(['1', '2'])
  await expectTicked(page, [])
  await page.goBack()
  await expectTicked(page, [4, 9, 1])
  await page.evaluate('history.go(-3)')
  await expectTicked(page, [1, 4, 9])
})

it.each([
  ['Built in', 'SELECT id, city FROM trips WHERE stars > 0'],
  ['Built in', 'SELECT id, upper(city) AS city FROM trips WHERE stars > 0'],
  ['DuckDB', 'SELECT id, city FROM trips WHERE stars > 0 ORDER BY id'],
])('keeps those of a result until the next query (%s: %s)', async (engine, query) => {
  const page = await site.openTrips()
  await page.button('SQL').click()
  await page.getByRole('combobox', { name: 'Engine' }).selectOption(engine)
  await page.runSql(query)
  await expect.poll(() => page.column(0), { timeout: 90_000 }).toContain('9007199254740993')
  await tick(page, 0, 1, 3)
  await page.addFilter('city', 'contains', 'lyon')
  await expectTicked(page, [2, 5])
  await page.goBack()
  await expectTicked(page, [1, 2, 5])
  await page.runSql('SELECT id FROM trips')
  await page.expectColumn(0, 1).toEqual(['9007199254740992'])
  await expectTicked(page, [])
})

it('keeps all the matches of a filter ticked, and no others, once it is removed', async () => {
  const page = await site.openTrips()
  await page.addFilter('city', 'is', 'Oslo')
  await page.expectStatus(/4,000 matched\n/)
  await cellAt(page, 0, 0).click()
  await page.keyboard.press('Control+a')
  await page.expectStatus(/4,000 selected\n/)
  await page.button('Remove city is Oslo').click()
  await page.expectStatus(/^20,000 rows\n4,000 selected\n/)
  expect(await duckRows(`SELECT id FROM ${await site.download(page)}`)).toEqual(await duckRows(`SELECT id FROM (${TRIPS}) WHERE city = 'Oslo'`))
})

describe('select all in a table that still grows', () => {
  async function openSelected() {
    await site.copy('SELECT i AS n, repeat(\'x\', 200) AS text FROM range(100000) t(i)', 'long.csv')
    const page = await site.open(`?url=${site.dataUrl('long.csv')}`)
    await cellAt(page, 0, 0).click()
    await page.keyboard.press('Control+a')
    await tick(page, 1)
    await page.expectStatus(/rows so far\n[\d,]+ selected so far/)
    return page
  }

  it('counts "so far", and is exported to its end', async () => {
    const page = await openSelected()
    expect(await duckRows(`SELECT count(*)::INT, count_if(n = 1)::INT FROM ${await site.download(page)}`)).toEqual([[99_999, 0]])
    await page.expectStatus(/^100,000 rows\n99,999 selected\n/)
  })

  it('follows a tab and a filter with the rows that were yet to be read', async () => {
    const page = await openSelected()
    await page.button('SQL').click()
    await page.goBack()
    await page.expectStatus(/selected so far/)
    await page.addFilter('n', '≥', '99990')
    await page.expectStatus(/10 selected\n99,989 more ticked/)
  })
})

it('never exports all rows for a selection that went while the form was open', async () => {
  const page = await site.openTrips()
  await page.addFilter('city', 'is', 'Oslo')
  await page.goBack()
  await tick(page, 0)
  await page.button('Export').click()
  await page.getByLabel('1 selected row').waitFor()
  await page.goForward()
  await page.getByText('No row is selected').waitFor()
  expect(await page.button('Download').isDisabled()).toBe(true)
})

it('says so when there are too many ticks to keep', async () => {
  await site.copy('SELECT i::INT AS n FROM range(1000001) t(i)', 'many.parquet')
  const page = await site.open(`?url=${site.dataUrl('many.parquet')}`)
  await cellAt(page, 0, 0).click()
  await page.keyboard.press('Control+a')
  await page.expectStatus(/1,000,001 selected/)
  await page.addFilter('n', '<', '5')
  expect(await page.getByRole('alert').textContent()).toMatch(/The selection was cleared.*1,000,000/)
  await page.goBack()
  await expectTicked(page, [])
})
