import { duckdbEngine } from 'hightable/engines'
import { afterAll, beforeAll } from 'vitest'
import { startDuckDb } from '../../../stories/startDuckDb.ts'
import { duckdb } from '../../engines/dialects.ts'
import { describeGroups } from '../../engines/groupsSuite.ts'

let database
const engine = duckdbEngine(() => database)
beforeAll(async () => { database = await startDuckDb() }, 60_000)
afterAll(() => engine.close())

async function createTable(name, select) {
  const connection = await database.connect()
  await connection.query(`SET autoload_known_extensions = false; CREATE TABLE ${name} AS ${select}`)
}

describeGroups('DuckDB in a browser', () => engine, { ...duckdb, createTable })
