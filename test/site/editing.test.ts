import { readFileSync, utimesSync } from 'node:fs'
import { expect, it } from 'vitest'
import { sqlString } from '../../scripts/duckdb.ts'
import { ensureSample } from '../../scripts/sample.ts'
import { cellAt } from '../support/pages.ts'
import { duckRows, viewerSite } from './site.ts'

const site = viewerSite()
const PETS = 'name,legs\ncat,4\nhen,2\nant,6\n'

async function edit(page) {
  await page.button('Edit').click()
  await page.locator('[role=grid][aria-readonly=false]').waitFor()
}

async function enter(page, row, column, text) {
  await cellAt(page, row, column).click()
  await page.keyboard.type(`${text}\n`)
}

async function stored(page, count) {
  await page.button(count).waitFor()
  await page.getByText('Kept in this browser').waitFor()
}

const save = (page, format) => site.saved(page, async () => {
  await page.button('Save').click()
  await page.button(`Save as ${format}`).click()
})

async function openPets(page, text = PETS) {
  const path = site.write('pets.csv', text)
  utimesSync(path, 1e9, 1e9)
  await page.goto(site.url)
  await page.pick(path)
  await page.expectColumn(0, 1).toEqual(['cat'])
}

const storedRecords = page => page.evaluate(() => new Promise(resolve => {
  indexedDB.open('hightable-viewer', 1).onsuccess = ({ target }) => {
    target.result.transaction('changes').objectStore('changes').getAll().onsuccess = event => resolve(event.target.result)
  }
}))

it('saves the sample with exactly the changes that were made before a reload', async () => {
  const page = await site.open('?url=sample.parquet', { permissions: ['clipboard-read', 'clipboard-write'] })
  await page.expectColumn(0, 1).toEqual(['4100001'])
  expect(await page.getByRole('grid').getAttribute('aria-readonly')).toBe('true')
  await edit(page)
  await enter(page, 1, 3, 'Tromsø')
  await cellAt(page, 2, 5).click()
  await page.evaluate(() => navigator.clipboard.writeText('77\t0.01\r\n78\t1234567890.12\r\n'))
  await page.keyboard.press('Control+v')
  await page.getByText('4 cells changed').waitFor()
  await cellAt(page, 5, 2).click()
  await page.keyboard.press('Delete')
  await enter(page, 6, 4, 'A mistake')
  await page.keyboard.press('Control+z')
  await cellAt(page, 8, -1).click()
  await page.button('Delete 1 row').click()
  await stored(page, '7 changes')
  await page.reload()
  await page.button('Restore').click()
  await page.expectColumn(3).toContain('Tromsø')
  expect(await page.violations()).toEqual([])

  const [saved, sample] = [await save(page, 'Parquet'), sqlString(await ensureSample())]
  const expected = `SELECT * REPLACE (
    if(order_id = 4100002, 'Tromsø', city) AS city, if(order_id = 4100006, NULL, country) AS country,
    CASE order_id WHEN 4100003 THEN 77 WHEN 4100004 THEN 78 ELSE quantity END AS quantity,
    CASE order_id WHEN 4100003 THEN 0.01 WHEN 4100004 THEN 1234567890.12 ELSE total END AS total
  ) FROM ${sample} WHERE order_id <> 4100009`
  expect(await duckRows(`DESCRIBE FROM ${saved}`)).toEqual(await duckRows(`DESCRIBE FROM ${sample}`))
  expect(await duckRows(`SELECT count(*), count(*) FILTER (a IS DISTINCT FROM b) FROM (FROM ${saved}) a POSITIONAL JOIN (${expected}) b`)).toEqual([['999999', '0']])
})

it('labels rows with one key each, and its filters, profiles and SQL see the changes', async () => {
  const page = await site.openTrips()
  await edit(page)
  await page.button('Add column').click()
  await page.getByLabel('Name').fill('verdict')
  await page.getByLabel('Choices', { exact: true }).fill('good, bad')
  await page.button('Add').click()
  await page.locator('.legend').waitFor()
  await page.keyboard.type('1221')
  await page.expectColumn(6, 5).toEqual(['good', 'bad', 'bad', 'good', 'null'])
  await page.header(6).getByRole('button', { name: /^bad .*2 rows/ }).click()
  await page.expectColumn(0).toEqual(['9007199254740993', '9007199254740994'])
  await page.goBack()
  await page.header(6).getByRole('button', { name: /null: / }).click()
  await page.expectColumn(0, 1).toEqual(['9007199254740996'])
  await cellAt(page, 0, 6).click()
  await page.keyboard.type('111')
  await page.expectColumn(0, 1).toEqual(['9007199254740999'])
  await page.goBack()
  await page.button('8 changes').click()
  await page.button('Revert Row 2, verdict').click()
  await page.keyboard.press('Escape')
  await page.button('Add row').click()
  await cellAt(page, 20_000, 0).and(page.locator(':focus')).waitFor()
  await page.keyboard.type('5\n')
  await page.button('SQL').click()
  await page.runSql('SELECT id FROM trips WHERE verdict = \'bad\' OR id = 5')
  await page.expectColumn(0).toEqual(['9007199254740994', '5'])
})

it('keeps changes in a form that lasts, and never lays them over a file that differs', async () => {
  const page = await site.open()
  await openPets(page)
  await edit(page)
  await enter(page, 1, 1, '3')
  await stored(page, '1 change')
  expect(await storedRecords(page)).toEqual([{
    version: 1,
    place: 'file:pets.csv',
    fingerprint: '813f7b2c3b11f61a286f8a17797d3546dab377d67569e7d6dd3e813521dc4823',
    savedAt: expect.any(Number),
    choices: [],
    changes: { version: 1, columns: [], edits: [{ rowNumber: 1, column: 'legs', value: 3, previous: 2 }], inserted: [], removed: [], nextOffset: 0 },
  }])
  await openPets(page, PETS.replace('hen', 'emu'))
  await page.getByText('another version of this file').waitFor()
  expect([await page.button('Restore').count(), await page.column(1)]).toEqual([0, ['4', '2', '6']])
  await openPets(page)
  await page.button('Restore').click()
  expect(readFileSync((await save(page, 'CSV')).slice(1, -1), 'utf8').split(/\r?\n/)).toEqual(PETS.replace('2', '3').split('\n'))
  await page.button('1 change').click()
  await page.button('Revert all').click()
  await expect.poll(() => storedRecords(page)).toEqual([])
})

it('says when changes cannot be stored, and warns before the table or the page closes', async () => {
  const page = await site.open()
  await page.addInitScript(() => { IDBObjectStore.prototype.put = () => { throw new DOMException('The disk is full.', 'QuotaExceededError') } })
  await openPets(page)
  await edit(page)
  await enter(page, 1, 1, '3')
  await page.getByRole('alert').getByText('The disk is full.').waitFor()
  const closing = page.getByRole('button', { name: /^Close pets/ }).click()
  const question = await page.waitForEvent('dialog')
  expect(question.message()).toContain('are not stored')
  await question.dismiss()
  await closing
  expect(await page.tabs()).toHaveLength(1)
  const [dialog] = await Promise.all([page.waitForEvent('dialog'), page.evaluate(() => { setTimeout(() => location.reload()) })])
  expect(dialog.type()).toBe('beforeunload')
  await dialog.dismiss()
})
