import { gzipSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { TRIPS, viewerSite } from './site.ts'

const site = viewerSite()

it('loads under 150 kB of gzipped script at first, and opens the sample', async () => {
  site.requests.length = 0
  const page = await site.open()
  await page.waitForLoadState('networkidle')
  const scripts = site.requests.filter(request => request.endsWith('.js')).map(request => new URL(request.slice(4), site.url))
  const sizes = await Promise.all(scripts.map(async url => gzipSync(await (await fetch(url)).arrayBuffer()).length))
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(150_000)
  await page.button('Try a million rows').click()
  await page.expectStatus(/1,000,000 rows/)
  expect(page.url()).toBe(`${site.url}?url=sample.parquet`)
})

it('opens dropped files as tables that can be closed, and sends nothing of them', async () => {
  const page = await site.open()
  const requests = []
  page.on('request', request => requests.push(`${request.method()} ${request.url()}`))
  await page.drop(site.path('trips.parquet'), site.write('secret.csv', 'name,pin\nkey,0042\n'))
  await page.expectColumn(1, 2).toEqual(['Lyon', 'Oslo'])
  expect(await page.tabs()).toEqual(['trips.parquet', 'secret.csv'])
  await page.button('secret.csv').click()
  await page.addFilter('pin', 'is', '0042')
  await page.expectStatus(/1 matched/)
  await page.button('Close secret.csv').click()
  await page.expectStatus(/20,000 rows/)
  await page.button('Close trips.parquet').click()
  await page.getByText('Drop a data file here').waitFor()
  await expect.poll(() => page.workers()).toEqual([])
  expect(requests.filter(request => !request.startsWith(`GET ${site.url}assets/`) && !request.startsWith('GET blob:'))).toEqual([])
})

it.each(['dropped', 'picked'])('opens a %s folder of Parquet parts as one table, with its Hive columns', async way => {
  const folder = await site.copy(TRIPS, way, '(FORMAT parquet, PARTITION_BY paid)')
  site.write(`${way}/_SUCCESS`, '')
  site.write(`${way}/_temporary/part.parquet`, 'unfinished')
  const page = await site.open()
  await (way === 'dropped' ? page.drop(folder) : page.getByLabel('Choose a folder').setInputFiles(folder))
  await page.expectStatus(/20,000 rows/)
  await page.expectColumn(5, 1).toEqual(['false'])
  expect(await page.tabs()).toEqual([way])
})

it('opens a URL that is typed, or pasted on the page', async () => {
  const page = await site.open()
  await page.getByLabel('URL of a file').fill(new URL(site.dataUrl('trips.parquet'), site.url).href)
  await page.keyboard.press('Enter')
  await page.expectStatus(/20,000 rows/)
  site.write('one.jsonl', '{"a":"pasted"}\n{"a":"twice"}\n')
  await page.button('Open another').click()
  await page.evaluate(url => {
    const clipboardData = new DataTransfer()
    clipboardData.setData('text/plain', url)
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }))
  }, new URL(site.dataUrl('one.jsonl'), site.url).href)
  await page.expectColumn(0).toEqual(['pasted', 'twice'])
})

it('names the cause of a failure, and what was open stays open', async () => {
  const page = await site.openTrips()
  await page.addFilter('city', 'is', 'Oslo')
  const address = page.url()
  await page.pick({ name: 'cut.parquet', mimeType: '', buffer: Buffer.from('PAR1\0\0\0\0\0\0\0\0\0\0\0\0') })
  await expect.poll(() => page.getByRole('alert').textContent()).toMatch(/^Could not open cut.parquet .*cut/)
  await page.expectStatus(/4,000 matched/)
  expect([await page.tabs(), page.url()]).toEqual([['trips.parquet'], address])
})

it('says when a file that is named as Parquet is something else', async () => {
  const page = await site.open()
  await page.pick({ name: 'a.parquet', mimeType: '', buffer: Buffer.from('a,b\n1,2\n') })
  expect(await page.getByRole('alert').textContent()).toBe('a.parquet is not a Parquet file It was read as CSV.')
})

it('shows a slow opening, which can be cancelled', async () => {
  const page = await site.open('?url=/data/stalled.parquet')
  await page.getByRole('progressbar', { name: 'Opening stalled.parquet…' }).waitFor()
  await page.button('Cancel').click()
  await page.getByText('Drop a data file here').waitFor()
  expect([await page.getByRole('alert').count(), page.url()]).toEqual([0, site.url])
})

it('comes back to a table where it was left', async () => {
  const page = await site.openTrips()
  await page.button('Go to row').click()
  await page.getByRole('textbox', { name: 'Row' }).fill('12,345')
  await page.keyboard.press('Enter')
  await expect.poll(() => page.evaluate('document.activeElement.textContent')).toBe(String(9007199254740992n + 12_344n))
  await page.button('Open another').click()
  await page.button('trips.parquet').click()
  await page.expectColumn(0).toContain(String(9007199254740992n + 12_344n))
})
