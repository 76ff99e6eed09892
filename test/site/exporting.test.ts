import { describe, expect, it } from 'vitest'
import { cellAt } from '../support/pages.ts'
import { duckRows, TRIPS, viewerSite } from './site.ts'

const site = viewerSite()

it.each([['Parquet'], ['JSON Lines'], ['CSV', 'Keep spreadsheets']])('as %s reads back in DuckDB equal to the view', async (...choices) => {
  const page = await site.openTrips()
  await page.addFilter('stars', '≥', '4')
  await page.sortBy(2)
  await page.button('Columns').click()
  await page.getByLabel('Show paid').click()
  await page.keyboard.press('Escape')
  const file = await site.download(page, ...choices)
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
  expect(await duckRows(`SELECT id, city FROM ${await site.download(page)}`)).toEqual([['9007199254740996', '\'=1+1'], ['9007199254740993', 'Oslo']])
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

describe('columns', () => {
  const columnsOf = async file => (await duckRows(`DESCRIBE FROM ${file}`)).map(([name]) => name)
  async function toggle(page, ...names) {
    await page.button('Columns').click()
    for (const name of names) await page.getByLabel(`Show ${name}`).click()
    await page.keyboard.press('Escape')
  }

  it('that are all hidden leave nothing to export, and the form says so', async () => {
    const page = await site.openTrips()
    await toggle(page, 'id', 'city', 'fare', 'at', 'stars', 'paid')
    await page.button('Export').click()
    await page.getByText('Every column is hidden').waitFor()
    expect(await page.button('Download').isDisabled()).toBe(true)
  })

  it.each(['CSV', 'JSON Lines', 'Parquet'])('that a query left out or the reader hid never leave as %s', async format => {
    const page = await site.openTrips()
    await page.button('SQL').click()
    await page.runSql('SELECT city FROM trips')
    await page.expectColumn(0, 1).toEqual(['Lyon'])
    expect(await columnsOf(await site.download(page, format))).toEqual(['city'])
    await page.runSql('SELECT stars, city FROM trips WHERE stars = 2')
    await page.expectColumn(1, 1).toEqual(['Oslo'])
    await toggle(page, 'stars')
    expect(await columnsOf(await site.download(page, format))).toEqual(['city'])
  })

  it('that turn up late in a file are taken, though another is hidden', async () => {
    site.write('late.jsonl', `${`{"a":1,"b":"${'x'.repeat(200)}"}\n`.repeat(100_000)}{"a":2,"c":3}\n`)
    const page = await site.open(`?url=${site.dataUrl('late.jsonl')}`)
    await page.expectStatus(/rows so far/)
    await toggle(page, 'b')
    expect(await columnsOf(await site.download(page))).toEqual(['a', 'c'])
  })
})

it.each(['table', 'result'])('says how many cells the formula guard changed in a %s, and has one switch for exports and copies', async place => {
  const page = await site.open('', { permissions: ['clipboard-read', 'clipboard-write'] })
  await page.pick(site.write('phones.csv', 'name,phone\nAda,+47 555 1234\nBo,+47 555 9999\nCy,none\n'))
  await page.expectColumn(0, 1).toEqual(['Ada'])
  if (place === 'result') {
    await page.button('SQL').click()
    await page.runSql('SELECT * FROM phones')
    await page.expectColumn(0, 1).toEqual(['Ada'])
  }
  const firstPhone = async (...choices) => (await duckRows(`SELECT phone FROM read_csv(${await site.download(page, ...choices)}, quote = '"')`))[0][0]
  async function expectCopy(text) {
    await cellAt(page, 0, 0).click()
    await page.keyboard.press('Shift+ArrowRight')
    await page.keyboard.press('Control+c')
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toContain(text)
  }
  const notice = page.locator('.tasks .warning')
  expect(await firstPhone()).toBe('\'+47 555 1234')
  expect(await notice.innerText()).toMatch(/^2 cells changed in \w+\.csv:.*under Export/)
  await expectCopy('Ada\t\'+47 555 1234')
  await page.getByText(/^Copied\. 1 cell changed in the copy:.*under Export/).waitFor()
  expect(await page.violations()).toEqual([])
  expect(await firstPhone('Keep spreadsheets')).toBe('+47 555 1234')
  await expectCopy('Ada\t+47 555 1234')
  expect(await notice.count()).toBe(0)
})

describe('under way', () => {
  /** Opens a page whose exports stop after their first bytes, until `page.goOn()`. */
  async function openHeld(query, engine = 'Built in') {
    const page = await site.openTrips()
    await page.evaluate(() => {
      const gate = new Promise(resolve => { window.goOn = resolve })
      window.TransformStream = class extends TransformStream {
        constructor() {
          super({ transform: (chunk, stream) => gate.then(() => stream.enqueue(chunk)) })
        }
      }
    })
    if (query) {
      await page.button('SQL').click()
      await page.getByRole('combobox', { name: 'Engine' }).selectOption(engine)
      await page.runSql(query)
      await expect.poll(() => page.column(0), { timeout: 90_000 }).toContain('9007199254740993')
    }
    return Object.assign(page, { goOn: () => page.evaluate('goOn()') })
  }
  const totals = from => duckRows(`SELECT count(*), sum(id)::TEXT FROM ${from}`)

  it.each([
    ['Built in', 'SELECT id, city FROM trips'],
    ['Built in', 'SELECT id, upper(city) AS city FROM trips'],
    ['DuckDB', 'SELECT id, city FROM trips'],
  ])('outlasts the next query and Reset (%s: %s)', async (engine, query) => {
    const page = await openHeld(query, engine)
    await page.addFilter('city', 'contains', 'o')
    await page.startExport()
    await page.runSql('SELECT 7 AS other')
    await page.expectColumn(0).toEqual(['7'])
    await page.button('Reset').click()
    expect(await totals(await site.saved(page, page.goOn))).toEqual(await totals(`(${TRIPS}) WHERE city ILIKE '%o%'`))
  })

  it('outlasts a change of filter, order and tab', async () => {
    const page = await openHeld()
    await page.addFilter('city', 'is', 'Lyon')
    await page.startExport()
    await page.button('Remove city is Lyon').click()
    await page.sortBy(2)
    await page.button('SQL').click()
    expect(await totals(await site.saved(page, page.goOn))).toEqual(await totals(`(${TRIPS}) WHERE city = 'Lyon'`))
  })

  it.each([undefined, 'SELECT id, city FROM trips', 'SELECT id, upper(city) AS city FROM trips'])('says why it ends when its table is closed (%s)', async query => {
    const page = await openHeld(query)
    await page.startExport()
    await page.button('Close trips.parquet').click()
    await page.goOn()
    expect(await page.getByRole('alert').first().textContent()).toMatch(/^Could not export \w+\.csv Its table was closed\.$/)
  })

  it('asks before the page is left', async () => {
    const page = await openHeld()
    const wouldAsk = () => page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })))
    await page.startExport()
    expect(await wouldAsk()).toBe(true)
    await site.saved(page, page.goOn)
    await expect.poll(wouldAsk).toBe(false)
  })
})
