import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import pg from 'pg'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { sqlString, withDuckDb } from '../../scripts/duckdb.ts'
import { startPostgres } from '../servers/startPostgres.ts'
import { builtCommand } from './command.ts'
import { connect, tableIn, TRANSPORTS } from './mcp.ts'

const hightable = builtCommand()
const TRIPS = 'SELECT 9007199254740992 + i AS id, (i % 3)::INT AS user_id, (i % 2)::INT AS zone, (i * 37 % 1000 / 10)::DECIMAL(9, 2) AS fare FROM range(5000) t(i)'
const USERS = 'CREATE TABLE users (id int, name text); INSERT INTO users VALUES (0, \'Ada\'), (1, \'Bo\'), (2, NULL)'
let postgres, env

async function inPostgres(sql) {
  const client = new pg.Client(postgres.config)
  await client.connect()
  return (await client.query(sql).finally(() => client.end())).rows
}

beforeAll(async () => {
  hightable.write('data/zones.csv', 'id,zone_name\n0,Airport\n1,Harbour\n')
  hightable.write('data/notes.md', 'No table')
  hightable.write('data/deeper/nested.csv', 'a\n1\n')
  hightable.write('top.jsonl', '{"a":1}\n')
  mkdirSync(join(hightable.folder, 'empty'))
  await withDuckDb(duck => duck.run(`COPY (${TRIPS}) TO ${sqlString(join(hightable.folder, 'data/trips.parquet'))}`))
  postgres = await startPostgres()
  const { user, password, host, port, database } = postgres.config
  env = { DATABASE_URL: `postgres://${user}:${password}@${host}:${port}/${database}` }
  await inPostgres(`${USERS}; ANALYZE users; CREATE VIEW asleep AS SELECT 1 AS one FROM pg_sleep(600)`)
})
afterAll(() => postgres.stop())

describe.each(TRANSPORTS)('over %s', transport => {
  it('has the three tools', async () => {
    const { tools } = await (await connect(hightable, transport)).listTools()
    expect(tools.map(({ name, inputSchema: { properties, required } }) => [name, Object.keys(properties), required])).toEqual([
      ['query', ['query', 'truncate'], ['query']],
      ['describe_table', ['table'], ['table']],
      ['list_tables', ['path'], undefined],
    ])
  })

  it('joins PostgreSQL, Parquet and CSV as DuckDB does', async () => {
    const sql = `SELECT name, zone_name, count(*) AS trips, sum(fare) AS fares, max(t.id) AS latest FROM "data/trips.parquet" t
      JOIN users u ON user_id = u.id JOIN "data/zones.csv" z ON zone = z.id GROUP BY name, zone_name ORDER BY name, zone_name`
    const expected = await withDuckDb(async duck => {
      await duck.run(USERS)
      return (await duck.runAndReadAll(sql.replaceAll('"data', `"${hightable.folder}/data`))).getRowsJson()
    })
    const text = await (await connect(hightable, transport, [], { env })).answer('query', { query: sql })
    expect(text).toMatch(/^6 rows in \d+ ms\.\n\n\| name \| zone_name \| trips \| fares \| latest \|\n\| --- \|/)
    expect(tableIn(text).slice(1)).toEqual(expected.map(row => row.map(String)))
  })

  it('gives a failure as a result, and goes on', async () => {
    const client = await connect(hightable, transport)
    expect(await client.failure('query', { query: 'SELECT nope FROM "top.jsonl"' })).toMatch(/nope/)
    expect(await client.failure('query', { truncate: 'no' })).toMatch(/required property 'query'.*truncate must be boolean/)
    await expect(client.callTool({ name: 'constructor' })).rejects.toThrow('There is no tool "constructor"')
    expect(await client.rows('SELECT * FROM "top.jsonl"')).toEqual([['1']])
  })

  it('cancels the statement in PostgreSQL at the time limit', async () => {
    const client = await connect(hightable, transport, ['--timeout', '5'], { env })
    const sleepers = () => inPostgres('SELECT pid FROM pg_stat_activity WHERE wait_event = \'PgSleep\'')
    const failure = client.failure('query', { query: 'SELECT * FROM asleep' })
    await expect.poll(sleepers).toHaveLength(1)
    expect(await failure).toMatch('time limit of 5 s')
    await expect.poll(sleepers).toEqual([])
  })
})

describe('query', () => {
  it('gives at most 100 rows, and says when there are more', async () => {
    const client = await connect(hightable, 'stdio')
    const cases = [[0, /^0 rows in \d+ ms\.\n/], [1, /^1 row in/], [100, /^100 rows in \d+ ms\.\n/], [101, /^100 rows in \d+ ms\. There are more/]]
    for (const [limit, line] of cases) {
      const text = await client.answer('query', { query: `SELECT id FROM "data/trips.parquet" LIMIT ${limit}` })
      expect(text).toMatch(line)
      expect(tableIn(text)).toHaveLength(1 + Math.min(limit, 100))
    }
  })

  it('cuts text at 1,000 or 10,000 characters, and marks only a column that was cut', async () => {
    hightable.write('texts/long.jsonl', JSON.stringify({ fits: '😀'.repeat(1000), long: '😀'.repeat(1001), huge: 'x'.repeat(10_001) }))
    const client = await connect(hightable, 'stdio')
    const query = 'SELECT * FROM "texts/long.jsonl"'
    expect(tableIn(await client.answer('query', { query }))).toEqual([
      ['fits', 'long (truncated)', 'huge (truncated)'],
      ['😀'.repeat(1000), `${'😀'.repeat(1000)}…`, `${'x'.repeat(1000)}…`],
    ])
    expect(tableIn(await client.answer('query', { query, truncate: false }))).toEqual([
      ['fits', 'long', 'huge (truncated)'],
      ['😀'.repeat(1000), '😀'.repeat(1001), `${'x'.repeat(10_000)}…`],
    ])
  })

  it('keeps values and names as text', async () => {
    const cases = [
      ['a|b', 'a\\|b'],
      ['a\\|b', 'a\\\\\\|b'],
      ['a\r\nb\u2028', 'a\\r\\nb\\u2028'],
      ['a\\nb', 'a\\\\nb'],
      ['<img src=x> &lt;', '\\<img src=x> \\&lt;'],
      ['![a](b)', '![a]\\(b)'],
      ['**a** `b` _c_', '\\*\\*a\\*\\* \\`b\\` \\_c\\_'],
      ['a_b_c < count(*) & [1]', 'a_b_c < count(*) & [1]'],
      [null, 'null'],
      ['null', '`null`'],
      ['', ''],
    ]
    hightable.write('texts/odd.jsonl', cases.map(([value]) => JSON.stringify({ 'x|\ny': value })).join('\n'))
    const text = await (await connect(hightable, 'stdio')).answer('query', { query: 'SELECT * FROM "texts/odd.jsonl"' })
    expect(tableIn(text).flat()).toEqual(['x\\|\\ny', ...cases.map(([, written]) => written)])
  })

  it('passes on what was guessed about a file', async () => {
    hightable.write('texts/days.csv', 'day,n\n01/02/2024,1\n03/04/2024,2\n')
    expect(await (await connect(hightable, 'stdio')).answer('query', { query: 'SELECT * FROM "texts/days.csv"' })).toMatch(/\n\nWarning: texts\/days.csv: .*day/)
  })

  it('stops in PostgreSQL when the client cancels it', async () => {
    const client = await connect(hightable, 'stdio', ['--timeout', '600'], { env })
    const sleepers = () => inPostgres('SELECT pid FROM pg_stat_activity WHERE wait_event = \'PgSleep\'')
    const controller = new AbortController()
    onTestFinished(() => controller.abort())
    const call = client.callTool({ name: 'query', arguments: { query: 'SELECT * FROM asleep' } }, undefined, { signal: controller.signal })
    await expect.poll(sleepers).toHaveLength(1)
    controller.abort()
    await expect(call).rejects.toThrow()
    await expect.poll(sleepers).toEqual([])
  })
})

describe('describe_table', () => {
  it('gives the source, the types and the count of a Parquet file, quoted or not', async () => {
    const client = await connect(hightable, 'stdio')
    const text = await client.answer('describe_table', { table: 'data/trips.parquet' })
    expect(text).toMatch(/^Source: parquet file\nRows: 5000\n/i)
    expect(tableIn(text)).toEqual([['column', 'type'], ['id', '64-bit integer'], ['user_id', '32-bit integer'], ['zone', '32-bit integer'], ['fare', 'decimal(9, 2)']])
    for (const table of ['"data/trips.parquet"', '\'data/trips.parquet\'']) expect(await client.answer('describe_table', { table })).toBe(text)
  })

  it('scans neither a long text file nor a view', async () => {
    hightable.write('texts/many.csv', `id,price\n${'1234567,19.90\n'.repeat(2_000_000)}`)
    const client = await connect(hightable, 'stdio', [], { env })
    const text = await client.answer('describe_table', { table: 'texts/many.csv' })
    expect(text).toMatch('Rows: not known without a scan')
    expect(text).not.toMatch('undefined')
    expect(await client.answer('describe_table', { table: 'asleep' })).toMatch('Source: PostgreSQL view public.asleep\nRows: not known')
    for (const table of ['users', 'public."users"', '"public"."users"']) {
      expect(await client.answer('describe_table', { table })).toMatch('Rows: about 3, by PostgreSQL\'s estimate')
    }
  })
})

describe('list_tables', () => {
  it('lists the supported files of one folder, by names that a query takes', async () => {
    const client = await connect(hightable, 'stdio')
    const text = await client.answer('list_tables', { path: 'data' })
    expect(tableIn(text).map(([name]) => name)).toEqual(['table', 'data/trips.parquet', 'data/zones.csv', 'folder', 'data/deeper/'])
    expect(await client.answer('list_tables', { path: 'empty' })).toBe('0 files in "empty".')
    expect(await client.failure('list_tables', { path: 'gone' })).toMatch('There is no folder "gone"')
    expect(await client.failure('list_tables', { path: 'top.jsonl' })).toMatch('is a file')
  })

  it('with no path lists PostgreSQL\'s tables, or else the root\'s files', async () => {
    expect(await (await connect(hightable, 'stdio')).answer('list_tables')).toMatch('1 file in the root folder.\n\n| table | bytes |\n| --- | --- |\n| top.jsonl | 8 |')
    const client = await connect(hightable, 'stdio', [], { env })
    expect(tableIn(await client.answer('list_tables'))).toEqual([['table', 'kind'], ['public.asleep', 'view'], ['public.users', 'table']])
    expect(await client.answer('list_tables', { path: '.' })).toMatch('| top.jsonl |')
  })
})

describe('the password', () => {
  it('is in no error, though the server\'s own message has it', async () => {
    const { password, host, port } = postgres.config
    const urls = [`postgres://${password}:${password}@${host}:${port}/postgres`, `postgres://test:${password}@${host}:${port}/${password}`]
    for (const DATABASE_URL of urls) {
      const client = await connect(hightable, 'stdio', [], { env: { DATABASE_URL } })
      for (const [name, input] of [['query', { query: 'SELECT * FROM users' }], ['describe_table', { table: 'users' }], ['list_tables', {}]]) {
        const message = await client.failure(name, input)
        expect(message).toMatch(/Could not connect.*"\*\*\*"/)
        expect(message).not.toContain(password)
      }
    }
  })
})
