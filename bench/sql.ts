import { deepStrictEqual } from 'node:assert'
import { basename } from 'node:path'
import type { Browser } from 'puppeteer-core'
import { mixedFile } from '../scripts/mixedFile.ts'
import { askDuckDb } from './oracle.ts'
import type { Watched } from './pages/taskWatch.ts'
import { onPlainPage, withPlainBrowser } from './plainBrowser.ts'
import { interleave, median, printTable, type Comparison } from './report.ts'
import type { Bench, Suite } from './site.ts'

const ENGINES = ['DuckDB', 'hightable', 'squirreling']

/** `count` is in no order, so the file's statistics skip nothing. A row in 10,000 passes each filter. */
const QUERIES = {
  'Filter on a number': 'SELECT id, score FROM t WHERE count < 10',
  'Filter on an expression': 'SELECT id, score FROM t WHERE count % 10000 = 7',
  'GROUP BY': 'SELECT zone, count(*), sum(count) FROM t GROUP BY zone ORDER BY zone',
}

async function onDuckDb(path: string, query: string): Promise<Watched<string[]>> {
  const { rows, milliseconds } = await askDuckDb(path, query)
  return { result: rows.map(String), milliseconds, longestTask: 0 }
}

async function benchSql(bench: Bench, browser: Browser): Promise<Comparison[]> {
  const path = await mixedFile('snappy-groups')
  const comparisons: Comparison[] = []
  const table = [['Query', 'Ours, ms', 'squirreling, ms', 'x ours', 'DuckDB, ms', 'Ours x DuckDB', 'Our longest task, ms', 'squirreling\'s, ms']]
  for (const [name, query] of Object.entries(QUERIES)) {
    const { result: expected } = await onDuckDb(path, query)
    const results = await interleave(ENGINES, bench.runs, async engine => {
      const call = `timeQuery(...${JSON.stringify([engine, basename(path), query])})`
      const timed = engine === 'DuckDB'
        ? await onDuckDb(path, query)
        : await onPlainPage(browser, bench.server, 'sql', path, page => page.evaluate(call)) as Watched<string[]>
      deepStrictEqual(timed.result, expected, `${engine} gave other rows than DuckDB`)
      return timed
    })
    const [duck, ours, plain] = results.map(runs => median(runs.map(({ milliseconds }) => milliseconds)))
    const tasks = results.slice(1).map(runs => median(runs.map(({ longestTask }) => longestTask)).toFixed(0))
    table.push([name, ours.toFixed(0), plain.toFixed(0), (plain / ours).toFixed(1), duck.toFixed(0), (ours / duck).toFixed(1), ...tasks])
    comparisons.push({ work: `SQL over HTTP: ${name}`, rival: 'squirreling on a row scan', ours, theirs: plain })
  }
  printTable('SQL on 1,000,000 x 10, from a cold open: over HTTP, against squirreling on a row scan, and native DuckDB on one thread', table)
  return comparisons
}

export const sql: Suite = { pages: ['sql.ts'], run: bench => withPlainBrowser(browser => benchSql(bench, browser)) }
