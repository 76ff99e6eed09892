import { createClient } from '@clickhouse/client'
import { exportDataFrame, filterDataFrame } from 'hightable/dataframe'
import { clickhouseEngine, engineDataFrame } from 'hightable/engines'
import { afterAll, describe, expect, it } from 'vitest'
import { startChdb } from '../chdb/startChdb.ts'
import { currentClickhouse } from '../engines/dialects.ts'
import { describeEngine, opened } from '../engines/engineSuite.ts'
import { inDuckDb, itExportsEachType } from '../engines/exportSuite.ts'
import { describeGroups } from '../engines/groupsSuite.ts'
import { describeContract } from '../frames/contractSuite.ts'
import { readColumn, readRows } from '../support/readRows.ts'

const { url, stop } = await startChdb()
// The client would log each error that a test asks for.
const client = createClient({ url, log: { level: 127 } })
const engine = clickhouseEngine(client)
afterAll(() => engine.close().then(() => client.close()).finally(stop))

async function idsWhere(frame, filter) {
  const view = filterDataFrame(frame, filter)
  await view.finish()
  return readColumn(view, 'id')
}

describeContract('a result of a current ClickHouse', () => engineDataFrame({ engine, query: currentClickhouse.records }))
describeEngine('A current ClickHouse', () => engine, {
  ...currentClickhouse,
  createTable: (name, select) => client.command({ query: `CREATE TABLE ${name} ENGINE = Memory AS ${select}` }),
}, { isThorough: true })
describeGroups('A current ClickHouse', () => engine, {
  ...currentClickhouse,
  createTable: (name, select) => client.command({ query: `CREATE TABLE ${name} ENGINE = Memory AS ${select}` }),
})
itExportsEachType('a current ClickHouse', () => engine, currentClickhouse, {
  // DuckDB cuts an instant to microseconds, and takes the greatest count for infinity.
  'DateTime64(9)': value => value.startsWith('1677') ? '1677-09-21T00:12:43.145225Z' : 'infinity',
})

describe('a key or a filter far from the years 1900 to 2299', () => {
  it.each([
    ['Date32', 'toDate32(\'1970-01-01\') + (id - 300) * 7000000'],
    ...[0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map(digits => [`DateTime64(${digits})`, `reinterpret((id - 300) * 30000000000000007, 'DateTime64(${digits})')`]),
  ])('misses no row of %s', async (type, value) => {
    const table = `far_${type.replace(/\W/g, '')}`
    const select = `SELECT toInt32(number) AS id, ${value} AS at FROM numbers(600)`
    await client.command({ query: `CREATE TABLE ${table} ENGINE = MergeTree ORDER BY at SETTINGS index_granularity = 16 AS ${select}` })
    const ids = Array.from({ length: 600 }, (_, id) => id)
    const frame = await opened({ engine, query: `SELECT * FROM ${table}`, key: 'at' })
    const rows = []
    // A page that follows another starts from its last key.
    for (const rowStart of [0, 256, 512]) rows.push(...await readRows(frame, { rowStart, rowEnd: Math.min(600, rowStart + 256) }))
    expect(rows.map(([id]) => id)).toEqual(ids)
    for (const id of [0, 299, 599]) {
      expect(await idsWhere(frame, { column: 'at', op: '<', value: rows[id][1] })).toEqual(ids.slice(0, id))
      expect(await idsWhere(frame, { column: 'at', op: 'in', value: [rows[id][1]] })).toEqual([id])
    }
  })
})

describe.each(['Dynamic', 'Variant(String, UInt8)'])('a null of %s', type => {
  const value = `CAST([NULL, '', 'a'] AS Array(${type}))[id + 1]`
  const from = 'FROM (SELECT toInt32(number) AS id FROM numbers(3)) ORDER BY id'

  it.each([undefined, 'id'])('is no empty text in a cell, a sort, a filter or an export, with the key %s', async key => {
    const frame = await opened({ engine, query: `SELECT id, ${value} AS v ${from}`, key })
    const rows = [[0, null], [1, ''], [2, 'a']]
    expect(await readRows(frame)).toEqual(rows)
    expect(await readColumn(frame, 'id', { orderBy: { column: 'v' } })).toEqual([1, 2, 0])
    expect(await idsWhere(frame, { column: 'v', op: 'is null' })).toEqual([0])
    expect(await idsWhere(frame, { column: 'v', op: '=', value: '' })).toEqual([1])
    expect(await idsWhere(frame, { not: { column: 'v', op: 'contains', value: 'a' } })).toEqual([1])
    expect(await new Response(exportDataFrame(frame, { format: 'jsonl', columns: ['v'] })).text()).toBe('{"v":null}\n{"v":""}\n{"v":"a"}\n')
    expect(await readRows((await inDuckDb(frame)).read)).toEqual(rows)
  })

  it('stays one inside a list, a tuple and a map', async () => {
    const frame = await opened({ engine, query: `SELECT [${value}] AS a, (${value}, 1) AS b, map('k', [${value}]) AS c ${from}` })
    expect(await readRows(frame)).toEqual([null, '', 'a'].map(v => [[v], { 1: v, 2: 1 }, { k: [v] }]))
    for (const column of frame.header) expect(await readRows(frame, { orderBy: { column } })).toHaveLength(3)
  })
})
