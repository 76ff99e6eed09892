import { expect, it } from 'vitest'
import { cellAt } from '../support/pages.ts'
import { TRIPS, viewerSite } from './site.ts'

const site = viewerSite()

/** Gives a function that names the files whose workers are still reachable. A frame holds its worker, even once closed. */
async function watchWorkers(page) {
  await page.evaluate(() => {
    window.made = []
    window.Worker = class extends Worker {
      constructor(...parts) {
        super(...parts)
        window.made.push({ file: window.opening, worker: new WeakRef(this) })
      }
    }
  })
  return async () => {
    await page.requestGC()
    return page.evaluate(() => [...new Set(window.made.filter(({ worker }) => worker.deref()).map(({ file }) => file))])
  }
}

const uses = {
  async 'sorted, filtered and selected'(page) {
    await page.sortBy(2)
    await page.addFilter('city', 'is', 'Oslo')
    await page.expectStatus(/4,000 matched/)
    // The rows from before the filter stay until these have come.
    await page.expectColumn(1, 3).toEqual(['Oslo', 'Oslo', 'Oslo'])
    await cellAt(page, 1, -1).click()
    await page.expectStatus(/1 selected/)
  },
  async 'searched and shown in the side panel'(page) {
    await page.button('Find').click()
    await page.keyboard.type('Graz')
    await page.getByText('Row 4, city').waitFor()
    await page.button('File').click()
    await page.getByRole('region', { name: 'File' }).waitFor()
  },
  async exported(page) {
    await page.button('Export').click()
    await Promise.all([page.waitForEvent('download'), page.button('Download').click()])
  },
  async queried(page) {
    await page.button('SQL').click()
    await page.runSql('SELECT city FROM trips WHERE stars = 2')
    await page.expectColumn(0, 1).toEqual(['Oslo'])
  },
}

it.each(Object.keys(uses))('lets go of a closed file that was %s', async use => {
  const page = await site.open()
  const reachable = await watchWorkers(page)
  await site.copy(TRIPS, 'trips.csv')
  for (const name of ['trips.parquet', 'trips.csv']) {
    await page.evaluate(name => { window.opening = name }, name)
    await page.pick(site.path(name))
    await page.expectStatus(/20,000 rows\n/)
    await uses[use](page)
    // React keeps the props of the render before the last, so a file may last until the next one is in use.
    await expect.poll(reachable).toEqual([name])
    await page.button(`Close ${name}`).click()
    await expect.poll(() => page.workers()).toEqual([])
  }
})

it('holds no order and no matches of a closed file', async () => {
  const page = await site.open()
  const devtools = await page.context().newCDPSession(page)
  async function bufferBytes() {
    await page.requestGC()
    return (await devtools.send('Runtime.getHeapUsage')).backingStorageSize
  }
  async function lookInto(rows) {
    await page.pick(await site.copy(`SELECT (${rows} - i)::INT AS n FROM range(${rows}) t(i)`, 'numbers.parquet'))
    await page.sortBy(0)
    await page.expectColumn(0, 1).toEqual(['1'])
    await page.addFilter('n', '>', '5')
    await page.expectColumn(0, 1).toEqual(['6'])
    const bytes = await bufferBytes()
    await page.button('Close numbers.parquet').click()
    await page.getByText('Drop a data file here').waitFor()
    return bytes
  }
  // The text of the scripts counts too, and stays.
  const withScripts = await lookInto(100)
  expect(await lookInto(500_000) - withScripts).toBeGreaterThan(2e6)
  await expect.poll(async () => await bufferBytes() - withScripts).toBeLessThan(0.5e6)
})
