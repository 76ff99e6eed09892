import { deepStrictEqual } from 'node:assert'
import { basename } from 'node:path'
import { sqlString, withDuckDb } from '../scripts/duckdb.ts'
import { mixedFile } from '../scripts/mixedFile.ts'
import type { Watched } from './pages/taskWatch.ts'
import { interleave, median, printTable, type Comparison } from './report.ts'
import { onFreshPage, type Bench, type Suite } from './site.ts'

const ENGINES = ['DuckDB', 'hightable', 'squirreling']

/** `count` is in no order, so the file's statistics skip nothing. A row in 10,000 passes each filter. */
const QUERIES = {
  'Filter on a number': 'SELECT id, score FROM t WHERE count < 10',
  'Filter on an expression': 'SELECT id, score FROM t WHERE count % 10000 = 7',
  'GROUP BY': 'SELECT zone, count(*), sum(count) FROM t GROUP BY zone ORDER BY zone',
}

function onDuckDb(path: string, query: string): Promise<Watched<string[]>> {
  return withDuckDb(async connection => {
    await connection.run('SET threads = 1')
    const start = performance.now()
    const rows = (await connection.runAndReadAll(query.replace('FROM t', `FROM ${sqlString(path)}`))).getRows()
    return { result: rows.map(String), milliseconds: performance.now() - start, longestTask: 0 }
  })
}

async function benchSql(bench: Bench, rows = 1_000_000): Promise<Comparison[]> {
  const path = await mixedFile('snappy-groups', rows)
  const table = [['Query', 'Ours, ms', 'squirreling, ms', 'x ours', 'DuckDB, ms', 'Ours x DuckDB', 'Our longest task, ms', 'squirreling\'s, ms']]
  for (const [name, query] of Object.entries(QUERIES)) {
    const { result: expected } = await onDuckDb(path, query)
    const results = await interleave(ENGINES, bench.runs, async engine => {
      const call = `timeQuery(...${JSON.stringify([engine, basename(path), query])})`
      const timed = await (engine === 'DuckDB' ? onDuckDb(path, query) : onFreshPage(bench, 'sql', 'timeQuery', page => page.evaluate<Watched<string[]>>(call)))
      deepStrictEqual(timed.result, expected, `${engine} gave other rows than DuckDB`)
      return timed
    })
    const [duck, ours, plain] = results.map(runs => median(runs.map(({ milliseconds }) => milliseconds)))
    const tasks = results.slice(1).map(runs => median(runs.map(({ longestTask }) => longestTask)).toFixed(0))
    table.push([name, ours.toFixed(0), plain.toFixed(0), (plain / ours).toFixed(1), duck.toFixed(0), (ours / duck).toFixed(1), ...tasks])
  }
  printTable(`SQL on ${rows.toLocaleString('en')} x 10, from a cold open: over HTTP, against squirreling on a row scan, and native DuckDB on one thread`, table)
  return []
}

export const sql: Suite = { pages: ['sql.ts'], run: benchSql }
