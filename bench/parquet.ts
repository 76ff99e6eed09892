import { deepStrictEqual } from 'node:assert'
import { basename } from 'node:path'
import { sqlString, withDuckDb } from '../scripts/duckdb.ts'
import { LAYOUTS, mixedFile } from '../scripts/mixedFile.ts'
import type { Timed } from './pages/parquet.ts'
import { interleave, median, printTable, type Comparison } from './report.ts'
import { onFreshPage, type Bench, type Suite } from './site.ts'

const READERS = ['hightable', 'parquetReadObjects']
const ROWS = 40
/** All ten are read. Plain hyparquet rounds timestamps and decimals, so those are not compared. */
const CHECKED_COLUMNS = ['id', 'count', 'big', 'score', 'ratio', 'zone', 'token', 'remark']

function expectedValues(path: string, rowStart: number): Promise<string[][]> {
  return withDuckDb(async connection => {
    const result = await connection.runAndReadAll(`SELECT ${CHECKED_COLUMNS.join()} FROM ${sqlString(path)} LIMIT ${ROWS} OFFSET ${rowStart}`)
    return result.getRows().map(row => row.map(String))
  })
}

async function compare(bench: Bench, path: string, rowStart: number): Promise<string[]> {
  const file = basename(path)
  const expected = await expectedValues(path, rowStart)
  const results = await interleave(READERS, bench.runs, reader => onFreshPage(bench, 'parquet', 'timeRead', async page => {
    const { served } = bench.server
    served.length = 0
    const { milliseconds, values } = await page.evaluate<Timed>(`timeRead(...${JSON.stringify([reader, file, rowStart, rowStart + ROWS, CHECKED_COLUMNS])})`)
    deepStrictEqual(values, expected, `${reader} read other values than DuckDB`)
    return { milliseconds, bytes: served.filter(({ path }) => path.endsWith(file)).reduce((sum, { start, end }) => sum + end - start, 0) }
  }))
  const [ours, theirs] = results.map(runs => median(runs.map(({ milliseconds }) => milliseconds)))
  const megabytes = results.map(runs => (median(runs.map(({ bytes }) => bytes)) / 1e6).toFixed(1))
  return [ours.toFixed(0), theirs.toFixed(0), (theirs / ours).toFixed(1), ...megabytes]
}

async function benchParquet(bench: Bench): Promise<Comparison[]> {
  const rows = [['File, first row', 'Ours, ms', 'parquetReadObjects, ms', 'x ours', 'Ours, MB', 'Theirs, MB']]
  for (const layout of Object.keys(LAYOUTS) as (keyof typeof LAYOUTS)[]) {
    const path = await mixedFile(layout)
    for (const rowStart of [0, 700_000]) rows.push([`${layout}, ${rowStart.toLocaleString('en')}`, ...await compare(bench, path, rowStart)])
  }
  printTable(`Time to ${ROWS} rows of 1,000,000 x 10, from a cold open over HTTP`, rows)
  return []
}

export const parquet: Suite = { pages: ['parquet.ts'], run: benchParquet }
