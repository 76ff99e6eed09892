import { tableFromArrays, tableToIPC } from '@uwdata/flechette'
import { openDataFrame } from 'hightable/files'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterAll, expect, it, onTestFinished } from 'vitest'
import { sqlString, withDuckDb } from '../../scripts/duckdb.ts'
import { fileServer } from '../../scripts/fileServer.ts'
import { describeContract, HEADER, RECORDS, RECORDS_SQL } from '../frames/contractSuite.ts'
import { duckFile, EVERY_TYPE } from '../support/files.ts'
import { oracleRows } from '../support/oracle.ts'
import { readRows } from '../support/readRows.ts'
import { bytesOf, lines, tableOf } from './tables.ts'
import { workbook } from './workbook.ts'

const folder = mkdtempSync(join(tmpdir(), 'hightable-'))
afterAll(() => rmSync(folder, { recursive: true }))

async function duckText(name, query, options) {
  await withDuckDb(connection => connection.run(`COPY (${query}) TO ${sqlString(join(folder, name))} (${options})`))
  return readFileSync(join(folder, name))
}

const FLAT = 'id, flag, i8, u32::BIGINT, i64, f64, d32, d64, d128, day, clock, naive, nanos, instant, text'

it.each([
  ['CSV', 'FORMAT csv'],
  ['TSV', 'FORMAT csv, DELIMITER \'\t\''],
  ['gzipped CSV with every field quoted', 'FORMAT csv, FORCE_QUOTE *, COMPRESSION gzip'],
])('%s from DuckDB has the values of its Parquet', async (name, options) => {
  const path = await duckFile(EVERY_TYPE)
  const { rows, warnings } = await tableOf(await duckText(name, `SELECT ${FLAT} FROM ${sqlString(path)}`, options))
  expect([rows, warnings]).toEqual([await oracleRows(path, { select: FLAT }), []])
})

it.each(['FORMAT json', 'FORMAT json, ARRAY true'])('%s from DuckDB has the values of its Parquet', async options => {
  const path = await duckFile(EVERY_TYPE)
  const select = 'id, flag, i64, f64, day, uuid, word, text, doc, [abs(i64) + 9999] AS list'
  const { rows, warnings } = await tableOf(await duckText('records.json', `SELECT ${select} FROM ${sqlString(path)}`, options))
  expect([rows, warnings]).toEqual([await oracleRows(path, { select }), []])
})

it('hands Parquet on, gzipped or in several files too', async () => {
  const bytes = readFileSync(await duckFile(RECORDS_SQL))
  const frame = await openDataFrame([gzipSync(bytes), bytes])
  expect([frame.metadata.format, frame.numRows, frame.complete, frame.warnings]).toEqual(['parquet', 1400, true, []])
  expect(await frame.columnChunks('id')).toHaveLength(2)
  await expect(openDataFrame(bytes.subarray(0, 1000))).rejects.toThrow('cut short')
})

it('reads a URL by ranges', async () => {
  const { length } = await duckText('long.csv', 'SELECT i, md5(i::TEXT) AS hash FROM range(200000) t(i)', 'FORMAT csv')
  const server = await fileServer([folder])
  onTestFinished(() => server.close())
  const frame = await openDataFrame(`${server.url}long.csv`)
  expect(await readRows(frame, { rowStart: 1, rowEnd: 2 })).toEqual([[1, 'c4ca4238a0b923820dcc509a6f75849b']])
  expect(server.served.reduce((sum, { start, end }) => sum + end - start, 0)).toBeLessThan(length / 3)
  await frame.finish()
  expect(frame.numRows).toBe(200_000)
})

const cells = record => HEADER.map(name => record[name])
// Padding makes the file several segments long, so that the frame starts incomplete.
const csv = bytesOf(`${HEADER.join()}\n${lines(RECORDS.length, row => ' '.repeat(2500) + cells(RECORDS[row]).join())}`)
const columns = Object.fromEntries(HEADER.map(name => [name, RECORDS.map(record => record[name])]))

describeContract('openDataFrame of CSV that grows, with no cache', () => openDataFrame(csv, { maxCacheBytes: 0 }))
describeContract('openDataFrame of gzipped JSON Lines', () => openDataFrame(gzipSync(lines(RECORDS.length, row => JSON.stringify(RECORDS[row])))))
describeContract('openDataFrame of Arrow', () => openDataFrame(tableToIPC(tableFromArrays(columns, { maxBatchRows: 200 }), {})))
describeContract('openDataFrame of xlsx', () => openDataFrame(workbook({ data: [HEADER, ...RECORDS.map(cells)] })))
describeContract('openDataFrame of Parquet', async () => openDataFrame(readFileSync(await duckFile(RECORDS_SQL))))
