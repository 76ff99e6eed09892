import { mkdtempSync, rmSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { DuckDBInstance } from '@duckdb/node-api'
import { editableDataFrame, filterDataFrame } from 'hightable/dataframe'
import { duckdbEngine, engineDataFrame } from 'hightable/engines'
import { openDataFrame } from 'hightable/files'
import { exportParquet, parquetDataFrame } from 'hightable/parquet'
import { expect, it, onTestFinished } from 'vitest'
import { sqlString, withDuckDb } from '../../../scripts/duckdb.ts'
import { duckFile, EVERY_TYPE, recordedFile } from '../../support/files.ts'
import { read } from './support.ts'

/** By column: a value, and the same in DuckDB's SQL. */
const VALUES = {
  flag: [false, 'false'],
  i8: [-128, '-128'],
  u32: [1, '1'],
  i64: [-(2n ** 63n), '-9223372036854775808'],
  u64: [2n ** 63n, '9223372036854775808'],
  f32: [0.1, '0.1'],
  f64: [-Infinity, '\'-inf\''],
  d32: ['19.9', '19.90'],
  d64: ['-0.0001', '-0.0001'],
  d128: ['-12345678901234567890123456789012.000128', '\'-12345678901234567890123456789012.000128\''],
  day: ['0001-01-01', '\'0001-01-01\''],
  clock: ['00:00:00.000001', '\'00:00:00.000001\''],
  naive: ['1901-01-01 12:00', '\'1901-01-01 12:00:00\''],
  nanos: ['2025-01-01T00:00:00.000000001', '\'2025-01-01 00:00:00.000000001\''],
  instant: [new Date(1), '\'1970-01-01 00:00:00.001+00\''],
  uuid: ['123e4567-e89b-12d3-a456-426614174000', '\'123e4567-e89b-12d3-a456-426614174000\''],
  word: ['né 🙂', '\'né 🙂\''],
  text: ['', '\'\''],
  blob: [new Uint8Array([255]), '\'\\xFF\''],
  doc: [{ n: 2n ** 70n }, `'{"n":${2n ** 70n}}'`],
  nothing: [5, '5'],
  list: [[1, null], '[1, NULL]'],
  struct: [{ grid: [[1]], inner: { x: 2 } }, '{\'on\': NULL, \'grid\': [[1]], \'inner\': {\'x\': 2}}'],
  map: [{ a: { v: 1 } }, 'MAP([\'a\'], [{\'v\': 1}])'],
}

it.each([undefined, { column: 'd32', direction: 'descending' }])('DuckDB finds exactly the differences in an export, in the order %j', async orderBy => {
  const folder = mkdtempSync(`${tmpdir()}/edits-`)
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const path = await duckFile(EVERY_TYPE, 'ROW_GROUP_SIZE 2048')
  const frame = editableDataFrame(await parquetDataFrame(recordedFile(path)))
  const entries = Object.entries(VALUES)
  frame.edit(entries.flatMap(([column, [value]]) => [0, 2047, 2048, 4999].map(rowNumber => ({ rowNumber, column, value }))))
  frame.edit(entries.map(([column]) => ({ rowNumber: 11, column, value: null })))
  frame.removeRows({ rowNumbers: [1, 2, 2046, 4998] })
  frame.insert([{ id: 5000, ...Object.fromEntries(entries.map(([column, [value]]) => [column, value])) }, { id: 5001 }])
  frame.addColumn('label', 'string')
  frame.edit([{ rowNumber: 3, column: 'label', value: 'good' }])
  await writeFile(`${folder}/out.parquet`, exportParquet(frame, { orderBy }))
  await withDuckDb(async connection => {
    const ask = async query => (await connection.runAndReadAll(query)).getRows()
    await connection.run(`CREATE TABLE wanted AS SELECT *, NULL::TEXT AS label FROM ${sqlString(path)};
      INSERT INTO wanted (id) VALUES (5000), (5001); DELETE FROM wanted WHERE id IN (1, 2, 2046, 4998); UPDATE wanted SET label = 'good' WHERE id = 3;
      UPDATE wanted SET ${entries.map(([column, [, sql]]) => `"${column}" = ${sql}`).join()} WHERE id IN (0, 2047, 2048, 4999, 5000);
      UPDATE wanted SET ${entries.map(([column]) => `"${column}" = NULL`).join()} WHERE id = 11;
      CREATE TABLE saved AS FROM ${sqlString(`${folder}/out.parquet`)}`)
    expect(await ask('DESCRIBE saved')).toEqual(await ask('DESCRIBE wanted'))
    expect(await ask('(FROM saved EXCEPT ALL FROM wanted) UNION ALL (FROM wanted EXCEPT ALL FROM saved)')).toEqual([])
    expect(await ask('SELECT id FROM saved')).toEqual(await ask(`SELECT id FROM wanted ORDER BY ${orderBy ? 'd32 DESC, ' : ''}id`))
  })
})

const ROWS = 100_000
const large = async () => recordedFile(await duckFile(`SELECT i::INT id, (i * 7919 % ${ROWS})::INT score, md5(i::TEXT) token FROM range(${ROWS}) t(i)`, 'ROW_GROUP_SIZE 10240'))

it('statistics skip no edited row, and still skip the others', async () => {
  const file = await large()
  const frame = editableDataFrame(await parquetDataFrame(file))
  frame.edit([{ rowNumber: 50_000, column: 'id', value: -1 }])
  frame.removeRows({ rowNumbers: [0, 20_000] })
  frame.insert([{ id: -2 }])
  file.reads.length = 0
  const filtered = filterDataFrame(frame, { column: 'id', op: '<', value: 2 })
  await filtered.finish()
  expect(file.bytesRead()).toBeLessThan(ROWS)
  expect((await read(filtered)).map(({ id, rowNumber }) => [id, rowNumber])).toEqual([[1, 1], [-1, 50_000], [-2, ROWS]])
})

it('a sorted screen is not gathered again after an edit or a removal', async () => {
  const file = await large()
  const frame = editableDataFrame(await parquetDataFrame(file, { maxCacheBytes: 0 }))
  const orderBy = { column: 'score' }
  const screen = { rowStart: 0, rowEnd: 40, orderBy }
  const at = (row, column) => frame.getCell({ row, column, orderBy })?.value
  await frame.fetch(screen)
  file.reads.length = 0
  frame.edit([{ rowNumber: at(3, 'id'), column: 'token', value: 'edited' }])
  expect([at(3, 'token'), at(4, 'token').length]).toEqual(['edited', 32])
  frame.removeRows({ rowNumbers: [at(1, 'id')] })
  await frame.fetch(screen)
  expect([at(1, 'score'), at(2, 'token'), at(39, 'score'), file.reads]).toEqual([2, 'edited', 40, []])
  frame.edit([{ rowNumber: at(2, 'id'), column: 'score', value: -1 }])
  await frame.fetch(screen)
  expect(at(0, 'token')).toBe('edited')
  // Only chunks of the sorted column are as short as this.
  expect(file.reads.filter(([start, end]) => end - start > 100_000)).toEqual([])
})

it('an edit follows a text file\'s column that widens', async () => {
  const csv = new Blob(['n,pad\n', ...Array.from({ length: 40_000 }, (_, row) => `${row === 23_456 ? 'one' : 1},${'x'.repeat(100)}\n`)])
  const frame = editableDataFrame(await openDataFrame(csv))
  expect([frame.complete, frame.columnTypes.n.kind]).toEqual([false, 'integer'])
  frame.edit([{ rowNumber: 0, column: 'n', value: 5 }])
  await frame.finish()
  frame.edit([{ rowNumber: 23_456, column: 'n', value: 'two' }])
  const restored = editableDataFrame(await openDataFrame(csv), { changes: frame.changes() })
  await restored.finish()
  expect(await read(filterDataFrame(restored, { column: 'n', op: '!=', value: '1' }))).toMatchObject([{ n: '5', rowNumber: 0 }, { n: 'two', rowNumber: 23_456 }])
})

it('a database sorts and filters for itself, under the edits', async () => {
  const engine = duckdbEngine(() => DuckDBInstance.create())
  onTestFinished(() => engine.close())
  const source = await engineDataFrame({ engine, query: 'SELECT i::INT AS n, \'a\' AS note FROM range(20) t(i)' })
  const frame = editableDataFrame(source)
  const filtered = filterDataFrame(frame, { column: 'n', op: '>', value: 17 })
  const orderBy = { column: 'n', direction: 'descending' }
  frame.edit([{ rowNumber: 19, column: 'note', value: 'b' }])
  expect(await read(filtered, orderBy)).toEqual([{ n: 19, note: 'b', rowNumber: 19 }, { n: 18, note: 'a', rowNumber: 18 }])
  frame.edit([{ rowNumber: 0, column: 'n', value: 99 }])
  expect((await read(filtered, orderBy)).map(({ rowNumber }) => rowNumber)).toEqual([0, 19, 18])
})
