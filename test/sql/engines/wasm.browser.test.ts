import { afterAll, beforeAll } from 'vitest'
import { duckdbEngine } from 'hightable/engines'
import { startDuckDb } from '../../../stories/startDuckDb.ts'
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
