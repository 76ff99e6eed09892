import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { withDuckDb } from '../../scripts/duckdb.ts'
import { fileServer } from '../../scripts/fileServer.ts'
import { fromRoot } from '../../scripts/paths.ts'
import { describeTable } from '../../src/cli/tables/queries.ts'
import { cellValue, oracleRows } from '../support/oracle.ts'
import { builtCommand } from './command.ts'
import { field, positionDeletes, writeIceberg } from './icebergTable.ts'
import { contextOf, recordingAccess, rowsOf } from './tables.ts'

const hightable = builtCommand()
const made = table => writeIceberg(join(hightable.folder, crypto.randomUUID()), table)
const rowsIn = async table => rowsOf(`FROM '${(await made(table)).folder}'`)
const ONE = { fields: [field(1, 'id', 'int')], files: [{ sql: 'SELECT 1 AS id', ids: '{id: 1}' }] }

/** Answers each request from `answer`, and sends nothing out. */
const answerWith = answer => vi.stubGlobal('fetch', async url => answer(new URL(url)) ?? new Response(null, { status: 403 }))
const fileAt = path => existsSync(path) ? new Response(readFileSync(path)) : undefined
afterEach(() => vi.unstubAllGlobals())

const shared = fromRoot('../shared/iceberg')
if (!existsSync(shared)) console.log('Skipping the Iceberg tables that Spark wrote: ../shared/iceberg is absent.')

describe.skipIf(!existsSync(shared))('a table that Spark wrote', () => {
  it('is without its deleted row, and has it at an earlier version', async () => {
    const count = async name => (await hightable.run(['query', `SELECT count(*) AS n, min("Popularity Rank") AS best FROM '${shared}/${name}'`])).stdout
    expect(await count('bunnies')).toBe('n,best\n20,2\n')
    expect(await count('bunnies/metadata/v2.metadata.json')).toBe('n,best\n21,1\n')
  })

  it('has its renamed column, and exact values', async () => {
    const { columns, numRows } = await describeTable(`${shared}/rename_column`, contextOf())
    expect([columns.map(({ name }) => name), numRows]).toEqual([['id', 'name', 'event_date', 'price', 'active'], 4])
    const parts = readdirSync(`${shared}/rename_column/data`, { recursive: true }).filter(name => name.endsWith('.parquet'))
    const expected = await oracleRows(parts.map(name => `${shared}/rename_column/data/${name}`), { select: 'id, name, date::DATE, price, active' })
    expect(await rowsOf(`FROM '${shared}/rename_column' ORDER BY id`)).toEqual(expected.sort(([a], [b]) => a - b))
  })

  it.each(['bunnies', 'rename_column'])('%s is the same by its S3 address', async name => {
    answerWith(url => url.host === 'hyperparam-iceberg.s3.amazonaws.com' && fileAt(decodeURIComponent(url.pathname).replace('/spark', shared)) || undefined)
    expect(await rowsOf(`FROM 's3://hyperparam-iceberg/spark/${name}'`)).toEqual(await rowsOf(`FROM '${shared}/${name}'`))
  })
})

describe('deletes', () => {
  const rows = (start, end, region) => `SELECT i AS id, '${region}' AS region, CASE WHEN i % 9 > 0 THEN (i % 50)::INTEGER END AS k,
    md5(i::TEXT) AS text, {'tag': i % 1000} AS info FROM range(${start}, ${end}) t(i)`
  const ids = '{id: 1, region: 2, k: 3, text: 4, info: {__duckdb_field_id: 5, tag: 6}}'
  const EXPECTED = `
    FROM (${rows(0, 9000, 'east')}) WHERE id % 7 > 0 AND id NOT BETWEEN 2048 AND 4095 AND id <> 8999 AND k <> 3 AND id <> 5000 AND info.tag <> 13
    UNION ALL FROM (${rows(9000, 12000, 'west')}) WHERE id <> 9001 AND id <> 10000 AND info.tag <> 13
    UNION ALL FROM (${rows(12000, 15000, 'east')}) WHERE id <> 12000 AND id <> 13000 AND info.tag <> 13
    UNION ALL FROM (${rows(15000, 16000, 'east')})`
  let table

  beforeAll(async () => {
    const inner = { type: 'struct', fields: [field(6, 'tag', 'long')] }
    table = await made({
      fields: [field(1, 'id', 'long'), field(2, 'region', 'string'), field(3, 'k', 'int'), field(4, 'text', 'string'), field(5, 'info', inner)],
      specs: [[], [{ transform: 'identity', 'source-id': 2, avro: 'string' }]],
      files: [
        { name: 'a b%20.parquet', sql: rows(0, 9000, 'east'), ids, spec: 1, partition: ['east'], status: 0 },
        { name: 'west', sql: rows(9000, 12000, 'west'), ids, spec: 1, partition: ['west'] },
        { name: 'later', sql: rows(12000, 15000, 'east'), ids, spec: 1, partition: ['east'], sequence: 2 },
        { name: 'latest', sql: rows(15000, 16000, 'east'), ids, spec: 1, partition: ['east'], sequence: 4 },
        { name: 'removed', sql: rows(0, 10, 'east'), ids, status: 2 },
        positionDeletes('a b%20.parquet', 'FROM range(0, 9000, 7)', 2),
        positionDeletes('a b%20.parquet', 'FROM range(2048, 4096) UNION ALL SELECT 8999', 3),
        positionDeletes('west', 'SELECT 1', 1),
        positionDeletes('later', 'SELECT 0', 2),
        positionDeletes('latest', 'SELECT 0', 3),
        { content: 2, sequence: 2, equalityIds: [3], sql: 'VALUES (3, 0), (NULL, 0)', ids: '{col0: 3, col1: 1}', spec: 1, partition: ['east'] },
        { content: 2, sequence: 3, equalityIds: [1, 2], sql: 'VALUES (5000, \'east\'), (10000, \'west\'), (13000, \'east\'), (11000, \'east\')', ids: '{col0: 1, col1: 2}' },
        { content: 2, sequence: 4, equalityIds: [6], sql: 'SELECT {\'old\': 13} AS s', ids: '{s: {__duckdb_field_id: 5, old: 6}}' },
      ],
    })
  })

  it.each([
    'SELECT * FROM t ORDER BY id',
    'SELECT CAST(count(*) AS TEXT), CAST(count(k) AS TEXT) FROM t',
    'SELECT id, info FROM t ORDER BY text LIMIT 3000',
    'SELECT id, text FROM t WHERE id BETWEEN 2040 AND 4200 ORDER BY id',
    'SELECT id FROM t WHERE k IS NULL ORDER BY id',
    'SELECT id FROM t WHERE k IS NOT NULL AND region = \'west\' ORDER BY id DESC',
    'SELECT id + 1 FROM t WHERE id > 8990 ORDER BY 1 LIMIT 50 OFFSET 3',
  ])('apply by position, equality, partition and age, in %s', async sql => {
    const expected = await withDuckDb(async duck => {
      const result = await duck.runAndReadAll(`WITH t AS (${EXPECTED}) ${sql}`)
      return result.getRows().map(row => row.map((value, index) => cellValue(value, result.columnType(index))))
    })
    expect(await rowsOf(`WITH t AS (FROM '${table.folder}') ${sql}`)).toEqual(expected)
  })

  it('apply in a conversion, from a server', async () => {
    const server = await fileServer([hightable.folder])
    onTestFinished(server.close)
    expect(await hightable.run(['query', `FROM '${server.url}${basename(table.folder)}/'`, '-o', 'live.parquet'])).toMatchObject({ status: 0, stderr: '' })
    expect(await oracleRows(join(hightable.folder, 'live.parquet'))).toEqual(await rowsOf(`FROM '${table.folder}' ORDER BY id`))
  })

  it('by equality leave the count out of a description, which would take a scan', async () => {
    expect(await describeTable(table.folder, contextOf())).toMatchObject({ source: 'Iceberg table', numRows: undefined })
  })

  it('and every other file pass the Access', async () => {
    const access = recordingAccess()
    await rowsOf(`SELECT count(*) FROM '${table.folder}'`, { access })
    const files = ['data', 'metadata'].flatMap(part => readdirSync(join(table.folder, part)).map(name => join(table.folder, part, name)))
    expect(files.filter(path => !access.asked.includes(path)).map(path => basename(path))).toEqual(['removed'])
  })

  it('may go by a column that was dropped since', async () => {
    const schemas = [{ 'schema-id': 0, fields: [field(1, 'id', 'int'), field(2, 'gone', 'int')] }, { 'schema-id': 1, fields: ONE.fields }]
    const files = [{ sql: 'VALUES (1, 7), (2, 8)', ids: '{col0: 1, col1: 2}' }, { content: 2, sequence: 2, equalityIds: [2], sql: 'SELECT 7 AS x', ids: '{x: 2}' }]
    expect(await rowsIn({ files, metadata: { schemas } })).toEqual([[2]])
  })
})

describe('columns', () => {
  it('are found by id, whatever they were named, and take the types of today', async () => {
    const point = { type: 'struct', fields: [field(8, 'added', 'string', { 'initial-default': 'none' }), field(7, 'y', 'long')] }
    const fields = [
      field(2, 'a', 'decimal(38, 4)'),
      field(1, 'b', 'long'),
      field(9, 'c', 'string'),
      field(4, 'at', 'timestamptz'),
      field(5, 'points', { type: 'list', element: point }),
      field(10, 'bytes', 'binary'),
      field(11, 'day', 'timestamp'),
    ]
    const sql = `SELECT 1 AS a, 123456789012345678901234.0001::DECIMAL(30, 4) AS b, 'dropped' AS c, TIMESTAMP '2020-01-01 00:00:00.000001' AS at,
      [{'x': 5}, NULL] AS list, 'ab'::BLOB AS bytes, DATE '2020-01-02' AS day`
    const ids = '{a: 1, b: 2, c: 3, "at": 4, list: {__duckdb_field_id: 5, element: {__duckdb_field_id: 6, x: 7}}, bytes: 10, day: 11}'
    const { folder } = await made({ fields, files: [{ sql: sql.replace('AS at', 'AS "at"'), ids }] })
    expect(await rowsOf(`FROM '${folder}' WHERE b = 1 AND at > '2020-01-01' AND c IS NULL`)).toEqual([
      ['123456789012345678901234.0001', 1n, null, '2020-01-01T00:00:00.000001Z', [{ added: 'none', y: 5n }, null], Uint8Array.of(97, 98), '2020-01-02T00:00:00'],
    ])
  })

  it('that a file lacks come from its partition, the name mapping or the default', async () => {
    const fields = [
      field(1, 'renamed', 'int'),
      field(2, 'at', 'timestamp'),
      field(3, 'day', 'date'),
      field(4, 'since', 'timestamptz', { 'initial-default': '2017-11-16T22:31:08.120000+00:00' }),
      field(5, 'count', 'long', { 'initial-default': 3 }),
    ]
    const { folder } = await made({
      fields,
      specs: [[
        { transform: 'identity', 'source-id': 2, avro: { type: 'long', logicalType: 'timestamp-micros' } },
        { transform: 'identity', 'source-id': 3, avro: ['null', 'int'] },
      ]],
      files: [{ sql: 'SELECT 1 AS old', partition: [1_000_001n, 1] }, { sql: 'SELECT 2 AS old', partition: [-1n, null] }],
      metadata: { properties: { 'schema.name-mapping.default': '[{"field-id":1,"names":["older","old"]}]' } },
    })
    const rest = ['2017-11-16T22:31:08.120Z', 3n]
    expect(await rowsOf(`FROM '${folder}'`)).toEqual([[1, '1970-01-01T00:00:01.000001', '1970-01-02', ...rest], [2, '1969-12-31T23:59:59.999999', null, ...rest]])
    expect(await rowsOf(`SELECT renamed FROM '${folder}' WHERE day = '1970-01-02' AND count = 3`)).toEqual([[1]])
  })

  it('are there before any row is written', async () => {
    const { folder } = await made({ ...ONE, metadata: { 'current-snapshot-id': -1 } })
    expect((await hightable.run(['query', `FROM '${folder}'`])).stdout).toBe('id\n')
  })
})

describe('the latest version', () => {
  /** Adds a version in which the column has this name. */
  const addVersion = (table, file, name, pack = text => text) =>
    table.write(`metadata/${file}`, pack(table.read('metadata/v1.metadata.json').toString().replace('"id","type"', `"${name}","type"`)))
  const nameIn = async name => (await describeTable(name, contextOf())).columns[0].name

  it('may be later than the hint says, and compressed', async () => {
    const table = await made(ONE)
    addVersion(table, 'v2.gz.metadata.json', 'second', gzipSync)
    const server = await fileServer([table.folder])
    onTestFinished(server.close)
    expect([await nameIn(table.folder), await nameIn(server.url)]).toEqual(['second', 'second'])
  })

  it('has the highest number where there is no hint, and is not guessed among equals', async () => {
    const table = await made(ONE)
    rmSync(join(table.folder, 'metadata/version-hint.text'))
    addVersion(table, '9-a.metadata.json', 'ninth')
    addVersion(table, '10-a.metadata.json', 'tenth')
    expect(await nameIn(table.folder)).toBe('tenth')
    addVersion(table, '10-b.metadata.json', 'rival')
    await expect(nameIn(table.folder)).rejects.toThrow('Only its catalog knows')
    expect(await nameIn(join(table.folder, 'metadata/10-b.metadata.json'))).toBe('rival')
  })

  it('is found in the pages of a bucket\'s listing', async () => {
    const table = await made(ONE)
    rmSync(join(table.folder, 'metadata/version-hint.text'))
    addVersion(table, '00002-a.metadata.json', 'second')
    const page = (name, more) => new Response(`<IsTruncated>${more}</IsTruncated><Contents><Key>table/metadata/${name}.metadata.json</Key></Contents>`)
    answerWith(({ pathname, searchParams }) => {
      if (pathname !== '/') return fileAt(pathname.replace('/table', table.folder))
      if (searchParams.get('prefix') === 'table/metadata/') return searchParams.get('start-after') ? page('00002-a', false) : page('00001-a', true)
    })
    expect(await nameIn('s3://bucket/table')).toBe('second')
  })
})

describe('a table that cannot be read rightly is refused', () => {
  const withFile = more => ({ ...ONE, files: [{ ...ONE.files[0], ...more }] })

  it.each([
    ['format version 4', { ...ONE, metadata: { 'format-version': 4 } }],
    ['lacks its current snapshot, 5', { ...ONE, metadata: { 'current-snapshot-id': 5 } }],
    ['deletion vectors', withFile({ content: 1, entry: { file_format: 'PUFFIN' } })],
    ['a file in ORC', withFile({ entry: { file_format: 'orc' } })],
    ['has 1 rows, but its manifest says 2', withFile({ entry: { record_count: 2n } })],
    ['no field ids', withFile({ ids: undefined })],
    ['32-bit integer in the table, but string in the file', withFile({ sql: 'SELECT \'1\' AS id' })],
    ['the type "money"', { ...ONE, fields: [field(1, 'id', 'money')] }],
    ['names a row', { ...ONE, files: [...ONE.files, positionDeletes('0.parquet', 'SELECT 1', 2)] }],
    ['lacks a column', { ...ONE, files: [...ONE.files, { content: 2, sequence: 2, equalityIds: [1], sql: 'SELECT 1 AS x', ids: '{x: 2}' }] }],
  ])('%s', async (message, table) => {
    await expect(rowsIn(table)).rejects.toThrow(message)
  })

  it('a missing or damaged file, by its name', async () => {
    const table = await made(ONE)
    renameSync(join(table.folder, 'data'), join(table.folder, 'moved'))
    await expect(rowsOf(`FROM '${table.folder}'`)).rejects.toThrow('data/0.parquet" is missing')
    table.write('metadata/m0.avro', table.read('metadata/m0.avro').subarray(0, -20))
    await expect(rowsOf(`FROM '${table.folder}'`)).rejects.toThrow('m0.avro" cannot be read: it is cut short')
  })

  it('one on a server that names a local file', async () => {
    const other = await made(ONE)
    const table = await made(withFile({ entry: { file_path: `file://${other.folder}/data/0.parquet` } }))
    expect(await rowsOf(`FROM '${table.folder}'`)).toEqual([[1]])
    const server = await fileServer([table.folder])
    onTestFinished(server.close)
    await expect(rowsOf(`FROM '${server.url}'`)).rejects.toThrow('names the local file')
  })
})
