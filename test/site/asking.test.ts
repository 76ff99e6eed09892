import { expect, it } from 'vitest'
import { viewerSite } from './site.ts'

const site = viewerSite()
const BY_CITY = 'SELECT city, count(*) AS n FROM trips GROUP BY city ORDER BY n DESC, city'

it('joins the open tables, and exports the result', async () => {
  const page = await site.openTrips()
  await page.pick(site.write('My cities.csv', 'city,country\nOslo,NO\nGraz,AT\n'))
  await page.expectColumn(1).toEqual(['NO', 'AT'])
  await page.button('SQL').click()
  await page.runSql('SELECT country, count(*) AS n FROM trips JOIN my_cities ON trips.city = my_cities.city GROUP BY country ORDER BY country')
  await page.expectColumn(0).toEqual(['AT', 'NO'])
  await page.button('Export').click()
  const [file] = await Promise.all([page.waitForEvent('download'), page.button('Download').click()])
  expect((await (await file.createReadStream()).toArray()).join('').split(/\r?\n/)).toEqual(['country,n', 'AT,4000', 'NO,4000', ''])
  await page.button('Close My cities.csv').click()
  await page.getByText('The result is gone, since My cities.csv was closed.').waitFor()
})

it('loads DuckDB only when it is chosen, from the site itself', async () => {
  const page = await site.openTrips()
  site.requests.length = 0
  await page.button('SQL').click()
  await page.runSql(BY_CITY)
  await page.expectColumn(1).toEqual(['8000', '4000', '4000', '4000'])
  expect(site.requests.filter(request => /duckdb/i.test(request))).toEqual([])
  await page.getByRole('combobox', { name: 'Engine' }).selectOption('DuckDB')
  await page.runSql('SELECT max(id) || \'!\' AS last, sum(fare) AS total FROM trips')
  await expect.poll(() => page.column(1), { timeout: 90_000 }).toEqual(['999000.00'])
  expect(await page.column(0)).toEqual(['9007199254760991!'])
  expect(site.requests.filter(request => request.endsWith('.wasm'))).toHaveLength(1)
})

it('keeps the order and the filters in the address, so that a link and Back restore them', async () => {
  const page = await site.openTrips()
  await page.addFilter('id', '>', '9007199254740993')
  await page.sortBy(2)
  await page.sortBy(2)
  await page.expectColumn(2, 1).toEqual(['99.90'])

  const other = await site.open(page.url())
  await other.expectColumn(2, 1).toEqual(['99.90'])
  await other.expectStatus(/19,998 matched/)

  await page.goBack()
  await page.expectColumn(2, 1).toEqual(['0.00'])
  await page.goBack()
  await page.expectColumn(0, 1).toEqual(['9007199254740994'])
  await page.goBack()
  await page.expectColumn(0, 1).toEqual(['9007199254740992'])
})

it('goes back through the views of a local file too', async () => {
  const page = await site.open()
  await page.pick(site.path('trips.parquet'))
  await page.addFilter('city', 'is', 'Graz')
  await page.expectColumn(1, 1).toEqual(['Graz'])
  await page.goBack()
  await page.expectColumn(1, 1).toEqual(['Lyon'])
  await page.goBack()
  await page.getByText('Drop a data file here').waitFor()
  expect(await page.tabs()).toEqual(['trips.parquet'])
  await page.goForward()
  await page.goForward()
  await page.reload()
  expect(await page.getByRole('alert').textContent()).toContain('Open the file again')
})

/** As the first format writes it. Every later release has to open this. */
const VERSION_1 = '?url=%2Fdata%2Ftrips.parquet#view=%7B%22version%22%3A1%2C%22tab%22%3A%22sql%22%2C%22orderBy%22%3A%7B%22column%22%3A%22city%22%2C%22direction%22%3A%22descending%22%7D%2C%22filters%22%3A%5B%7B%22column%22%3A%22n%22%2C%22op%22%3A%22%3C%22%2C%22values%22%3A%5B%225000%22%5D%7D%5D%2C%22sql%22%3A%22SELECT+city%2C+count%28*%29+AS+n+FROM+trips+GROUP+BY+city%22%7D'

it('shows the query of a link, and waits for Run', async () => {
  const page = await site.open(VERSION_1)
  await expect.poll(() => page.locator('.cm-content').textContent()).toBe('SELECT city, count(*) AS n FROM trips GROUP BY city')
  await page.waitForTimeout(1000)
  expect(await page.getByRole('grid').count()).toBe(0)
  await page.button('Run').click()
  await page.expectColumn(0).toEqual(['Oslo', 'Graz', '=1+1'])
  expect(page.url()).toBe(site.url + VERSION_1)
  await page.runSql('SELECT 7 AS other FROM trips LIMIT 1')
  await page.expectColumn(0).toEqual(['7'])
  await page.goBack()
  await expect.poll(() => page.locator('.cm-content').textContent()).toContain('GROUP BY')
  expect(await page.getByRole('grid').count()).toBe(0)
})

it.each([
  ['{"version":1,"filt', /damaged/],
  ['{"version":3}', /Another version/],
  ['{"version":2,"filters":[{"column":"id","filter":{"or":[{"column":"id","op":"in","value":[{"bigint":"x"}]}]}}]}', /filter in it is damaged/],
  ['{"version":1,"filters":[{"column":"id","op":"constructor","values":[]}]}', /filter in it is damaged/],
  ['{"version":1,"orderBy":{"column":"gone"}}', /no column named "gone"/],
])('opens the file of a link with the view %s, and says what is wrong', async (view, message) => {
  const page = await site.open(`?url=/data/trips.parquet#view=${encodeURIComponent(view)}`)
  await page.expectStatus(/20,000 rows/)
  expect(await page.getByRole('alert').textContent()).toMatch(message)
})

it('lets a filter of a link that no longer suits the file be removed', async () => {
  const page = await site.open(`?url=/data/trips.parquet#view=${encodeURIComponent('{"version":1,"filters":[{"column":"gone","op":"=","values":["1"]}]}')}`)
  expect(await page.getByRole('alert').textContent()).toContain('no column named "gone"')
  await page.button('Remove gone is 1').click()
  await page.expectColumn(1, 1).toEqual(['Lyon'])
})
