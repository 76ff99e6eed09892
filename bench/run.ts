// npm run bench -- [scrolling] [parquet] [--runs 5]
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { launchChromium } from '../scripts/chromium.ts'
import { benchParquet } from './parquet.ts'
import { benchScrolling } from './scrolling.ts'
import { serveSite, type Bench } from './site.ts'

const suites: Record<string, (bench: Bench) => Promise<void>> = { scrolling: benchScrolling, parquet: benchParquet }

const { values, positionals } = parseArgs({ allowPositionals: true, options: { runs: { type: 'string', default: '5' } } })
const names = positionals.length > 0 ? positionals : Object.keys(suites)
const runs = Number(values.runs)
if (!(runs >= 1) || !names.every(name => Object.hasOwn(suites, name))) {
  console.error(`Usage: npm run bench -- ${Object.keys(suites).map(name => `[${name}]`).join(' ')} [--runs 5]`)
  process.exit(2)
}

const server = await serveSite()
const browser = await launchChromium()
try {
  console.log(`Chromium ${browser.version()}, ${cpus().length} cores of ${cpus()[0].model}. Median of ${runs} interleaved runs.`)
  for (const name of names) await suites[name]({ browser, server, runs })
} finally {
  await browser.close()
  await server.close()
}
