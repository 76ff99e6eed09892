import { closeSync, mkdirSync, openSync, readdirSync, readFileSync, writeSync } from 'node:fs'
import pg from 'pg'
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { fileServer } from '../../scripts/fileServer.ts'
import { startPostgres } from '../servers/startPostgres.ts'
import { TRIPS } from '../site/site.ts'
import { commandWithViewer, firstColumn, viewerPages } from './view.ts'

const hightable = commandWithViewer()
const open = viewerPages()
const view = async (args, options) => open((await hightable.view(args, options)).url)

beforeAll(() => hightable.copy(TRIPS, 'trips.parquet'))

describe('the viewer of hightable view', () => {
  it('opens files, a folder and a URL without CORS as tabs, which one query joins', async () => {
    hightable.write('cities.csv', 'city,country\nOslo,Norway\nGraz,Austria\n')
    await hightable.copy('SELECT i, [\'a/b c\', \'50%\'][i % 2 + 1] AS kind FROM range(4) t(i)', 'year=2024/sales.v2', '(FORMAT parquet, PARTITION_BY kind)')
    const remote = await fileServer([hightable.folder])
    onTestFinished(() => remote.close())
    const page = await view(['cities.csv', 'year=2024/sales.v2', `${remote.url}trips.parquet`])
    await page.expectColumn(1).toEqual(['Norway', 'Austria'])
    expect(await page.tabs()).toEqual(['cities.csv', 'sales.v2', 'trips.parquet'])
    await page.button('sales.v2').click()
    await page.expectColumn(2).toEqual(['50%', '50%', 'a/b c', 'a/b c'])
    expect(await page.column(1)).toEqual(Array(4).fill('2024'))
    await page.button('trips.parquet').click()
    await page.expectColumn(0, 2).toEqual(['9007199254740992', '9007199254740993'])
    await page.button('SQL').click()
    await page.runSql('SELECT count(*) FROM trips JOIN cities ON trips.city = cities.city JOIN sales_v2 ON i = stars')
    await page.expectColumn(0).toEqual(await firstColumn(`SELECT count(*) FROM (${TRIPS}) WHERE city IN ('Oslo', 'Graz') AND stars < 4`))
  })

  it('opens a file of 50 GB by reading little of it', async () => {
    // The footer moves to the end, past a hole. Its offsets count from the start, so they hold.
    const bytes = readFileSync(hightable.at('trips.parquet'))
    const footer = bytes.subarray(-8 - bytes.readUInt32LE(bytes.length - 8))
    const file = openSync(hightable.at('huge.parquet'), 'w')
    writeSync(file, bytes)
    writeSync(file, footer, 0, footer.length, 50e9)
    closeSync(file)
    const page = await view(['huge.parquet'])
    await page.expectColumn(0, 2).toEqual(['9007199254740992', '9007199254740993'])
    await page.expectStatus(/20,000 rows[^]* kB of 50 GB read/)
  })

  it('keeps a name as text', async () => {
    const name = '<img src=x> $& #1?%41é.csv'
    hightable.write(`</script>/${name}`, 'word\nkept\n')
    const page = await view([`</script>/${name}`])
    await page.expectColumn(0).toEqual(['kept'])
    expect(await page.tabs()).toEqual([name])
  })

  it('offers a closed table again, in place of the sample', async () => {
    const page = await view(['trips.parquet'])
    await page.button('Close trips.parquet').click()
    await page.getByText('Drop a data file here').waitFor()
    expect(await page.button('Try a million rows').count()).toBe(0)
    expect(await page.violations()).toEqual([])
    await page.button('trips.parquet').click()
    await page.expectStatus('20,000 rows')
  })

  it('follows links of version 1, in a later run too, and says that it has no DuckDB', async () => {
    const link = view => `?url=tables%2Ftrips.parquet#${new URLSearchParams({ view: JSON.stringify({ version: 1, ...view }) })}`
    expect(new URL((await view(['trips.parquet'])).url()).search).toBe(link({}).split('#')[0])
    hightable.write('first.csv', 'a\n1\n')
    const { url } = await hightable.view(['first.csv', 'trips.parquet'])
    const sorted = await open(url + link({ orderBy: { column: 'id', direction: 'descending' }, filters: [{ column: 'city', op: '=', values: ['Oslo'] }] }))
    await sorted.expectColumn(0, 3).toEqual(await firstColumn(`FROM (${TRIPS}) WHERE city = 'Oslo' ORDER BY id DESC LIMIT 3`))

    const page = await open(url + link({ tab: 'sql', sql: 'SELECT count(*) FROM trips', engine: 'duckdb' }))
    await page.getByRole('button', { name: 'Run' }).click()
    await page.getByText('DuckDB is not part of the viewer').waitFor()
    await page.getByLabel('Engine').selectOption('Built in')
    expect(await page.getByRole('option', { name: 'DuckDB (not in this build)' }).isDisabled()).toBe(true)
    await page.getByRole('button', { name: 'Run' }).click()
    await page.expectColumn(0).toEqual(['20000'])
  })

  it('opens a PostgreSQL table from a copy, which is gone at the end', async () => {
    const { config, stop } = await startPostgres()
    onTestFinished(stop)
    const client = new pg.Client(config)
    await client.connect()
    await client.query(`CREATE TABLE users AS SELECT 9007199254740992 + i AS id, i / 8.0 AS share, '2024-01-31 12:00:00.000001+00'::timestamptz AS seen
      FROM generate_series(1, 5000) AS i; CREATE TABLE nobody (name text); CREATE TABLE endless AS SELECT 'infinity'::date AS day`)
    await client.end()
    mkdirSync(hightable.at('temporary'))
    const env = { DATABASE_URL: `postgres://test:${config.password}@${config.host}:${config.port}/postgres`, TMPDIR: hightable.at('temporary') }
    const command = await hightable.view(['public.users', 'nobody'], { env })
    const page = await open(command.url)
    await page.expectStatus('5,000 rows')
    await page.expectColumn(0, 1).toEqual(['9007199254740993'])
    await page.expectColumn(1, 1).toEqual([expect.stringMatching(/^0\.1250*$/)])
    await page.expectColumn(2, 1).toEqual(['2024-01-31T12:00:00.000001Z'])
    await page.button('SQL').click()
    await page.getByText('Tables: public_users, nobody').waitFor()
    // The editor has to come before the server ends.
    await page.locator('.cm-content').waitFor()
    expect(readdirSync(env.TMPDIR)).toHaveLength(2)
    command.kill('SIGINT')
    await command.ended
    expect(await hightable.run(['view', 'users', 'gone'], { env })).toMatchObject({ status: 1, stderr: expect.stringContaining('PostgreSQL has no table named "gone"') })
    expect(await hightable.run(['view', 'endless'], { env })).toMatchObject({ status: 1, stderr: expect.stringMatching(/"endless".*"day".*\n.*hightable query/) })
    expect(readdirSync(env.TMPDIR)).toEqual([])
  })
})
