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
    ['paid', 'is', ['true'], 'paid'],
    ['city', 'does not contain', ['O'], 'city NOT ILIKE \'%o%\''],
  ])('on %s (%s) keep the rows that DuckDB keeps, also after a reload, until their chip is removed', async (column, condition, values, where) => {
    const page = await site.openTrips()
    await page.addFilter(column, condition, ...values)
    await page.expectStatus(`\n${await count(where)} matched\n`)
    await page.reload()
    await page.expectStatus(`\n${await count(where)} matched\n`)
    expect(decodeURIComponent(page.url())).toContain(`"version":${condition === 'does not contain' ? 2 : 1}`)
    await page.getByRole('button', { name: `Remove ${column}` }).click()
    await page.expectStatus(/^20,000 rows\n6 columns/)
  })

  it('keep ticked values through a reload, exactly, beside a filter of version 1', async () => {
    site.write('mixed.jsonl', ['5', '"5"', '9007199254740993', 'null', '"x"'].map((any, n) => `{"n":${n},"any":${any}}\n`).join(''))
    const view = { version: 1, filters: [{ column: 'n', op: '!=', values: ['9'] }] }
    const page = await site.open(`?url=/data/mixed.jsonl#view=${encodeURIComponent(JSON.stringify(view))}`)
    await page.button('Filter any').click()
    for (const name of ['5 1', '9007199254740993', 'null']) await page.getByRole('checkbox', { name }).last().click()
    await page.expectColumn(0).toEqual(['1', '2', '3'])
    await page.reload()
    await page.expectColumn(0).toEqual(['1', '2', '3'])
    await page.button('any is 5 or 9007199254740993 or is null').click()
    await expect.poll(() => page.getByRole('dialog').getByRole('checkbox', { checked: true }).count()).toBe(3)
    await page.button('Clear filter').click()
    expect(JSON.parse(new URLSearchParams(new URL(page.url()).hash.slice(1)).get('view'))).toEqual(view)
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
    expect(await page.getByRole('alert').textContent()).toContain('Could not read “five”')
    for (const stars of ['5', '2']) {
      await page.getByRole('textbox', { name: 'Value' }).fill(stars)
      await page.keyboard.press('Enter')
      await page.expectColumn(4, 2).toEqual([stars, stars])
      await page.button(`stars is ${stars}`).click()
    }
  })
})

describe('a date in a filter on a timestamp', () => {
  const MOMENTS = [
    '2024-01-14T23:59:59.999999999',
    '2024-01-15T00:00:00',
    '2024-01-15T12:00:00',
    '2024-01-15T23:59:59.999999999',
    '2024-01-16T00:00:00',
    '2024-01-31T23:59:59.999999999',
    '2024-02-01T00:00:00',
  ]
  const moments = `SELECT unnest(range(8))::INT AS n, unnest([${MOMENTS.map(sqlString)}, NULL]) AS text`
  const DAYS = [
    ['is', ['2024-01-15'], '123'],
    ['is not', ['2024-01-15'], '0456'],
    ['<', ['2024-01-15'], '0'],
    ['≤', ['2024-01-15'], '0123'],
    ['>', ['2024-01-15'], '456'],
    ['≥', ['2024-01-15'], '123456'],
    ['between', ['2024-01-15', '2024-01-31'], '12345'],
    ['between', ['2024-01-15T06:00:00', '2024-01-15'], '23'],
    ['between', ['2024-01-15', '2024-01-15'], '123'],
    ['is', ['2024-01-15T00:00:00'], '1'],
  ]
  const expectRows = (page, rows) => expect.poll(async () => (await page.column(0)).join('')).toBe(rows)
  const parquet = () => site.copy(`SELECT n, text::TIMESTAMP_NS AS nanos, (left(text, 26) || 'Z')::TIMESTAMPTZ AS utc FROM (${moments})`, 'moments.parquet')
  const linkWith = filter => `?url=/data/moments.parquet#view=${encodeURIComponent(JSON.stringify({ version: 1, filters: [filter] }))}`

  it.each([
    ['nanoseconds', 'nanos', parquet],
    ['UTC', 'utc', parquet],
    ['a CSV', 'text', () => site.copy(moments, 'moments.csv')],
    ['a query\'s result', 'later', parquet, 'Built in', 'SELECT n, nanos + INTERVAL 0 DAY AS later FROM moments'],
    ['DuckDB\'s result', 'nanos', parquet, 'DuckDB', 'FROM moments'],
  ])('means the whole day, in %s', async (_, column, file, engine, query) => {
    const page = await site.open('', { timezoneId: 'Pacific/Auckland' })
    await page.pick(await file())
    await expectRows(page, '01234567')
    if (engine) {
      await page.button('SQL').click()
      await page.getByRole('combobox', { name: 'Engine' }).selectOption(engine)
      await page.runSql(query)
      await expect.poll(() => page.column(0), { timeout: 90_000 }).toHaveLength(8)
    }
    for (const [condition, values, rows] of DAYS) {
      await page.addFilter(column, condition, ...values)
      await expectRows(page, rows)
      await page.getByRole('button', { name: `Remove ${column} ` }).click()
      await expectRows(page, '01234567')
    }
  })

  it.each([['is', '123'], ['is not', '0456']])('comes back as it was typed, from a link and in the control: %s', async (condition, rows) => {
    await parquet()
    const first = await site.open('?url=/data/moments.parquet')
    await first.addFilter('nanos', condition, '2024-01-15')
    const page = await site.open(first.url())
    await expectRows(page, rows)
    await page.button(`nanos ${condition} 2024-01-15`).click()
    expect(await page.getByRole('textbox', { name: 'Value' }).inputValue()).toBe('2024-01-15')
    await page.keyboard.press('Enter')
    expect(page.url()).toBe(first.url())
  })

  it.each([
    ['=', ['2024-01-15'], '1', 'is 2024-01-15T00:00:00'],
    ['!=', ['2024-01-15'], '023456', 'is not 2024-01-15T00:00:00'],
    ['<=', ['2024-01-15'], '01', '≤ 2024-01-15T00:00:00'],
    ['>', ['2024-01-15'], '23456', '> 2024-01-15T00:00:00'],
    ['between', ['2024-01-15', '2024-01-31'], '1234', '2024-01-15 to 2024-01-31T00:00:00'],
  ])('is its midnight in a link, whose chip says so: %s', async (op, values, rows, chip) => {
    await parquet()
    const page = await site.open(linkWith({ column: 'nanos', op, values }))
    await expectRows(page, rows)
    await page.button(`nanos ${chip}`).click()
    await page.button('Done').click()
    await page.button(`nanos ${chip}`).waitFor()
    await expectRows(page, rows)
  })
})

describe('profiles', () => {
  it('give nulls, range and top values', async () => {
    const page = await site.openTrips()
    await expect.poll(() => page.header(4).innerText()).toBe('stars\n1\n5\nint32\n25% null')
    expect(await page.header(4).locator('.histogram button').count()).toBe(5)
    expect(await page.header(1).getByRole('button').first().getAttribute('aria-label')).toBe('Lyon 40%: 8,000 rows')
  })

  const bars = [[0, 0], [0, 7], [1, 1], [2, 3], [2, 19], [3, 5], [4, 2], [4, 6], [5, 0]]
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

  it('gives the figures of a whole folder, whose parts differ', async () => {
    const parts = {
      'year=2023/a.parquet': 'SELECT i::INT AS n, 5 AS early, {x: 1} AS point FROM range(3) t(i)',
      'year=2024/b.parquet': 'SELECT i + 10 AS n, nullif(i, 0) AS late, {x: 2, y: 3} AS point FROM range(4) t(i)',
      'year=__HIVE_DEFAULT_PARTITION__/c.parquet': 'SELECT i AS n FROM range(5) t(i)',
      'd.parquet': 'SELECT i AS n, 1999::BIGINT AS year FROM range(6) t(i)',
    }
    for (const [name, sql] of Object.entries(parts)) {
      site.write(`parts/${name}`, '')
      await site.copy(sql, `parts/${name}`)
    }
    const page = await site.open()
    await page.getByLabel('Choose a folder').setInputFiles(site.path('parts'))
    await page.button('File').click()
    async function facts(...names) {
      const entry = name => page.locator(`.side details:has(> summary:text-is("${name}"), > summary .field > :text-is("${name}"))`)
      for (const name of names) if (await entry(name).getAttribute('open') === null) await entry(name).locator('> summary').click()
      return entry(names.at(-1)).locator('dt').evaluateAll(terms => Object.fromEntries(terms.map(term => [term.textContent, term.nextSibling.textContent])))
    }
    await expect.poll(() => facts('early')).toMatchObject({ 'Stored in': '1 of 4 files', Nulls: '15', Least: '5', Greatest: '5' })
    await expect.poll(() => facts('late')).toMatchObject({ 'Stored as': expect.stringContaining('INT64'), Nulls: '15', Least: '1', Greatest: '3' })
    await expect.poll(() => facts('year')).toMatchObject({ 'Stored as': expect.stringMatching(/INT64.*folder/), Nulls: '5', Least: '1999', Greatest: '2024' })
    await expect.poll(() => facts('n')).toMatchObject({ 'Stored as': expect.stringMatching(/INT64.*INT32/), Nulls: '0', Least: '0', Greatest: '13' })
    await expect.poll(() => facts('point', 'point.x')).toMatchObject({ Nulls: '11', Least: '1', Greatest: '2' })
    await expect.poll(() => facts('point', 'point.y')).toMatchObject({ 'Stored in': '1 of 4 files', Nulls: '14' })
  })
})
