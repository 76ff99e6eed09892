import { existsSync, readFileSync } from 'node:fs'
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { fileServer } from '../../scripts/fileServer.ts'
import { fromRoot } from '../../scripts/paths.ts'
import { field, positionDeletes, writeIceberg } from './icebergTable.ts'
import { commandWithViewer, firstColumn, viewerPages } from './view.ts'

const hightable = commandWithViewer()
const open = viewerPages()

const shared = fromRoot('../shared/iceberg')
if (!existsSync(shared)) console.log('Skipping the Iceberg tables that Spark wrote: ../shared/iceberg is absent.')

const STORED = `SELECT 9007199254740992 + i AS id, ['Lyon', 'Oslo', 'Graz'][i % 3 + 1] AS town, (i * 37 % 1000 / 10)::DECIMAL(9, 2) AS fare,
  CASE WHEN i = 1 THEN 'NaN'::DOUBLE ELSE i / 4 END AS share, unhex('ff00') AS bytes FROM range(40000) t(i)`
const LIVE = `(SELECT * RENAME (town AS city) FROM (${STORED}) WHERE (id - 9007199254740992) % 7 > 0 AND fare <> 99.9)`

beforeAll(() => writeIceberg(hightable.at('rides'), {
  fields: [field(1, 'id', 'long'), field(2, 'city', 'string'), field(3, 'fare', 'decimal(9, 2)'), field(4, 'share', 'double'), field(5, 'bytes', 'binary')],
  files: [
    { name: 'rows', sql: STORED, ids: '{id: 1, town: 2, fare: 3, share: 4, bytes: 5}' },
    positionDeletes('rows', 'FROM range(0, 40000, 7)', 2),
    { content: 2, sequence: 2, equalityIds: [3], sql: 'SELECT 99.9::DECIMAL(9, 2) AS fare', ids: '{fare: 3}' },
  ],
}))

describe('an Iceberg table in the viewer', () => {
  it('is without its deleted rows when it is shown, sorted, filtered, profiled, exported and queried', async () => {
    const page = await open((await hightable.view(['rides'])).url)
    const [count] = await firstColumn(`SELECT count(*) FROM ${LIVE}`)
    await page.expectStatus(`${Number(count).toLocaleString('en-US')} rows`)
    await page.expectColumn(0, 8).toEqual(await firstColumn(`FROM ${LIVE} ORDER BY id LIMIT 8`))
    expect([await page.header(1).innerText(), (await page.column(3))[0], (await page.column(4))[0]]).toEqual(['city', 'NaN', 'ff00'])

    await page.getByRole('rowheader', { name: '1', exact: true }).click()
    await page.sortBy(2)
    await page.expectColumn(0, 8).toEqual(await firstColumn(`FROM ${LIVE} ORDER BY fare, id LIMIT 8`))
    await page.expectStatus('1 selected')
    // A tick outlasts a filter, and the export would be of that row alone.
    for (let clicks = 0; clicks < 2; clicks++) await page.getByRole('checkbox', { name: 'Select all rows' }).click()

    await page.addFilter('city', 'is', 'Oslo')
    const expected = await firstColumn(`FROM ${LIVE} WHERE city = 'Oslo' ORDER BY fare, id`)
    await page.expectStatus(`${expected.length.toLocaleString('en-US')} matched`)
    await page.expectColumn(0, 8).toEqual(expected.slice(0, 8))

    await page.button('Profiles').click()
    await expect.poll(() => page.header(1).innerText()).toMatch(/Oslo\s+100%\s+1 distinct/)
    await expect.poll(() => page.header(0).innerText()).toMatch((await firstColumn(`SELECT max(id) FROM ${LIVE} WHERE city = 'Oslo'`))[0])

    await page.button('Export').click()
    const [download] = await Promise.all([page.waitForEvent('download'), page.button('Download').click()])
    expect(readFileSync(await download.path(), 'utf8').trim().split('\n').slice(1).map(line => line.split(',')[0])).toEqual(expected)

    const sql = 'SELECT sum(fare) FROM rides WHERE id > 9007199254741001 GROUP BY city ORDER BY city'
    await page.button('SQL').click()
    await page.runSql(sql)
    await page.expectColumn(0).toEqual(await firstColumn(sql.replace('rides', LIVE)))
  })

  it('opens by its URL, and says when the command has ended', async () => {
    const remote = await fileServer([hightable.folder])
    onTestFinished(() => remote.close())
    const command = await hightable.view([`${remote.url}rides/`])
    const page = await open(command.url, { expectedProblems: /ERR_CONNECTION/ })
    await page.expectColumn(0, 1).toEqual(['9007199254740993'])
    expect(await page.tabs()).toEqual(['rides'])
    command.kill()
    await command.ended
    await page.sortBy(2)
    await page.getByText('Could not reach hightable view').first().waitFor()
  })

  it.skipIf(!existsSync(shared))('that Spark wrote has its deletes and its new names', async () => {
    const page = await open((await hightable.view([`${shared}/bunnies`, `${shared}/rename_column`])).url)
    await page.expectStatus('20 rows')
    await page.button('rename_column').click()
    await page.expectStatus('4 rows')
    await expect.poll(() => page.header(2).innerText()).toBe('event_date')
  })
})
