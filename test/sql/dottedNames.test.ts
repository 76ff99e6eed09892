import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, it } from 'vitest'
import { parquetDataFrame } from 'hightable/parquet'
import { withDuckDb, writeParquetOnce } from '../../scripts/duckdb.ts'
import { queryRows } from './results.ts'

const folder = mkdtempSync(join(tmpdir(), 'hightable-names-'))
const TRIPS = await writeParquetOnce(join(folder, 'trips.2024.parquet'), 'SELECT 10 + i::INT AS id, (i % 2)::INT AS rider FROM range(4) r(i)')
const USERS = await writeParquetOnce(join(folder, 'users.parquet'), `
  SELECT i::INT AS id, {'home': {'zone': 'z' || i, 'order': i::INT}} AS s, i::INT AS trips FROM range(3) r(i)`)
const open = name => parquetDataFrame(readFileSync(name === 'shop.users' ? USERS : name))
afterAll(() => { rmSync(folder, { recursive: true }) })

it.each([
  `SELECT trips.id, Users.id FROM '${TRIPS}' JOIN shop.users ON trips.rider = users.id ORDER BY 1`,
  `SELECT trips.* FROM shop.users, "${TRIPS}" WHERE rider = shop.users.id ORDER BY trips.id`,
  `SELECT id FROM shop.users WHERE EXISTS (FROM '${TRIPS}' WHERE trips.rider = users.id) ORDER BY 1`,
  `SELECT id FROM shop.users parquet WHERE EXISTS (FROM '${TRIPS}' WHERE rider = parquet.id) ORDER BY 1`,
  'SELECT s.home.zone, u.s.home.order-1, "u"."s"."home"."zone" FROM shop.users u ORDER BY u.s.home.order DESC',
  'SELECT shop.users.s.home.zone, max(users.s.home.order) FROM "shop"."users" GROUP BY s.home.zone ORDER BY 1',
  `SELECT id FROM shop.users u WHERE EXISTS (FROM '${TRIPS}' WHERE rider = u.s.home.order) ORDER BY 1`,
].map(query => [query.replaceAll(folder, ''), query]))('reads %s as DuckDB does', async (_, query) => {
  const expected = await withDuckDb(async connection => {
    await connection.run(`CREATE SCHEMA shop; CREATE TABLE shop.users AS FROM '${USERS}'`)
    return (await connection.runAndReadAll(query)).getRows()
  })
  expect(expected).not.toEqual([])
  expect((await queryRows(query, open)).map(row => row.map(String))).toEqual(expected.map(row => row.map(String)))
})

it('takes a star after a long name, and the short name of a URL or a folder', async () => {
  const tables = () => [{ id: 1 }]
  const query = 'SELECT shop.users.*, a.id, b.id FROM shop.users, \'https://host/a.csv.gz?from=x/y.z\', \'./data/b/\''
  expect(await queryRows(query, tables)).toEqual([[1, 1, 1]])
})

it('prefers a table of that very name, and a column with fields, to a short name', async () => {
  const tables = { 'a.csv': [{ id: 1, b: { id: 2 } }], a: [{ id: 3 }], 'b.csv': [{ id: 4 }] }
  expect(await queryRows('SELECT a.id, b.id, "b.csv".id FROM \'a.csv\', a, \'b.csv\'', tables)).toEqual([[3, 2, 4]])
})

it.each([
  [`SELECT users.id FROM shop.users, '${USERS}'`, 'Give one of them an alias'],
  ['SELECT users.id FROM shop.users u', 'no table named "users"'],
  ['SELECT u.s.home.nope FROM shop.users u', '"u.s.home" has no field named "nope"'],
  ['SELECT u.nope.home FROM shop.users u', 'no column named "nope"'],
  ['SELECT u.id.x FROM shop.users u', '"u.id" has no fields'],
  ['SELECT x.s.home FROM shop.users u', 'no table named "x"'],
  ['SELECT u.s. FROM shop.users u', 'line 1'],
].map(([query, message]) => [message, query]))('says: %s', async (message, query) => {
  await expect(queryRows(query, open)).rejects.toThrow(message)
})
