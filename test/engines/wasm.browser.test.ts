import { duckdbEngine, engineDataFrame } from 'hightable/engines'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { startDuckDb } from '../../stories/startDuckDb.ts'
import { duckdb } from './dialects.ts'
import { describeDuckDb } from './duckdbSuite.ts'
import { describeEngine } from './engineSuite.ts'

let database
const engine = duckdbEngine(() => database, { initQueries: ['CREATE MACRO twice(x) AS 2 * x'] })
beforeAll(async () => { database = await startDuckDb() }, 60_000)
afterAll(() => engine.close())

async function createTable(name, select) {
  const connection = await database.connect()
  await connection.query(`SET autoload_known_extensions = false; CREATE TABLE ${name} AS ${select}`)
}

describeEngine('DuckDB in a browser', () => engine, { ...duckdb, createTable })
describeDuckDb('duckdbEngine in a browser', engine)

it('looks for the time zone extension in no repository, and says what to write instead', async () => {
  const setting = await engineDataFrame({ engine, query: 'SELECT current_setting(\'custom_extension_repository\') AS repository' })
  await setting.fetch({ rowStart: 0, rowEnd: 1 })
  expect(setting.getCell({ row: 0, column: 'repository' }).value).toBe('data:,')
  await expect(engineDataFrame({ engine, query: 'SELECT year(TIMESTAMPTZ \'2024-01-01 10:00:00Z\')' })).rejects.toThrow('year(at::TIMESTAMP)')
})
