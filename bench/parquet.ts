import { deepStrictEqual } from 'node:assert'
import { basename } from 'node:path'
import type { Browser } from 'puppeteer-core'
import { mixedFile, type Layout } from '../scripts/mixedFile.ts'
import { askDuckDb } from './oracle.ts'
import type { Timed } from './pages/parquet.ts'
import { onPlainPage, servedBytes, withPlainBrowser } from './plainBrowser.ts'
import { interleave, median, printTable, type Comparison } from './report.ts'
import type { Bench, Suite } from './site.ts'

export const LAYOUT_TITLES: Record<Layout, string> = { 'snappy-groups': '9 groups', 'zstd-one-group': 'one zstd group', 'snappy-pages': '1 MB pages' }

const READERS = ['hightable', 'parquetReadObjects']
const ROWS = 40
/** All ten are read. Plain hyparquet rounds timestamps and decimals, so those are not compared. */
const CHECKED_COLUMNS = ['id', 'count', 'big', 'score', 'ratio', 'zone', 'token', 'remark']

interface Cost { milliseconds: number, bytes: number }

async function measure({ server, runs }: Bench, browser: Browser, path: string, rowStart: number): Promise<Cost[]> {
  const expected = (await askDuckDb(path, `SELECT ${CHECKED_COLUMNS.join()} FROM t LIMIT ${ROWS} OFFSET ${rowStart}`)).rows
  const results = await interleave(READERS, runs, reader => onPlainPage(browser, server, 'parquet', path, async page => {
    const call = `timeRead(...${JSON.stringify([reader, basename(path), rowStart, rowStart + ROWS, CHECKED_COLUMNS])})`
    const { milliseconds, values } = await page.evaluate(call) as Timed
    deepStrictEqual(values, expected, `${reader} read other values than DuckDB`)
    return { milliseconds, bytes: servedBytes(server, path) }
  }))
  return results.map(costs => ({ milliseconds: median(costs.map(({ milliseconds }) => milliseconds)), bytes: median(costs.map(({ bytes }) => bytes)) }))
}

async function benchParquet(bench: Bench, browser: Browser): Promise<Comparison[]> {
  const rows = [['Work', 'Layout', 'Ours, ms', 'parquetReadObjects, ms', 'x ours', 'Ours, MB', 'Theirs, MB']]
  const comparisons: Comparison[] = []
  for (const [work, rowStart, atMost] of [[`First ${ROWS} rows`, 0, 1 / 10], [`${ROWS} rows at row 700,000`, 700_000, 1 / 4]] as const) {
    for (const [layout, title] of Object.entries(LAYOUT_TITLES) as [Layout, string][]) {
      const [ours, theirs] = await measure(bench, browser, await mixedFile(layout), rowStart)
      const times = [ours.milliseconds.toFixed(0), theirs.milliseconds.toFixed(0), (theirs.milliseconds / ours.milliseconds).toFixed(1)]
      rows.push([work, title, ...times, ...[ours, theirs].map(({ bytes }) => (bytes / 1e6).toFixed(1))])
      const rival = `hyparquet, ${title}`
      comparisons.push({ work, rival, ours: ours.milliseconds, theirs: theirs.milliseconds, atMost })
      if (rowStart === 0) comparisons.push({ work: `${work}, bytes`, rival, ours: ours.bytes, theirs: theirs.bytes, atMost: 1 / 5, charted: false })
    }
  }
  printTable(`${ROWS} rows of Parquet of 1,000,000 x 10, from a cold open over HTTP`, rows)
  return comparisons
}

export const parquet: Suite = { pages: ['parquet.ts'], run: bench => withPlainBrowser(browser => benchParquet(bench, browser)) }
