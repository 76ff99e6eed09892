import { ok } from 'node:assert'
import type { Browser } from 'puppeteer-core'
import { writeParquetOnce } from '../scripts/duckdb.ts'
import { fromRoot } from '../scripts/paths.ts'
import { rendererMemory, withPeak } from './memory.ts'
import { askDuckDb } from './oracle.ts'
import { CASES, type Case, type Outcome } from './pages/groupCases.ts'
import type { Watched } from './pages/taskWatch.ts'
import { onPlainPage, withPlainBrowser } from './plainBrowser.ts'
import { interleave, median, printTable, type Comparison } from './report.ts'
import { onFreshPage, type Bench, type Suite } from './site.ts'

const NAMES = Object.keys(CASES) as Case[]
const LOADED = ['Open file', 'Row objects', 'Arquero', 'Perspective']

const SALES = `
  SELECT
    ['north', 'south', 'east', 'west', 'upper', 'lower', 'inner', 'outer'][1 + (hash(5 * i + 1) % 8)::INTEGER] AS zone,
    'customer ' || hash(5 * i + 2) % 8000 AS customer,
    (hash(5 * i + 3) % 1000)::INTEGER AS product,
    hash(5 * i + 4) % 10000000 / 1000.0 AS amount,
    (hash(5 * i + 5) % 20)::INTEGER AS quantity`

const QUERIES: Record<Case, string> = {
  '8 groups': 'SELECT zone, sum(amount), count(*), avg(quantity) FROM t GROUP BY zone ORDER BY zone',
  '8,000 groups': 'SELECT customer, sum(amount), count(*), avg(quantity) FROM t GROUP BY customer ORDER BY customer',
  'Pivot, 1,000 by 8': 'SELECT product, sum(amount), zone FROM t GROUP BY product, zone ORDER BY product, zone',
}

const salesFile = (rows: number): Promise<string> => writeParquetOnce(fromRoot('.cache/data', `sales-${rows}.parquet`), `${SALES} FROM range(${rows}) t(i)`)
const timeOf = (runs: Watched<Outcome>[]): number => median(runs.map(({ milliseconds }) => milliseconds))

async function onDuckDb(path: string, name: Case): Promise<Watched<Outcome>> {
  const { rows, milliseconds } = await askDuckDb(path, QUERIES[name])
  return { result: [new Set(rows.map(([key]) => key)).size, Math.round(rows.reduce((sum, [, total]) => sum + Number(total), 0))], milliseconds, longestTask: 0 }
}

function checkOutcome([rows, total]: Outcome, expected: Outcome, who: string): void {
  ok(rows === expected[0] && Math.abs(total - expected[1]) <= 1, `${who} gave ${rows} rows with a total of ${total}, and DuckDB ${expected.join(' and ')}`)
}

async function benchLoaded(bench: Bench, browser: Browser, path: string): Promise<Comparison[]> {
  const results = await interleave(LOADED, bench.runs, name =>
    onPlainPage(browser, bench.server, 'groups', path, page => page.evaluate(`timeLoaded(${JSON.stringify(name)})`) as Promise<Watched<Outcome>[]>))
  const table = [['Groups', ...LOADED, 'Our longest task, on objects']]
  const comparisons: Comparison[] = []
  for (const [index, name] of NAMES.entries()) {
    const { result: expected } = await onDuckDb(path, name)
    const runs = results.map(runs => runs.map(cases => cases[index]))
    for (const [at, own] of runs.entries()) for (const { result } of own) checkOutcome(result, expected, LOADED[at])
    const times = runs.map(timeOf)
    const [ours, objects, arquero, perspective] = times
    table.push([name, ...[...times, median(runs[1].map(({ longestTask }) => longestTask))].map(time => time.toFixed(0))])
    comparisons.push(
      { work: `${name} of 1M loaded rows`, rival: 'Arquero 8', ours, theirs: arquero, atMost: 1 },
      { work: `${name} of 1M loaded rows`, rival: 'Perspective 5.5', ours, theirs: perspective, atMost: 1 / 10 },
      { work: `${name} of 1M row objects`, rival: 'Arquero 8, on columns', ours: objects, theirs: arquero, atMost: 1 },
    )
  }
  printTable('Groups of 1,000,000 loaded rows, ms', table)
  return comparisons
}

async function benchCold(bench: Bench, browser: Browser, small: string, large: string): Promise<Comparison[]> {
  const table = [['Groups', 'Ours, ms', 'DuckDB, ms', 'Ours x DuckDB', '10M rows, ms', 'x 1M', 'Our longest task, ms']]
  const comparisons: Comparison[] = []
  for (const name of NAMES) {
    const runs = await interleave(['DuckDB', small, large], bench.runs, path => path === 'DuckDB'
      ? onDuckDb(small, name)
      : onPlainPage(browser, bench.server, 'groups', path, page => page.evaluate(`timeCold(${JSON.stringify(name)})`) as Promise<Watched<Outcome>>))
    checkOutcome(runs[1][0].result, runs[0][0].result, 'A file')
    checkOutcome(runs[2][0].result, (await onDuckDb(large, name)).result, 'A large file')
    const [duck, ours, tenfold] = runs.map(timeOf)
    const task = median(runs[2].map(({ longestTask }) => longestTask))
    table.push([name, ours.toFixed(0), duck.toFixed(0), (ours / duck).toFixed(1), tenfold.toFixed(0), (tenfold / ours).toFixed(1), task.toFixed(0)])
    comparisons.push(
      { work: `${name} of a cold file`, rival: 'DuckDB on one thread', ours, theirs: duck, atMost: 5 },
      { work: `${name} of 10M rows`, rival: '1M rows', ours: tenfold, theirs: ours, atMost: 12, charted: false },
    )
  }
  printTable('Groups of a local Parquet file of 1,000,000 rows, from a cold open', table)
  return comparisons
}

/** What the renderer grows by at most, garbage and the file's cache included. */
function peakBytes(bench: Bench, path: string): Promise<number> {
  return onFreshPage(bench, 'groups', 'timeCold', async page => {
    await page.setInputFiles('input', path)
    const read = await rendererMemory(bench.browser)
    const before = await read()
    const [, peak] = await withPeak(read, page.evaluate('timeCold(\'8,000 groups\')'))
    return peak - before
  })
}

async function benchGroups(bench: Bench, browser: Browser): Promise<Comparison[]> {
  const [small, large] = [await salesFile(1_000_000), await salesFile(10_000_000)]
  const comparisons = [...await benchLoaded(bench, browser, small), ...await benchCold(bench, browser, small, large)]
  const peaks = [await peakBytes(bench, small), await peakBytes(bench, large)]
  printTable('Growth of the renderer\'s memory for 8,000 groups, MB', [['1M rows', '10M rows'], peaks.map(bytes => (bytes / 1e6).toFixed(0))])
  return comparisons
}

export const groups: Suite = { pages: ['groups.ts'], run: bench => withPlainBrowser(browser => benchGroups(bench, browser)) }
