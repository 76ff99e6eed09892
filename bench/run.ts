import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { launchChromium } from '../scripts/chromium.ts'
import { fromRoot } from '../scripts/paths.ts'
import { arrays } from './arrays.ts'
import { drawChart } from './chart.ts'
import { edits } from './edits.ts'
import { groups } from './groups.ts'
import { heights } from './heights.ts'
import { benchLargeFile } from './largeFile.ts'
import { live } from './live.ts'
import { parquet } from './parquet.ts'
import { printTargets, type Comparison } from './report.ts'
import { scrolling } from './scrolling.ts'
import { serveSite, type Suite } from './site.ts'
import { sql } from './sql.ts'
import { viewer } from './viewer.ts'
import { columns } from './wholeColumns.ts'

const suites: Record<string, Suite> = {
  scrolling,
  heights,
  parquet,
  columns,
  arrays,
  live: live(() => Number(values.seconds)),
  edits: edits(() => Number(values.rows ?? 1e6)),
  groups,
  sql,
  viewer,
  large: { pages: ['largeFile.ts'], run: bench => benchLargeFile(bench, Number(values.rows ?? 1e7)).then(() => []) },
}

/** The latest results of each suite are kept here, so that the chart is whole after a run of only some. */
const RESULTS = fromRoot('.cache/bench-results')
const resultsFile = (name: string): string => `${RESULTS}/${name}.json`
const resultsOf = (name: string): Comparison[] => existsSync(resultsFile(name)) ? JSON.parse(readFileSync(resultsFile(name), 'utf8')) as Comparison[] : []

const options = {
  runs: { type: 'string', default: '5' },
  rows: { type: 'string' },
  seconds: { type: 'string', default: '60' },
  chart: { type: 'string', default: `${RESULTS}/chart.svg` },
} as const
const { values, positionals } = parseArgs({ allowPositionals: true, options })
// The large file takes over a gigabyte of disk, so it is written only when asked for.
const names = positionals.length > 0 ? positionals : Object.keys(suites).filter(name => name !== 'large')
const runs = Number(values.runs)
const hasBadRows = values.rows !== undefined && !/^[1-9]\d{6,}$/.test(values.rows)
if (!(runs >= 1) || !(Number(values.seconds) > 0) || hasBadRows || !names.every(name => Object.hasOwn(suites, name))) {
  console.error(`Usage: npm run bench -- ${Object.keys(suites).map(name => `[${name}]`).join(' ')} [--runs 5] [--chart file.svg] [--rows 10000000] [--seconds 60]`)
  console.error('--rows, a million or more, is for large and edits. --seconds is how long live feeds the table.')
  process.exit(2)
}

mkdirSync(RESULTS, { recursive: true })
const server = await serveSite([...new Set(names.flatMap(name => suites[name].pages))])
const browser = await launchChromium()
try {
  console.log(`Chromium ${browser.version()}, ${cpus().length} cores of ${cpus()[0].model}. Median of ${runs} interleaved runs.`)
  for (const name of names) writeFileSync(resultsFile(name), JSON.stringify(await suites[name].run({ browser, server, runs })))
  printTargets(names.flatMap(resultsOf))
  writeFileSync(values.chart, drawChart(Object.keys(suites).flatMap(resultsOf)))
  console.log(`\nThe chart is in ${values.chart}`)
} finally {
  await browser.close()
  await server.close()
}
