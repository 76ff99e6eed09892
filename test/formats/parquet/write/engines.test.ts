import { DuckDBInstance } from '@duckdb/node-api'
import { PGlite } from '@electric-sql/pglite'
import { arrayDataFrame } from 'hightable/dataframe'
import { duckdbEngine, postgresEngine } from 'hightable/engines'
import { sqlDataFrame } from 'hightable/sql'
import { afterAll, expect, it } from 'vitest'
import { sqlString } from '../../../../scripts/duckdb.ts'
import { duckdb, postgres } from '../../../engines/dialects.ts'
import { opened } from '../../../engines/engineSuite.ts'
import { exportableTable, inDuckDb, itExportsEachType } from '../../../engines/exportSuite.ts'
import { readRows } from '../../../support/readRows.ts'
import { readBack } from './readBack.ts'

const pglite = new PGlite()
const [duck, pg] = [duckdbEngine(() => DuckDBInstance.create()), postgresEngine(pglite)]
afterAll(() => Promise.all([duck.close(), pg.close()]).then(() => pglite.close()))

itExportsEachType('DuckDB', () => duck, duckdb)
itExportsEachType('PGlite', () => pg, postgres)

it('writes the sums and counts of DuckDB as numbers that it reads back', async () => {
  const query = 'SELECT sum(n) AS total, count_if(n > 0) AS some, count(*) AS every, [sum(-n)] AS inside, 7::UHUGEINT AS huge, 8::BIGNUM AS big FROM (VALUES (42437), (0)) t(n)'
  const { types, read } = await inDuckDb(await opened({ engine: duck, query }))
  expect(await readRows(read)).toEqual([['42437', '1', 2n, ['-42437'], '7', '8']])
  expect(types).toMatchObject({ total: 'DECIMAL(38,0)', some: 'DECIMAL(38,0)', every: 'BIGINT', inside: 'DECIMAL(38,0)[]' })
})

it('writes the aggregates of our own SQL as numbers that DuckDB reads back', async () => {
  const t = { ...arrayDataFrame([{ n: 42437, price: '1.50' }]), columnTypes: { n: { kind: 'integer', bits: 32 }, price: { kind: 'decimal', precision: 4, scale: 2 } } }
  const query = 'SELECT count(*) AS every, count(DISTINCT n) AS kinds, (SELECT count(*) FROM t) AS inside, sum(n) AS total, sum(price) AS paid, avg(n) AS mean FROM t'
  const frame = await sqlDataFrame({ tables: { t }, query })
  const { types, read } = await inDuckDb(frame)
  expect(Object.values(types)).toEqual(['BIGINT', 'BIGINT', 'BIGINT', 'BIGINT', 'DECIMAL(38,2)', 'DOUBLE'])
  expect(await readRows(read)).toEqual([[1n, 1n, 1n, 42437n, '1.50', 42437]])
  expect(await readRows(frame)).toEqual([[1, 1, 1, 42437n, '1.50', 42437]])
})

it('exports each type that has passed through our own SQL', async () => {
  const { select, records } = exportableTable(duckdb)
  const t = await opened({ engine: duck, query: select })
  const { read } = await inDuckDb(await sqlDataFrame({ tables: { t }, query: 'SELECT * FROM t WHERE id < 3 UNION ALL SELECT * FROM t WHERE id >= 3 ORDER BY id' }))
  expect(await readRows(read)).toEqual(records.map(Object.values))
})

it('gives local times the older annotations too, and DuckDB still reads them as local', async () => {
  const query = `SELECT TIME '12:00' AS a, TIMESTAMP '2024-01-01' AS b, TIMESTAMP_MS '2024-01-01' AS c, TIMESTAMP_NS '2024-01-01' AS d, TIMESTAMPTZ '2024-01-01' AS e`
  const frame = await opened({ engine: duck, query })
  const { path, sql, frame: ours } = await readBack(frame)
  const annotations = await sql(`SELECT converted_type FROM parquet_schema(${sqlString(path)}) WHERE type IS NOT NULL`)
  expect(annotations.flat()).toEqual(['TIME_MICROS', 'TIMESTAMP_MICROS', 'TIMESTAMP_MILLIS', null, 'TIMESTAMP_MICROS'])
  expect(Object.values((await inDuckDb(frame)).types)).toEqual(['TIME', 'TIMESTAMP', 'TIMESTAMP', 'TIMESTAMP_NS', 'TIMESTAMP WITH TIME ZONE'])
  expect(ours.columnTypes).toEqual(frame.columnTypes)
})

it.each([
  ['DATE \'infinity\'', '"infinity" is not a date'],
  ['ARRAY[[1], [2]]', '[1] is not a signed 32-bit integer'],
])('refuses %s of PostgreSQL, which its column in Parquet cannot hold', async (value, reason) => {
  await expect(readBack(await opened({ engine: pg, query: `SELECT ${value} AS x` }))).rejects.toThrow(`at row 0 of the export. ${reason}`)
})
