import { DuckDBInstance } from '@duckdb/node-api'
import { exportDataFrame, filterDataFrame } from 'hightable/dataframe'
import { clickhouseEngine, duckdbEngine, engineDataFrame, postgresEngine } from 'hightable/engines'
import { afterAll, beforeEach, describe, expect, it } from 'vitest'
import { describeContract, RECORDS, RECORDS_SQL } from '../frames/contractSuite.ts'
import { readColumn, readRows } from '../support/readRows.ts'
import { opened } from './engineSuite.ts'

const instance = await DuckDBInstance.create()
const connection = await instance.connect()
const own = await instance.connect()
const run = connection.run.bind(connection)
let sent = []
connection.run = sql => (sent.push(sql), run(sql))
const engine = duckdbEngine(() => ({ connect: async () => connection, closeSync: () => instance.closeSync() }))
beforeEach(() => { sent = [] })
afterAll(() => engine.close())

const range = count => `SELECT range::INTEGER AS id, (range % 10)::INTEGER AS digit FROM range(${count})`

describe.each([undefined, 'id'])('with the key %s', key => {
  describeContract('a view that the engine filters', async () => {
    const source = await opened({ engine, query: RECORDS_SQL, key })
    return filterDataFrame(filterDataFrame(source, { column: 'id', op: '!=', value: 3 }), { not: { column: 'id', op: 'in', value: [0, 300] } })
  }, { records: RECORDS.filter(({ id }) => ![0, 3, 300].includes(id)) })

  it('filters a million rows with a few queries', async () => {
    const source = await opened({ engine, query: range(1e6), key })
    sent = []
    const view = filterDataFrame(source, { column: 'id', op: '>=', value: 999_998 })
    expect(await readColumn(view, 'id', { rowEnd: 2 })).toEqual([999_998, 999_999])
    expect([view.numRows, view.complete, view.getRowNumber({ row: 1 })]).toEqual([2, true, { value: 999_999 }])
    expect(sent.filter(sql => !sql.startsWith('DROP')).length).toBeLessThanOrEqual(4)
    view.close()
    expect(await readColumn(source, 'id', { rowEnd: 1 })).toEqual([0])
    const orphan = filterDataFrame(source, { column: 'id', op: '=', value: 1 })
    source.close()
    await expect(orphan.finish()).rejects.toThrow('closed')
  })

  it('exports in long reads, and keeps its cache in bounds', async () => {
    const frame = await opened({ engine, query: range(40_000), key, maxCacheBytes: 50_000 })
    sent = []
    const lines = (await new Response(exportDataFrame(frame, { format: 'csv' })).text()).trimEnd().split(/\r?\n/)
    expect(lines.slice(1)).toEqual(Array.from({ length: 40_000 }, (_, id) => `${id},${id % 10}`))
    expect(sent.length).toBeLessThan(10)
    for (let rowStart = 0; rowStart < 5000; rowStart += 250) await frame.fetch({ rowStart, rowEnd: rowStart + 10 })
    expect(frame.cacheStats().bytes).toBeLessThanOrEqual(50_000)
    expect(frame.cacheStats().evictions).toBeGreaterThan(0)
  })

  it('refuses to locate a row that it does not have', async () => {
    const frame = await opened({ engine, query: range(10), key })
    for (const orderBy of [undefined, { column: 'digit' }]) {
      for (const rowNumber of [10, -1, '1) OR (true']) await expect(frame.locateRows({ rowNumbers: [rowNumber], orderBy })).rejects.toThrow('no row with the row number')
    }
  })
})

describe('a copied result', () => {
  const tableCount = async () => (await readColumn(await opened({ engine, query: 'SELECT count(*) AS n FROM duckdb_tables() WHERE temporary', key: 'n' }), 'n'))[0]

  it('is sorted once for each order, and leaves no table behind', async () => {
    const frame = await opened({ engine, query: range(2000) })
    for (const rowStart of [0, 1000, 1900]) await frame.fetch({ rowStart, rowEnd: rowStart + 10, orderBy: { column: 'digit' } })
    expect(sent.filter(sql => sql.startsWith('CREATE'))).toHaveLength(2)
    const orders = frame.header.flatMap(column => ['ascending', 'descending'].map(direction => ({ column, direction, thenBy: { column: 'id' } })))
    expect(await Promise.all(orders.map(orderBy => readColumn(frame, 'id', { rowEnd: 1, orderBy })))).toEqual([[0], [1999], [0], [9]])
    expect(await tableCount()).toBe(4n)
    await filterDataFrame(frame, { column: 'id', op: '<', value: 5 }).fetch({ rowStart: 0, rowEnd: 1 })
    frame.close()
    expect(await tableCount()).toBe(0n)
  })

  it('fetches only the columns near those that are asked for', async () => {
    const frame = await opened({ engine, query: `SELECT ${Array.from({ length: 200 }, (_, index) => `${index} AS "${index}"`).join()}` })
    expect(await readRows(frame, { columns: ['199', '33'], orderBy: { column: '5' } })).toEqual([[199, 33]])
    expect(frame.getCell({ row: 0, column: '100', orderBy: { column: '5' } })).toBeUndefined()
  })
})

describe('a result with a key', () => {
  it('starts a page from the key that ended the last', async () => {
    const frame = await opened({ engine, query: range(1000), key: ['digit', 'id'] })
    const ids = []
    for (let rowStart = 0; rowStart < 1000; rowStart += 100) ids.push(...await readColumn(frame, 'id', { rowStart, rowEnd: rowStart + 100 }))
    expect(ids).toEqual(Array.from({ length: 1000 }, (_, row) => row % 100 * 10 + Math.floor(row / 100)))
    expect(sent.flatMap(sql => /OFFSET (\d+)/.exec(sql)?.[1] ?? [])).toEqual(['0', '0', '0', '0'])
  })

  it('says when rows have gone, and counts them again on invalidate, with its views', async () => {
    await own.run(`CREATE TABLE live AS ${range(1000)}`)
    const frame = await opened({ engine, query: 'FROM live', key: 'id' })
    const view = filterDataFrame(frame, { column: 'digit', op: '=', value: 0 })
    await view.finish()
    await own.run('DELETE FROM live WHERE id < 500')
    await expect(frame.fetch({ rowStart: 990, rowEnd: 1000 })).rejects.toThrow('Call invalidate()')
    frame.invalidate()
    expect([await readColumn(frame, 'id', { rowEnd: 1 }), await readColumn(view, 'id', { rowEnd: 1 })]).toEqual([[500], [500]])
    expect([frame.numRows, view.numRows]).toEqual([500, 50])
  })
})

it('names what is wrong with its arguments', async () => {
  const failures = [
    [{ engine: instance }, 'needs an engine'],
    [{ query: undefined }, 'needs the text of a query'],
    [{ query: ' -- nothing\n;' }, 'The query is empty'],
    [{ query: 'SELECT 1) AS a, (SELECT 2' }, 'closes nothing'],
    [{ query: 'SELECT 1 /* /* */' }, 'has no end'],
    [{ query: '/* a\n */ create table t (a int)' }, 'CREATE cannot be shown as a table'],
    [{ key: [] }, 'key has to be'],
    [{ query: 'SELECT [1] AS a', key: 'a' }, 'of the kind list'],
    [{ signal: AbortSignal.abort('any reason') }, 'aborted'],
  ]
  for (const [options, message] of failures) await expect(engineDataFrame({ engine, query: 'SELECT 1', ...options })).rejects.toThrow(message)
})

it.each([
  ['postgres://ann:secret@localhost/shop', 'a string'],
  [{ password: 'secret' }, 'a plain object'],
  [new URL('http://ann:secret@localhost'), 'an instance of URL'],
  [undefined, 'undefined'],
])('keeps the content of a wrong client out of its message: %s', async (given, kind) => {
  for (const make of [postgresEngine, clickhouseEngine, duckdbEngine]) expect(() => make(given)).toThrow(`, not ${kind}.`)
  for (const engine of [given, duckdbEngine(() => given)]) await expect(engineDataFrame({ engine, query: 'SELECT 1' })).rejects.toThrow(`, not ${kind}.`)
})
