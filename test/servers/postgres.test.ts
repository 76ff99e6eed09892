import { engineDataFrame, postgresEngine } from 'hightable/engines'
import pg from 'pg'
import { afterAll, describe, expect, it, onTestFinished } from 'vitest'
import { postgres } from '../engines/dialects.ts'
import { describeEngine, opened } from '../engines/engineSuite.ts'
import { itExportsEachType } from '../engines/exportSuite.ts'
import { describeGroups } from '../engines/groupsSuite.ts'
import { describeContract } from '../frames/contractSuite.ts'
import { readColumn, readRows } from '../support/readRows.ts'
import { startPostgres } from './startPostgres.ts'

const { config, stop } = await startPostgres()
const [admin, client] = [new pg.Client(config), new pg.Client(config)]
await Promise.all([admin.connect(), client.connect()])
await client.query(`${postgres.oddSettings}; SET standard_conforming_strings = off`)
const engine = postgresEngine(client)
afterAll(() => engine.close().then(() => Promise.all([admin.end(), client.end()])).finally(stop))

const countOf = async from => Number((await admin.query(`SELECT count(*) FROM ${from}`)).rows[0].count)
const sleepers = () => countOf('pg_stat_activity WHERE wait_event = \'PgSleep\'')

function pooled(settings) {
  const pool = new pg.Pool({ ...config, max: 1, ...settings })
  const engine = postgresEngine(pool)
  onTestFinished(() => engine.close().then(() => pool.end()))
  return { pool, engine }
}

describeContract('a copied result of PostgreSQL', () => engineDataFrame({ engine, query: postgres.records }))
describeContract('a result of PostgreSQL with a key', () => engineDataFrame({ engine, query: postgres.records, key: 'id' }))
describeEngine('PostgreSQL', () => engine, { ...postgres, createTable: (name, select) => admin.query(`CREATE TABLE ${name} AS ${select}`) }, { isThorough: true })
describeGroups('PostgreSQL', () => engine, { ...postgres, createTable: (name, select) => admin.query(`CREATE TABLE ${name} AS ${select}`) })
itExportsEachType('PostgreSQL', () => pooled().engine, postgres)

describe('postgresEngine', () => {
  it.each([['client', () => engine], ['pool with no connection to spare', () => pooled().engine]])('cancels a query on the server, through a %s', async (_, getEngine) => {
    const [engine, controller] = [getEngine(), new AbortController()]
    const failure = engineDataFrame({ engine, query: 'SELECT pg_sleep(1000)', signal: controller.signal }).catch(error => error.name)
    await expect.poll(sleepers).toBe(1)
    controller.abort()
    expect(await failure).toBe('AbortError')
    expect(await readRows(await opened({ engine, query: 'SELECT 1' }))).toEqual([[1]])
    expect(await sleepers()).toBe(0)
  })

  it('sorts by code point whatever the collation, and knows the digits of a numeric', async () => {
    const frame = await opened({ engine, query: 'SELECT unnest(ARRAY[\'b\', \'a\', \'B\']) COLLATE "en-x-icu" AS word, 1::numeric(7, 2) AS price' })
    expect(await readColumn(frame, 'word', { orderBy: { column: 'word' } })).toEqual(['B', 'a', 'b'])
    expect(frame.columnTypes.price).toEqual({ kind: 'decimal', precision: 7, scale: 2 })
  })

  it('drops its tables when it is closed, and leaves the client open', async () => {
    const tables = async () => (await admin.query('SELECT 1 FROM pg_class WHERE relnamespace = pg_my_temp_schema()')).rowCount
    const engine = postgresEngine(admin)
    await readRows(await engineDataFrame({ engine, query: postgres.range(3) }), { orderBy: { column: 'id' } })
    expect(await tables()).toBeGreaterThan(0)
    await engine.close()
    expect(await tables()).toBe(0)
  })

  it('needs a key where it may not write, and says so', async () => {
    const { engine } = pooled({ options: '-c default_transaction_read_only=on' })
    await expect(engineDataFrame({ engine, query: postgres.range(3) })).rejects.toThrow('Give engineDataFrame a key')
    expect(await readRows(await opened({ engine, query: postgres.range(3), key: 'id' }), { orderBy: { column: 'id', direction: 'descending' } })).toEqual([[2], [1], [0]])
  })

  it('refuses a client until it is connected', async () => {
    const client = new pg.Client(config)
    const engine = postgresEngine(client)
    onTestFinished(() => engine.close().then(() => client.end()))
    await expect(engineDataFrame({ engine, query: 'SELECT 1' })).rejects.toThrow('Call its connect() first')
    void client.connect()
    expect(await readRows(await opened({ engine, query: 'SELECT 1' }))).toEqual([[1]])
  })

  it('says that a copied result went with its connection', async () => {
    const { pool, engine } = pooled({ application_name: 'copier' })
    const frame = await opened({ engine, query: postgres.range(3) })
    await admin.query('SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = \'copier\'')
    await expect.poll(() => pool.totalCount).toBe(0)
    await expect(readRows(frame)).rejects.toThrow('Open the frame again')
    await expect(engineDataFrame({ engine, query: 'SELECT * FROM nope' })).rejects.toThrow('"nope" does not exist')
  })

  it('takes another connection of a pool when its own is lost, and gives it back on close', async () => {
    const { pool, engine } = pooled({ application_name: 'doomed' })
    const frame = await opened({ engine, query: postgres.range(3), key: 'id' })
    await admin.query('SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = \'doomed\'')
    await expect.poll(() => pool.totalCount).toBe(0)
    expect(await readRows(frame)).toEqual([[0], [1], [2]])
    await engine.close()
    expect((await pool.query('SELECT 1 AS one')).rows).toEqual([{ one: 1 }])
  })
})
