import { copyFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import pg from 'pg'
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { describeTable, listPostgresTables } from '../../src/cli/tables/queries.ts'
import { startPostgres } from '../servers/startPostgres.ts'
import { duckFile } from '../support/files.ts'
import { oracleRows } from '../support/oracle.ts'
import { builtCommand } from './command.ts'
import { field, writeIceberg } from './icebergTable.ts'
import { contextOf, rowsOf } from './tables.ts'

const PASSWORD = 'p@ss/w#rd 100%'
const hightable = builtCommand()
let server, admin, databaseUrl

const query = (sql, { url = databaseUrl, args = [] } = {}) => hightable.run(['query', sql, ...args], { env: { DATABASE_URL: url } })
const rows = (sql, options) => rowsOf(sql, { databaseUrl, ...options })
const sessions = async () => (await admin.query('SELECT wait_event FROM pg_stat_activity WHERE application_name = \'hightable\'')).rows

beforeAll(async () => {
  server = await startPostgres()
  admin = new pg.Client(server.config)
  await admin.connect()
  await admin.query(`
    CREATE TABLE users AS SELECT i AS id, (ARRAY['Ada', 'bob', 'Émile', 'o''neil\\', NULL])[1 + i % 5] AS name, (i % 7 / 4.0)::numeric(9, 2) AS score,
      TIMESTAMPTZ '2020-01-01 00:00:00.000001+00' + i * INTERVAL '1 hour' AS seen FROM generate_series(1, 10000) i;
    ANALYZE users;
    CREATE TABLE exact AS SELECT 9007199254740993 AS big, 12345678901234567890.000001::numeric(30, 6) AS wide, TIMESTAMP '2020-01-01 00:00:00.000001' AS at,
      0.1::float8 + 0.2::float8 AS sum, ARRAY[1, NULL] AS list, '\\xff00'::bytea AS bytes;
    CREATE TABLE prices AS SELECT id, n::numeric, code::char(4), ARRAY[code::char(4)] AS codes FROM (VALUES
      (1, '100', 'NO'), (2, '1.10', 'AT'), (3, '-0.12345678901234567890123', 'NO'), (4, NULL, NULL), (5, 'NaN', ''), (6, '-Infinity', ' A')) v(id, n, code);
    CREATE SCHEMA other;
    CREATE TABLE other.users AS SELECT 'other' AS name;
    CREATE TABLE "Odd ""name""; --" AS SELECT 1 AS "a""b";
    CREATE SEQUENCE counter;
    CREATE VIEW writing AS SELECT nextval('counter');
    CREATE VIEW sleeping AS SELECT pg_sleep(600)::text AS slept;
    CREATE VIEW endless AS SELECT generate_series(1, 100000000000) AS n;
    CREATE ROLE reader LOGIN PASSWORD '${PASSWORD}';
    GRANT USAGE ON SCHEMA other TO reader;
    GRANT ALL ON ALL TABLES IN SCHEMA public, other TO reader;
    GRANT ALL ON counter TO reader;
    CREATE TABLE private AS SELECT 1 AS a`)
  databaseUrl = `postgres://reader:${encodeURIComponent(PASSWORD)}@127.0.0.1:${server.config.port}/postgres`
})

afterAll(async () => {
  await admin.end()
  await server.stop()
})

/** The statements that a query sends. */
async function statementsOf(sql) {
  const spy = vi.spyOn(pg.Client.prototype, 'query')
  onTestFinished(() => spy.mockRestore())
  await rows(sql)
  return spy.mock.calls.map(([{ text }]) => text)
}

describe('a bare name', () => {
  it.each([
    ['users', 'bob'],
    ['USERS', 'bob'],
    ['public.users', 'bob'],
    ['"public"."users"', 'bob'],
    ['other.users', 'other'],
    ['"Odd ""name""; --"', 1],
  ])('%s is a table', async (name, value) => {
    expect((await rows(`FROM ${name} LIMIT 1`))[0]).toContain(value)
  })

  it('joins with Parquet, CSV and Iceberg', async () => {
    hightable.write('plans.csv', 'id,plan\n1,free\n2,paid\n')
    copyFileSync(await duckFile('SELECT 1 + i % 2 AS id, i AS amount FROM range(10) t(i)'), join(hightable.folder, 'orders.parquet'))
    const files = [{ sql: 'VALUES (1, \'north\'), (2, \'south\')', ids: '{col0: 1, col1: 2}' }]
    await writeIceberg(join(hightable.folder, 'regions'), { fields: [field(1, 'id', 'int'), field(2, 'region', 'string')], files })
    const sql = `SELECT name, plan, region, sum(amount) AS total FROM users u JOIN 'plans.csv' p ON u.id = p.id
      JOIN 'orders.parquet' o ON o.id = u.id JOIN './regions' r ON r.id = u.id GROUP BY 1, 2, 3 ORDER BY 1`
    expect(await query(sql)).toMatchObject({ status: 0, stdout: 'name,plan,region,total\nbob,free,north,20\nÉmile,paid,south,25\n', stderr: '' })
    expect((await query('FROM regions')).stderr).toBe('hightable: PostgreSQL has no table named "regions". For the folder of that name, write "./regions".\n')
  })

  it.each([
    'SELECT sum(n), sum(abs(n)), sum(DISTINCT n) FROM prices WHERE id < 5',
    'SELECT sum(n) FROM prices GROUP BY id % 3 ORDER BY min(id)',
    'SELECT -n, abs(n), round(n), coalesce(n, 0.5), greatest(n, id), CASE WHEN id > 1 THEN n ELSE 0 END FROM prices ORDER BY id',
    'SELECT round(n, 2) FROM prices WHERE id > 1 ORDER BY id',
    'SELECT n FROM prices WHERE id < 5 UNION SELECT 7 ORDER BY 1',
  ])('keeps the digits of a numeric with no scale, as PostgreSQL does, in %s', async sql => {
    expect(await rows(sql)).toEqual((await admin.query({ text: sql, rowMode: 'array' })).rows)
  })

  it('has a char(n) without its padding, so that it matches as in PostgreSQL', async () => {
    expect(await rows('SELECT code, codes FROM prices WHERE code IN (\'NO\', \' A\') ORDER BY id')).toEqual([['NO', ['NO']], ['NO', ['NO']], [' A', [' A']]])
    expect(await rows('WITH c AS (SELECT \'AT\' AS code) SELECT id FROM prices JOIN c ON c.code = prices.code')).toEqual([[2]])
  })

  it('keeps exact values on the way to Parquet', async () => {
    await query('FROM exact', { args: ['-o', 'exact.parquet'] })
    expect(await oracleRows(join(hightable.folder, 'exact.parquet'))).toEqual([
      [9007199254740993n, '12345678901234567890.000001', '2020-01-01T00:00:00.000001', 0.1 + 0.2, [1, null], Uint8Array.of(255, 0)],
    ])
  })

  it('is described without a scan, and listed if it may be read', async () => {
    const context = contextOf({ databaseUrl })
    expect(await describeTable('users', context)).toMatchObject({ source: 'PostgreSQL table public.users', estimatedRows: 10000 })
    expect(await describeTable('sleeping', context)).toMatchObject({ source: 'PostgreSQL view public.sleeping', columns: [{ name: 'slept' }] })
    expect((await listPostgresTables(context)).map(({ name }) => name))
      .toEqual(['other.users', ...['Odd "name"; --', 'endless', 'exact', 'prices', 'sleeping', 'users', 'writing'].map(name => `public.${name}`)])
  })

  it('needs no server in a query that has none', async () => {
    expect((await query('SELECT 1 AS a', { url: 'nonsense' })).stdout).toBe('a\n1\n')
  })
})

describe('the server', () => {
  beforeAll(() => query('FROM users', { args: ['-o', 'users.parquet'] }))

  it('gets the columns, the filter, the order and the limit, for a cursor in a read-only transaction', async () => {
    const statements = await statementsOf('SELECT name FROM users WHERE id > 9990 ORDER BY id DESC LIMIT 3')
    expect(statements[0]).toMatch(/^BEGIN .*READ ONLY$/)
    const declared = statements.find(text => text.startsWith('DECLARE'))
    expect(declared).toMatch(/ WHERE .*9990.* ORDER BY .* DESC NULLS LAST LIMIT 3$/s)
    expect(declared.match(/ AS output\d/g)).toHaveLength(1)
  })

  it.each([
    'SELECT * FROM t WHERE name = \'o\'\'neil\\\' AND id < 50',
    'SELECT id FROM t WHERE name > \'B\' AND score <= 0.25 AND id BETWEEN 10 AND 90',
    'SELECT id FROM t WHERE name LIKE \'%éMI%\' AND id < 90',
    'SELECT id FROM t WHERE name LIKE \'a_a\' AND id % 100 = 0',
    'SELECT id FROM t WHERE NOT (name IN (\'Ada\', \'bob\')) AND seen < \'2020-01-02 00:00:00.000001\'',
    'SELECT id FROM t WHERE id < 2.5 OR id > 99999999999',
    'SELECT name, id FROM t ORDER BY name DESC, id LIMIT 5 OFFSET 1998',
    'SELECT name, count(*), max(seen) FROM t GROUP BY name ORDER BY name',
    'SELECT count(*) FROM t WHERE name IS NULL',
    'SELECT 1 FROM t LIMIT 2',
    'SELECT a.id, b.id FROM t a, t b WHERE a.id = b.id AND a.id > 9995',
    'SELECT id, (SELECT count(*) FROM t b WHERE b.id < a.id) FROM t a WHERE id < 30',
  ])('gives what a file does for %s', async sql => {
    const fromFile = await rows(`WITH t AS (FROM '${hightable.folder}/users.parquet') ${sql}`)
    expect(fromFile).not.toEqual([])
    expect(await rows(`WITH t AS (FROM users) ${sql}`)).toEqual(fromFile)
  })

  it('is read only as far as the rows are wanted', async () => {
    expect(await rows('SELECT n FROM endless WHERE n % 2 = 0 LIMIT 2')).toEqual([[2n], [4n]])
  })

  it('refuses a view that writes, and a table that is not ours', async () => {
    await expect(rows('FROM writing')).rejects.toThrow('read-only transaction')
    await expect(rows('FROM private')).rejects.toThrow('permission denied')
  })

  it('has its statement cancelled by Ctrl+C', async () => {
    const child = hightable.start(['query', 'FROM sleeping', '-o', 'slept.csv'], { env: { DATABASE_URL: databaseUrl } })
    await expect.poll(sessions).toEqual([{ wait_event: 'PgSleep' }])
    child.kill('SIGINT')
    expect((await child.ended).signal).toBe('SIGINT')
    await expect.poll(sessions).toEqual([])
  })

  it('fails the query by going away, and no file is left', async () => {
    const before = readdirSync(hightable.folder)
    const child = hightable.start(['query', 'FROM endless', '-o', 'endless.csv'], { env: { DATABASE_URL: databaseUrl } })
    const terminate = 'SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = \'hightable\' AND query LIKE \'FETCH%\''
    await expect.poll(async () => (await admin.query(terminate)).rowCount).toBe(1)
    expect(await child.ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/^hightable: .*connection/i) })
    expect(readdirSync(hightable.folder)).toEqual(before)
  })
})

describe('no error shows the password', () => {
  it.each([
    ['postgres://reader:hunter2@SERVER/postgres', 'password authentication failed'],
    ['postgres://hunter2:hunter2@SERVER/postgres', 'for user "***"'],
    ['postgres://SERVER/postgres?user=hunter2&password=hunter2', 'for user "***"'],
    ['postgres://reader:hunter2/hunter2@SERVER/postgres', 'percent-encoded'],
    ['postgres://reader:12#hunter2@SERVER/postgres', 'percent-encoded'],
    ['postgres://reader:hunter2@127.0.0.1:port/postgres', 'DATABASE_URL'],
    ['host=127.0.0.1 password=hunter2', 'DATABASE_URL has to be like'],
  ])('for %s', async (url, message) => {
    const { status, stderr } = await query('FROM users', { url: url.replace('SERVER', `127.0.0.1:${server.config.port}`) })
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)])
    expect(stderr).not.toContain('hunter')
  })
})
