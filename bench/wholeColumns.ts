import { deepStrictEqual } from 'node:assert'
import { basename } from 'node:path'
import type { Browser } from 'puppeteer-core'
import { mixedFile, type Layout } from '../scripts/mixedFile.ts'
import { askDuckDb } from './oracle.ts'
import type { Watched } from './pages/taskWatch.ts'
import type { Work } from './pages/wholeColumns.ts'
import { LAYOUT_TITLES } from './parquet.ts'
import { onPlainPage, servedBytes, withPlainBrowser } from './plainBrowser.ts'
import { interleave, median, printTable, type Comparison } from './report.ts'
import type { Bench, Suite } from './site.ts'

const NEXT_SCREENS = 20
/** `count` is in no order, so statistics skip nothing. About a hundred rows pass. */
const SQL_FILTER = 'SELECT id, score FROM t WHERE count < 10'

interface Case { title: string, work: Work, query: string, atMost: number }

export const WHOLE_COLUMN_CASES: Case[] = [
  { title: 'First screen sorted by a double', work: { sortBy: 'score' }, query: 'SELECT * FROM t ORDER BY score LIMIT 40', atMost: 4 },
  { title: 'First screen sorted by text', work: { sortBy: 'token' }, query: 'SELECT * FROM t ORDER BY token LIMIT 40', atMost: 4 },
  // Ours ignores case. DuckDB's ILIKE would too, but takes three times as long as this.
  { title: 'Count text that contains a word', work: { column: 'remark', contains: 'face' }, query: 'SELECT count(*) FROM t WHERE contains(remark, \'face\')', atMost: 4 },
  { title: 'SQL filter on a number', work: { query: SQL_FILTER }, query: SQL_FILTER, atMost: 5 },
]

interface Cost { milliseconds: number, laterBytes?: number }

async function measure({ server, runs }: Bench, browser: Browser, path: string, { work, query }: Case): Promise<Cost[][]> {
  const screenAt = async (column: string, screen: number): Promise<string[][]> =>
    (await askDuckDb(path, `SELECT * FROM t ORDER BY ${column}, id LIMIT 40 OFFSET ${40 * screen}`)).rows
  const expected = 'sortBy' in work ? await screenAt(work.sortBy, 0) : (await askDuckDb(path, query)).rows
  const later = 'sortBy' in work ? await screenAt(work.sortBy, NEXT_SCREENS) : undefined
  const ours = (url: string | null): Promise<Cost> => onPlainPage(browser, server, 'wholeColumns', path, async page => {
    const { result, milliseconds } = await page.evaluate(`timeWork(...${JSON.stringify([work, url])})`) as Watched<string[][]>
    deepStrictEqual(result, expected, `${query} gave other values than in DuckDB`)
    if (!('sortBy' in work)) return { milliseconds }
    const before = servedBytes(server, path)
    deepStrictEqual(await page.evaluate(`nextScreens('${work.sortBy}', ${NEXT_SCREENS})`), later, 'A later screen is not DuckDB\'s')
    return { milliseconds, laterBytes: servedBytes(server, path) - before }
  })
  return interleave<Cost>(['DuckDB', 'file', 'http'], runs, name =>
    name === 'DuckDB' ? askDuckDb(path, query) : ours(name === 'http' ? server.url + basename(path) : null))
}

async function benchWholeColumns(bench: Bench, browser: Browser): Promise<Comparison[]> {
  const rows = [['Work', 'Layout', 'DuckDB, ms', 'Ours from a File, ms', 'x DuckDB', 'Ours over HTTP, ms', 'x DuckDB', `Next ${NEXT_SCREENS} screens, bytes`]]
  const comparisons: Comparison[] = []
  for (const item of WHOLE_COLUMN_CASES) {
    for (const [layout, title] of Object.entries(LAYOUT_TITLES) as [Layout, string][]) {
      const costs = await measure(bench, browser, await mixedFile(layout), item)
      const [theirs, file, http] = costs.map(runs => median(runs.map(({ milliseconds }) => milliseconds)))
      const laterBytes = costs[2].flatMap(({ laterBytes }) => laterBytes ?? [])
      const times = [file, http].flatMap(ours => [ours.toFixed(0), (ours / theirs).toFixed(1)])
      rows.push([item.title, title, theirs.toFixed(0), ...times, laterBytes.length > 0 ? String(Math.max(...laterBytes)) : ''])
      comparisons.push({ work: item.title, rival: `native DuckDB, ${title}`, ours: file, theirs, atMost: item.atMost })
    }
  }
  printTable('Whole-column work on Parquet of 1,000,000 x 10, from a cold open', rows)
  return comparisons
}

export const columns: Suite = { pages: ['wholeColumns.ts'], run: bench => withPlainBrowser(browser => benchWholeColumns(bench, browser)) }
