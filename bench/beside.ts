// Times this checkout beside another, such as the last release. The machine's speed varies too much to compare two separate runs.
import { ok } from 'node:assert'
import { existsSync, mkdirSync, symlinkSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { parseArgs } from 'node:util'
import { launchChromium } from '../scripts/chromium.ts'
import type { FileServer } from '../scripts/fileServer.ts'
import { mixedFile, type Layout } from '../scripts/mixedFile.ts'
import { fromRoot } from '../scripts/paths.ts'
import type { Watched } from './pages/taskWatch.ts'
import { LAYOUT_TITLES } from './parquet.ts'
import { onPlainPage, withPlainBrowser } from './plainBrowser.ts'
import { interleave, median, printTable } from './report.ts'
import { scrollCost } from './scrollCost.ts'
import { onFreshPage, serveSite } from './site.ts'
import { WHOLE_COLUMN_CASES } from './wholeColumns.ts'

const PAGES = ['hightable.tsx', 'parquet.ts', 'wholeColumns.ts', 'arrays.ts']
const { values, positionals: [checkout, ...only] } = parseArgs({ allowPositionals: true, options: { runs: { type: 'string', default: '5' } } })
if (!checkout || !existsSync(join(checkout, 'bench/node_modules')) || !(Number(values.runs) >= 1)) {
  console.error('Usage: npm run bench:beside -- <a checkout, with its packages and those of its bench/ installed> [part of a title] [--runs 5]')
  process.exit(2)
}

const theirData = resolve(checkout, '.cache/data')
for (const folder of [fromRoot('.cache/data'), resolve(checkout, '.cache')]) mkdirSync(folder, { recursive: true })
if (!existsSync(theirData)) symlinkSync(fromRoot('.cache/data'), theirData)
const theirs = await import(pathToFileURL(resolve(checkout, 'bench/site.ts')).href) as { serveSite: typeof serveSite }
const servers = [await theirs.serveSite(PAGES), await serveSite(PAGES)]
const rows = [['Work', 'There, ms', 'Here, ms', 'Here / there', 'Spread there']]

/** `measure` gives milliseconds by the name of what was timed. */
async function compare(title: string, measure: (server: FileServer) => Promise<Record<string, number>>): Promise<void> {
  if (only.length > 0 && !only.some(part => title.includes(part))) return
  const results = await interleave(['0', '1'], Number(values.runs), side => measure(servers[Number(side)]))
  for (const name of Object.keys(results[0][0])) {
    const [there, here] = results.map(runs => runs.map(run => run[name]))
    const spread = `${Math.min(...there).toFixed(1)} to ${Math.max(...there).toFixed(1)}`
    const row = [`${title}${name}`, median(there).toFixed(1), median(here).toFixed(1), (median(here) / median(there)).toFixed(2), spread]
    console.log(row.join(' | '))
    rows.push(row)
  }
}

const browser = await launchChromium()
try {
  for (const [title, numRows, numColumns] of [['1M rows', 1e6, 20], ['1,000 columns', 1e6, 1000], ['1e9 rows', 1e9, 20]] as const) {
    await compare(`Scrolling ${title}: `, server => onFreshPage({ browser, server, runs: 1 }, 'hightable', 'driver', async page =>
      ({ ...await scrollCost(page, { title, shape: { numRows, numColumns }, hasJumps: true }) })))
  }
  const jobs = await onFreshPage({ browser, server: servers[1], runs: 1 }, 'arrays', 'runJob', page => page.evaluate<string[]>('jobNames'))
  for (const job of jobs.filter(name => !name.startsWith('npm: '))) {
    await compare(`Array: ${job}`, server => onFreshPage({ browser, server, runs: 1 }, 'arrays', 'runJob', async page => {
      await page.requestGC()
      const { result, milliseconds } = await page.evaluate<Watched<boolean>>(`runJob(${JSON.stringify(job)})`)
      ok(result, `${job} gave a wrong result`)
      return { '': milliseconds }
    }))
  }
  await browser.close()
  await withPlainBrowser(async browser => {
    for (const [layout, title] of Object.entries(LAYOUT_TITLES) as [Layout, string][]) {
      const path = await mixedFile(layout)
      const timed = (page: string, call: string) => (server: FileServer): Promise<Record<string, number>> =>
        onPlainPage(browser, server, page, path, async page => ({ '': (await page.evaluate(call) as Watched<unknown>).milliseconds }))
      for (const row of [0, 700_000]) {
        await compare(`Parquet, ${title}: 40 rows at ${row}`, timed('parquet', `timeRead('hightable', '${basename(path)}', ${row}, ${row + 40}, [])`))
      }
      for (const { title: work, work: asked } of WHOLE_COLUMN_CASES) {
        await compare(`Parquet, ${title}: ${work}`, timed('wholeColumns', `timeWork(${JSON.stringify(asked)}, null)`))
      }
    }
  })
} finally {
  printTable(`This checkout beside ${basename(resolve(checkout))}: the median of ${values.runs} interleaved runs`, rows)
  await browser.close()
  for (const server of servers) await server.close()
}
