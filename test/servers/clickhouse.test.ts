import { createClient } from '@clickhouse/client'
import { createClient as createWebClient } from '@clickhouse/client-web'
import { filterDataFrame } from 'hightable/dataframe'
import { clickhouseEngine, engineDataFrame } from 'hightable/engines'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { clickhouse } from '../engines/dialects.ts'
import { describeEngine, opened } from '../engines/engineSuite.ts'
import { itExportsEachType } from '../engines/exportSuite.ts'
import { describeGroups } from '../engines/groupsSuite.ts'
import { describeContract, sortedRecords } from '../frames/contractSuite.ts'
import { readRows } from '../support/readRows.ts'
import { startClickHouse } from './startClickHouse.ts'

const { urls, stop } = await startClickHouse()
// The client would log each error that a test asks for.
const quiet = { log: { level: 127 } }
const shards = urls.map(url => createClient({ url, ...quiet }))
const [client] = shards
const engine = clickhouseEngine(client)
const webEngine = clickhouseEngine(createWebClient({ url: urls[0], ...quiet }))
afterAll(() => Promise.all([engine.close(), webEngine.close()]).then(() => Promise.all(shards.map(shard => shard.close()))).finally(stop))

async function valueOf(query) {
  return Number((await (await client.query({ query, format: 'JSONCompact' })).json()).data[0][0])
}

describeContract('a copied result of ClickHouse', () => engineDataFrame({ engine, query: clickhouse.records }))
describeContract('a result of ClickHouse with a key, by the web client', () => engineDataFrame({ engine: webEngine, query: clickhouse.records, key: 'id' }))
describeEngine('ClickHouse', () => engine, {
  ...clickhouse,
  createTable: (name, select) => client.command({ query: `CREATE TABLE ${name} ENGINE = Memory AS ${select}` }),
}, { isThorough: true })
describeGroups('ClickHouse', () => engine, {
  ...clickhouse,
  createTable: (name, select) => client.command({ query: `CREATE TABLE ${name} ENGINE = Memory AS ${select}` }),
})
itExportsEachType('ClickHouse', () => engine, clickhouse)

describe('a Distributed table over two shards', () => {
  const records = Array.from({ length: 200_000 }, (_, id) => ({ id, shard: id % 2, score: id % 9 === 4 ? null : id * 37 % 101 }))
  const orderBy = { column: 'score', direction: 'descending' }

  beforeAll(async () => {
    for (const [index, shard] of shards.entries()) {
      const select = `SELECT toUInt32(number) AS id, toUInt8(${index}) AS shard, if(id % 9 = 4, NULL, id * 37 % 101) AS score FROM numbers(${records.length})`
      await shard.command({ query: `CREATE TABLE part ENGINE = MergeTree ORDER BY id AS ${select} WHERE id % 2 = ${index}` })
    }
    await client.command({ query: 'CREATE TABLE whole AS part ENGINE = Distributed(pair, default, part)' })
  })

  async function expectRows(frame, expected, orderBy) {
    expect(frame.numRows).toBe(expected.length)
    for (const rowStart of [0, expected.length >> 1, expected.length - 300]) {
      const page = expected.slice(rowStart, rowStart + 300)
      expect(await readRows(frame, { rowStart, rowEnd: rowStart + 300, orderBy })).toEqual(page.map(Object.values))
      expect(page.map((_, index) => frame.getRowNumber({ row: rowStart + index, orderBy }).value)).toEqual(page.map(({ id }) => id))
    }
  }

  it.each([
    ['SELECT * FROM whole', 'id'],
    ['SELECT id, shard, score FROM whole', 'id'],
    ['SELECT * FROM whole ORDER BY id', undefined],
  ])('is browsed, sorted and filtered: %s, with the key %s', async (query, key) => {
    const frame = await opened({ engine, query, key })
    await expectRows(frame, records)
    await expectRows(frame, sortedRecords(records, orderBy), orderBy)
    const view = filterDataFrame(frame, { column: 'score', op: '<', value: 10 })
    await view.finish()
    const passing = sortedRecords(records.filter(({ score }) => score !== null && score < 10), orderBy)
    await expectRows(view, passing, orderBy)
    expect(Array.from(await view.locateRows({ rowNumbers: [passing[9000].id, passing[1].id], orderBy }))).toEqual([9000, 1])
  })

  it('is asked directly, so that each shard does its own part', async () => {
    const sent = []
    const spy = { command: statement => client.command(statement), query: statement => (sent.push(statement.query), client.query(statement)) }
    await readRows(await opened({ engine: clickhouseEngine(spy), query: 'select *\nfrom default.`whole`;', key: 'id' }), { rowEnd: 1, orderBy })
    expect(sent.slice(1).map(sql => / FROM (\S+)/.exec(sql)[1])).toEqual(Array(3).fill('default.`whole`'))
  })
})

describe('clickhouseEngine', () => {
  it.each([undefined, 'total'])('cancels a query on the server, with the key %s', async key => {
    const running = () => valueOf('SELECT count() FROM system.processes WHERE query LIKE \'%system.\' || \'numbers%\' AND query NOT LIKE \'DESCRIBE%\'')
    const controller = new AbortController()
    const query = 'SELECT sum(sleep(0.01)) AS total FROM system.numbers'
    const failure = engineDataFrame({ engine, query, key, signal: controller.signal }).catch(error => error.name)
    await expect.poll(running).toBe(1)
    controller.abort()
    expect(await failure).toBe('AbortError')
    await expect.poll(running).toBe(0)
    expect(await readRows(await opened({ engine, query: 'SELECT 1' }))).toEqual([[1]])
  })

  it('gives nested values and bytes exactly', async () => {
    const query = `SELECT [[toDecimal64('1.5', 2)], []] AS a, (9007199254740993, ['é', NULL], nan) AS b, unhex('00ff') AS c, [] AS \`d\\\`\`, [(1, toDate(1))] AS e`
    expect(await readRows(await opened({ engine, query }))).toEqual([
      [[['1.50'], []], { 1: 9007199254740993n, 2: ['é', null], 3: NaN }, new Uint8Array([0, 255]), [], [{ 1: 1, 2: '1970-01-02' }]],
    ])
  })

  it('asks for a key where a result is endless, or the user may only read', async () => {
    await expect(engineDataFrame({ engine, query: 'SELECT number FROM system.numbers' })).rejects.toThrow('more than 10000000 rows')
    const reader = createClient({ url: urls[0], username: 'reader', ...quiet })
    onTestFinished(() => reader.close())
    const options = { engine: clickhouseEngine(reader), query: 'SELECT arrayJoin([1, 0]) AS id' }
    await expect(engineDataFrame(options)).rejects.toThrow('Give engineDataFrame a key')
    expect(await readRows(await opened({ ...options, key: 'id' }))).toEqual([[0], [1]])
  })

  it('finds the place of a syntax error that the server blames on brackets', async () => {
    // Whether this server does so depends on where its memory lies.
    const blame = () => Promise.reject(new Error('Syntax error: failed at position 10: (. Unmatched parentheses: ('))
    const blaming = { command: statement => client.command(statement), query: statement => statement.query.startsWith('DESCRIBE') ? blame() : client.query(statement) }
    await expect(engineDataFrame({ engine: clickhouseEngine(blaming), query: '\n SELECT \'é\' frm wrong' })).rejects.toMatchObject({ position: { start: 17, end: 22 } })
  })

  it('rejects a query that fails after its first rows', async () => {
    await expect(engineDataFrame({ engine, query: 'SELECT intDiv(1, 300000 - number) AS n FROM numbers(300001)' })).rejects.toThrow(/^Division by zero/)
  })
})
