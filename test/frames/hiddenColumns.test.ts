import { DuckDBInstance } from '@duckdb/node-api'
import { arrayDataFrame, exportDataFrame, filterDataFrame, findCell, profileColumn, sortableDataFrame } from 'hightable/dataframe'
import { duckdbEngine, engineDataFrame } from 'hightable/engines'
import { openDataFrame } from 'hightable/files'
import { exportParquet, parquetDataFrame } from 'hightable/parquet'
import { sqlDataFrame } from 'hightable/sql'
import { afterAll, describe, expect, it, onTestFinished } from 'vitest'
import { readRows } from '../support/readRows.ts'

const PEOPLE = ['ann', 'bob', 'cy'].map((name, id) => ({ id, secret: `hush${id}`, name }))
const engine = duckdbEngine(() => DuckDBInstance.create())
afterAll(() => engine.close())

async function closing(opening) {
  const frame = await opening
  onTestFinished(() => frame.close())
  return frame
}
const asParquet = async frame => closing(parquetDataFrame(await new Response(exportParquet(frame)).arrayBuffer()))
const sql = (query, t) => closing(sqlDataFrame({ query, tables: { t } }))
const named = frame => filterDataFrame(frame, { column: 'name', op: 'is not null' })

async function contents(frame) {
  await frame.finish()
  return [frame.header.join(), ...(await readRows(frame)).map(row => row.join())].join(' ')
}

describe.each([
  ['Parquet', () => asParquet(arrayDataFrame(PEOPLE))],
  ['CSV', () => closing(openDataFrame(new File([`id,secret,name\n${PEOPLE.map(row => `${Object.values(row)}\n`).join('')}`], 'people.csv')))],
  ['an engine', async () => {
    await engine.register('people', arrayDataFrame(PEOPLE))
    const frame = await closing(engineDataFrame({ engine, query: 'FROM people' }))
    await frame.finish()
    return frame
  }],
])('a column of %s that is left out', (_, open) => {
  it.each([
    ['a SELECT', t => sql('SELECT name FROM t', t), 'name ann bob cy'],
    ['a SELECT in another order', t => sql('SELECT name, id FROM t WHERE id > 0', t), 'name,id bob,1 cy,2'],
    ['a SELECT that gives its name to another', t => sql('SELECT name AS secret FROM t', t), 'secret ann bob cy'],
    ['a SELECT that repeats a column', t => sql('SELECT name, name, name AS id FROM t', t), 'name,name_1,id ann,ann,ann bob,bob,bob cy,cy,cy'],
    ['a SELECT with a slice', t => sql('SELECT name FROM t ORDER BY secret DESC LIMIT 1 OFFSET 1', t), 'name bob'],
    ['a SELECT that filters by it', t => sql('SELECT name FROM t WHERE secret > \'hush0\'', t), 'name bob cy'],
    ['views of a SELECT', async t => sortableDataFrame(named(await sql('SELECT name FROM t', t))), 'name ann bob cy'],
    ['a SELECT of a SELECT', async t => sql('SELECT * FROM t', await sql('SELECT name FROM t', named(t))), 'name ann bob cy'],
    ['a copy with a shorter header', t => ({ ...t, header: ['name'] }), 'name ann bob cy'],
    ['a filter of such a copy', t => named({ ...t, header: ['name'] }), 'name ann bob cy'],
    ['a filter of a sorted view of such a copy', t => named(sortableDataFrame({ ...t, header: ['name'] })), 'name ann bob cy'],
  ])('by %s reaches no export and no job', async (_, narrow, expected) => {
    const frame = await narrow(await open())
    expect(await contents(await asParquet(frame))).toBe(expected)
    expect(await new Response(exportDataFrame(frame, { format: 'csv' })).text()).toBe(`${expected.replaceAll(' ', '\n')}\n`)
    expect(await findCell(frame, { text: 'hush' })).toBeUndefined()
    expect(JSON.stringify(await profileColumn(frame, 'secret').catch(error => error.message))).not.toContain('hush')
    await engine.register('narrow', frame)
    expect(await contents(await closing(engineDataFrame({ engine, query: 'FROM narrow' })))).toBe(expected)
  })
})
