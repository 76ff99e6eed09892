import { DuckDBInstance } from '@duckdb/node-api'
import { arrayDataFrame } from 'hightable/dataframe'
import { duckdbEngine, engineDataFrame } from 'hightable/engines'
import { afterAll, describe, expect, it, vi } from 'vitest'
import { describeContract, RECORDS_SQL } from '../frames/contractSuite.ts'
import { readRows } from '../support/readRows.ts'
import { duckdb } from './dialects.ts'
import { describeDuckDb } from './duckdbSuite.ts'
import { describeEngine, opened } from './engineSuite.ts'

const instance = await DuckDBInstance.create()
const own = await instance.connect()
const initQueries = ['SET TimeZone = \'Asia/Kolkata\'', 'SET default_null_order = \'nulls_first\'', 'CREATE MACRO twice(x) AS 2 * x']
const engine = duckdbEngine(() => instance, { initQueries })
afterAll(() => engine.close())

describeContract('a copied result', () => engineDataFrame({ engine, query: RECORDS_SQL }))
describeContract('a result with a key', () => engineDataFrame({ engine, query: RECORDS_SQL, key: 'id' }))
describeEngine('DuckDB in Node', () => engine, { ...duckdb, createTable: (name, select) => own.run(`CREATE TABLE ${name} AS ${select}`) })
describeDuckDb('duckdbEngine in Node', engine)

describe('duckdbEngine', () => {
  it('starts at its first use, once, and again if that failed', async () => {
    const start = vi.fn(() => DuckDBInstance.create()).mockRejectedValueOnce(new Error('No network'))
    await duckdbEngine(start).close()
    const engine = duckdbEngine(start)
    await engine.unregister('none')
    expect(start).not.toHaveBeenCalled()
    await expect(engineDataFrame({ engine, query: 'SELECT 1' })).rejects.toThrow('No network')
    const [frame] = await Promise.all([opened({ engine, query: 'SELECT 1' }), opened({ engine, query: 'SELECT 2' })])
    expect(start).toHaveBeenCalledTimes(2)
    await engine.close()
    await expect(readRows(frame)).rejects.toThrow('This engine is closed')
    await expect((await start.mock.results[1].value).connect()).rejects.toThrow()
  })

  it('hides a table of the database with a frame of that name, and never harms it', async () => {
    await own.run('CREATE TABLE precious AS SELECT 1 AS value')
    const rows = async () => readRows(await opened({ engine, query: 'FROM precious' }))
    await engine.unregister('precious')
    await engine.register('precious', arrayDataFrame([{ value: 2 }]))
    expect(await rows()).toEqual([[2]])
    await engine.unregister('precious')
    expect(await rows()).toEqual([[1]])
  })

  it('names what is wrong with its arguments', async () => {
    const open = engine => engineDataFrame({ engine, query: 'SELECT 1' })
    expect(() => duckdbEngine(instance)).toThrow('needs a function that makes the client')
    await expect(open(duckdbEngine(() => own))).rejects.toThrow('has to make an AsyncDuckDB or a DuckDBInstance')
    await expect(open(duckdbEngine(() => DuckDBInstance.create(), { initQueries: ['SET nope = 1'] }))).rejects.toThrow('"SET nope = 1" failed')
  })

  it('works on a database whose settings are locked', async () => {
    const locked = duckdbEngine(() => DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false', lock_configuration: 'true' }))
    expect(await readRows(await opened({ engine: locked, query: 'SELECT \'{"a": null}\'::JSON' }))).toEqual([[{ a: null }]])
    await expect(engineDataFrame({ engine: locked, query: 'SELECT nope' })).rejects.toThrow('nope')
    await locked.close()
  })
})
