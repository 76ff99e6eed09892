import { describe, expect, it } from 'vitest'
import { sqlString } from '../../scripts/duckdb.ts'
import { cellAt } from '../support/pages.ts'
import { duckRows, TRIPS, viewerSite } from './site.ts'

const site = viewerSite()
const count = async where => Number((await duckRows(`SELECT count(*) FROM (${TRIPS}) WHERE ${where}`))[0][0]).toLocaleString('en')

it('gives rows, matches, the selection and bytes read in its status line', async () => {
  const page = await site.openTrips()
  await page.addFilter('fare', '>', '99.5')
  await page.expectStatus(`${await count('fare > 99.5')} matched\n`)
  await cellAt(page, 1, -1).click()
  await cellAt(page, 3, -1).click({ modifiers: ['Shift'] })
  await page.expectStatus(/^20,000 rows\n80 matched\n3 selected\n6 columns\n[\d.]+ kB of [\d.]+ kB read$/)
})

it('finds text in all rows, and searches the column names', async () => {
  const page = await site.openTrips({ viewport: { width: 600, height: 700 } })
  await page.button('Find').click()
  await page.keyboard.type(String(9007199254740992n + 19_000n))
  await page.getByText('Row 19001, id').waitFor()
  await page.button('Columns').click()
  await page.getByRole('searchbox', { name: 'Search columns' }).fill('AID')
  expect(await page.getByRole('dialog').getByRole('listitem').allTextContents()).toEqual(['paid boolean'])
  await page.keyboard.press('Enter')
  await expect.poll(() => page.evaluate('document.activeElement.ariaColIndex')).toBe('7')
})

describe('filters', () => {
  it.each([
    ['id', 'is', ['9007199254740993'], 'id = 9007199254740993'],
    ['city', 'contains', ['O'], 'city ILIKE \'%o%\''],
    ['fare', 'between', ['10', '10.30'], 'fare BETWEEN 10 AND 10.3'],
    ['at', '<', ['2024-01-02T00:00:00.000025'], '"at" < \'2024-01-02T00:00:00.000025\''],
    ['stars', 'is null', [], 'stars IS NULL'],
    ['paid', 'is', [], 'paid'],
  ])('on %s (%s) keep the rows that DuckDB keeps, until their chip is removed', async (column, condition, values, where) => {
    const page = await site.openTrips()
    await page.addFilter(column, condition, ...values)
    await page.expectStatus(`\n${await count(where)} matched\n`)
    await page.getByRole('button', { name: `Remove ${column}` }).click()
    await page.expectStatus(/^20,000 rows\n6 columns/)
  })

  it('stop with an error when their column turns into text', async () => {
    site.write('late.csv', `v\n${'5\n200\n'.repeat(300_000)}n/a\n`)
    const view = { version: 1, filters: [{ column: 'v', op: '>', values: ['100'] }] }
    const page = await site.open(`?url=/data/late.csv#view=${encodeURIComponent(JSON.stringify(view))}`)
    expect(await page.getByRole('alert').textContent()).toBe('The column "v" holds text, so the filter > 100 does not suit it.')
  })

  it('refuse a value that does not suit the column, and can be changed from their chip', async () => {
    const page = await site.openTrips()
    await page.addFilter('stars', 'is', 'five')
    expect(await page.getByRole('alert').textContent()).toContain('needs a number')
    for (const stars of ['5', '2']) {
      await page.getByRole('textbox', { name: 'Value' }).fill(stars)
      await page.keyboard.press('Enter')
      await page.expectColumn(4, 2).toEqual([stars, stars])
      await page.button(`stars is ${stars}`).click()
    }
  })
})

describe('profiles', () => {
  it('give nulls, range and top values', async () => {
    const page = await site.openTrips()
    await expect.poll(() => page.header(4).innerText()).toBe('stars\n1\n5\nint32\n25% null')
    expect(await page.header(4).locator('.histogram button').count()).toBe(5)
    expect(await page.header(1).getByRole('button').first().getAttribute('aria-label')).toBe('Lyon 40%: 8,000 rows')
  })

  const bars = [[0, 0], [0, 7], [1, 1], [2, 3], [2, 19], [3, 5], [4, 2], [4, 5], [5, 0]]
  it.each(bars)('in column %d, bar %d filters to just the rows that it counts', async (position, index) => {
    const page = await site.openTrips()
    const bar = page.header(position).getByRole('group').getByRole('button').nth(index)
    const [, rows] = / ([\d,]+) rows$/.exec(await bar.getAttribute('aria-label'))
    await bar.click()
    await page.expectStatus(`\n${rows} matched\n`)
    expect(await page.header(position).getAttribute('aria-sort')).toBe('none')
  })

  it('of a large remote file wait to be asked for', async () => {
    await site.copy('SELECT i % 3 AS n, md5(i::TEXT) AS text FROM range(700000) t(i)', 'large.parquet')
    const page = await site.open(`?url=${site.dataUrl('large.parquet')}`)
    await page.expectColumn(0, 2).toEqual(['0', '1'])
    await page.waitForTimeout(1000)
    await page.expectStatus(/ kB of 2\d(\.\d)? MB read/)
    await page.button('Profiles').click()
    await page.button('2: 233,333 rows').waitFor()
  })
})

describe('the side panel', () => {
  it('shows the active cell in full: text, a tree, hex, and pictures', async () => {
    const maker = await site.open()
    const pictures = await maker.evaluate(() => ['png', 'jpeg', 'webp'].map(format =>
      Object.assign(document.createElement('canvas'), { width: 3, height: 2 }).toDataURL(`image/${format}`).split(',')[1]))
    pictures.push('R0lGODlhAwABAIAAAAAAAP///yH5BAAAAAAALAAAAAADAAEAAAIChAsAOw==')
    const path = await site.copy(`SELECT repeat('<b>é</b> ', 3000) AS text, {a: [1.50, 2.25]} AS nested, '\\x00AB\\xFF'::BLOB AS bytes,
      {bytes: from_base64(unnest([${pictures.map(sqlString)}]))} AS image`, 'cells.parquet')
    const page = await site.open()
    await page.pick(path)
    const panel = page.getByRole('region', { name: 'Cell' })
    await expect.poll(() => page.column(2)).toContain('004142ff')
    await cellAt(page, 0, 0).dblclick()
    await panel.getByRole('button', { name: /Show more/ }).click()
    expect(await panel.locator('.text').textContent()).toBe('<b>é</b> '.repeat(3000))
    await cellAt(page, 0, 1).click()
    await expect.poll(() => panel.locator('.leaf').allTextContents()).toEqual(['01.50', '12.25'])
    await page.keyboard.press('ArrowRight')
    await expect.poll(() => panel.locator('pre').textContent()).toMatch(/^000000 {2}00 41 42 ff +\.AB\.$/)
    for (const format of ['png', 'jpeg', 'webp', 'gif']) {
      await page.keyboard.press(format === 'png' ? 'ArrowRight' : 'ArrowDown')
      await panel.getByText(`image/${format}`).waitFor()
      await expect.poll(() => panel.getByRole('img').evaluate(image => image.naturalWidth)).toBe(3)
    }
  })

  it('shows a Parquet file\'s schema, storage, row groups and metadata', async () => {
    const page = await site.openTrips()
    await page.button('File').click()
    const panel = page.getByRole('region', { name: 'File' })
    for (const name of ['fare', 'owner']) await panel.locator('summary', { hasText: name }).click()
    await expect.poll(() => panel.locator('details dl').innerText()).toMatch(/^Stored as\s+OPTIONAL INT32 DECIMAL\(9, 2\)\s+Codec\s+SNAPPY\s+Encodings\s+[A-Z]/)
    expect(await panel.locator('details dl').innerText()).toMatch(/Size\s+[\d.]+ kB.*\s+Nulls\s+0\s+Least\s+0.00\s+Greatest\s+99.90$/)
    const groups = await duckRows(`SELECT row_group_num_rows FROM parquet_metadata(${sqlString(site.path('trips.parquet'))}) WHERE column_id = 0`)
    expect(await panel.locator('td:nth-child(3)').allTextContents()).toEqual(groups.map(([rows]) => Number(rows).toLocaleString('en')))
    expect(await panel.innerText()).toContain('<b>fleet</b>')
  })
})

describe('an export', () => {
  async function download(page, ...choices) {
    await page.button('Export').click()
    for (const choice of choices) await page.getByRole('dialog').getByLabel(choice).click()
    const [file] = await Promise.all([page.waitForEvent('download'), page.button('Download').click()])
    await file.saveAs(site.path(`saved/${file.suggestedFilename()}`))
    return sqlString(site.path(`saved/${file.suggestedFilename()}`))
  }

  it.each([['Parquet'], ['JSON Lines'], ['CSV', 'Keep spreadsheets']])('as %s reads back in DuckDB equal to the view', async (...choices) => {
    const page = await site.openTrips()
    await page.addFilter('stars', '≥', '4')
    await page.sortBy(2)
    await page.button('Columns').click()
    await page.getByLabel('Show paid').click()
    await page.keyboard.press('Escape')
    const file = await download(page, ...choices)
    const view = `SELECT * EXCLUDE paid FROM (${TRIPS}) WHERE stars >= 4 ORDER BY fare, id`
    const typed = choices[0] === 'Parquet' ? '*' : '* REPLACE (fare::DECIMAL(9, 2) AS fare, "at"::TIMESTAMP AS "at", stars::INT AS stars)'
    for (const ask of ['', 'DESCRIBE']) expect(await duckRows(`${ask} SELECT ${typed} FROM ${file}`)).toEqual(await duckRows(`${ask} ${view}`))
  })

  it('of the selection has its records after a sort, with formulas escaped', async () => {
    const page = await site.openTrips()
    for (const row of [1, 4]) await cellAt(page, row, -1).click()
    await page.sortBy(1)
    await page.expectColumn(1, 1).toEqual(['=1+1'])
    await page.expectStatus(/2 selected/)
    expect(await duckRows(`SELECT id, city FROM ${await download(page)}`)).toEqual([['9007199254740996', '\'=1+1'], ['9007199254740993', 'Oslo']])
  })

  it('shows its progress, and can be cancelled', async () => {
    const page = await site.open('?url=sample.parquet')
    const downloads = []
    page.on('download', file => downloads.push(file))
    await page.button('Export').click()
    await page.button('Download').click()
    const progress = page.getByRole('progressbar', { name: 'Exporting sample.csv…' })
    await expect.poll(() => progress.evaluate(bar => bar.value)).toBeGreaterThan(0)
    await page.button('Cancel').click()
    await progress.waitFor({ state: 'detached' })
    expect([downloads, await page.getByRole('alert').count()]).toEqual([[], 0])
  })
})
