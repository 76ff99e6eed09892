import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Browser } from 'playwright'
import { sqlString } from '../../scripts/duckdb.ts'
import { rendererMemory } from '../memory.ts'
import { printTable, type Comparison } from '../report.ts'
import type { Oracle } from './oracle.ts'
import { inFreshViewer } from './site.ts'
import type { User } from './user.ts'

const FILES = 50
const FILE_ROWS = 20_000
/** After these files memory is read. By the first, every reader is loaded and most code is compiled. */
const CHECKPOINTS = [10, 30, FILES]
/** What still counts as flat, over 40 files. */
const MOST_GROWTH = 1.2
/** DuckDB's options, by extension. Their number divides each checkpoint, so the same format comes last. */
const FORMATS = Object.entries({
  parquet: 'FORMAT parquet',
  csv: 'FORMAT csv',
  'zstd.parquet': 'FORMAT parquet, COMPRESSION zstd',
  jsonl: 'FORMAT json',
  'csv.gz': 'FORMAT csv, COMPRESSION gzip',
})

type Usage = Record<string, number>

async function usageOf({ page, devtools }: User, browser: Browser): Promise<Usage> {
  // A worker takes a moment to end, and what one collection finalizes only the next one frees.
  for (let pass = 0; pass < 3; pass++) {
    await sleep(300)
    await devtools.send('HeapProfiler.collectGarbage')
  }
  const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage')
  const { nodes, jsEventListeners } = await devtools.send('Memory.getDOMCounters')
  return {
    'JS heap, MB': usedSize / 1e6,
    'Array buffers and external strings, MB': backingStorageSize / 1e6,
    'DOM nodes': nodes,
    Listeners: jsEventListeners,
    Workers: page.workers().length,
    'Resident memory, MB': await (await rendererMemory(browser))() / 1e6,
  }
}

async function lookInto(user: User, oracle: Oracle, path: string, where: string): Promise<void> {
  await user.drop(path)
  await user.statusShows(`${FILE_ROWS.toLocaleString('en')} rows`)
  await user.sortBy(3)
  await oracle.checkScreen(await user.settledScreen(), `${where} ORDER BY score, id`)
  await user.click('.tab [aria-label^=Close]')
  await user.until('document.querySelector(".start")')
}

/** Opens, sorts and closes 50 files on one page, and compares what it holds after the 10th and after the last. */
export async function benchManyFiles(browser: Browser, url: string, oracle: Oracle): Promise<Comparison[]> {
  const folder = await mkdtemp(join(tmpdir(), 'hightable-bench-'))
  const usages = await inFreshViewer(browser, url, async user => {
    const usages: Usage[] = []
    for (let file = 0; file < FILES; file++) {
      const [extension, options] = FORMATS[file % FORMATS.length]
      const [path, where] = [join(folder, `part-${file}.${extension}`), `WHERE id BETWEEN ${file * FILE_ROWS} AND ${(file + 1) * FILE_ROWS - 1}`]
      await oracle.rows(`COPY (FROM t ${where}) TO ${sqlString(path)} (${options})`)
      await lookInto(user, oracle, path, where)
      if (CHECKPOINTS.includes(file + 1)) usages.push(await usageOf(user, browser))
    }
    return usages
  }).finally(() => rm(folder, { recursive: true }))

  const [first, last] = [usages[0], usages[usages.length - 1]]
  printTable('The viewer\'s memory after opening, sorting and closing files of 20,000 rows, in one run', [
    ['After garbage collection', ...CHECKPOINTS.map(files => `${files} files`)],
    ...Object.keys(first).map(name => [name, ...usages.map(usage => usage[name].toFixed(name.endsWith('MB') ? 1 : 0))]),
  ])
  return Object.entries({ 'JS heap, MB': 'JS heap', 'DOM nodes': 'DOM nodes', 'Resident memory, MB': 'resident memory' }).map(([name, label]) =>
    ({ work: `Viewer: ${label} after ${FILES} files`, rival: `after ${CHECKPOINTS[0]} files`, ours: last[name], theirs: first[name], atMost: MOST_GROWTH, charted: false }))
}
