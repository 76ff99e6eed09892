import { deepStrictEqual } from 'node:assert'
import { statSync } from 'node:fs'
import { basename } from 'node:path'
import { sqlString, withDuckDb } from '../scripts/duckdb.ts'
import { mixedFile } from '../scripts/mixedFile.ts'
import { rendererMemory, withPeak } from './memory.ts'
import type { Steps } from './pages/largeFile.ts'
import { interleave, median, printTable } from './report.ts'
import { onFreshPage, type Bench } from './site.ts'

const MAX_CACHE_BYTES = 256 * 2 ** 20
const MEGABYTE = 1e6

interface File { path: string, rows: number }
type Figures = Record<string, number>
type Step = <Name extends keyof Steps>(name: Name, ...args: Parameters<Steps[Name]>) => ReturnType<Steps[Name]>
/** `peak` gives, with the result, how far the renderer's memory rose above what it was before the file was opened, in MB. */
interface Session { step: Step, peak: <Result>(work: Promise<Result>) => Promise<[Result, number]>, firstScreen: number }

function oracle({ path }: File, select: string, clauses: string): Promise<string[]> {
  return withDuckDb(async connection => (await connection.runAndReadAll(`SELECT ${select} FROM ${sqlString(path)} ${clauses}`)).getRows().map(String))
}

function onOpenFile(bench: Bench, { path }: File, work: (session: Session) => Promise<Figures>): Promise<Figures> {
  return onFreshPage(bench, 'largeFile', 'steps', async page => {
    const step = ((name, ...args) => page.evaluate(`steps.${name}(...${JSON.stringify(args)})`)) as Step
    const read = await rendererMemory(bench.browser)
    const before = await read()
    const { milliseconds } = await step('open', basename(path), MAX_CACHE_BYTES)
    return work({ step, firstScreen: milliseconds, peak: running => withPeak(async () => (await read() - before) / MEGABYTE, running) })
  })
}

async function jumps({ step, peak, firstScreen }: Session): Promise<Figures> {
  const [first, firstPeak] = await peak(step('jumps', 100))
  const [second, secondPeak] = await peak(step('jumps', 100))
  return {
    'First screen, ms': firstScreen,
    'A random jump, ms': (first.milliseconds + second.milliseconds) / 200,
    'Jumps: most in the cache, MB': Math.max(first.result, second.result) / MEGABYTE,
    'Jumps 1 to 100: peak memory, MB': firstPeak,
    'Jumps 101 to 200: peak memory, MB': secondPeak,
  }
}

async function sort(file: File, column: string, { step, peak }: Session): Promise<Figures> {
  const [sorted, memory] = await peak(step('sort', column))
  const [first, screenMemory] = await peak(step('sortedScreen', column, 0))
  const next = await step('sortedScreen', column, 2000)
  deepStrictEqual(next.result, await oracle(file, 'id', `ORDER BY ${column}, id LIMIT 40 OFFSET 2000`), `The order by ${column} is not DuckDB's`)
  return {
    [`Sort by ${column}, ms`]: sorted.milliseconds,
    [`Sort by ${column}: peak memory, MB`]: memory,
    [`Sort by ${column}: first screen after it, ms`]: first.milliseconds,
    [`Sort by ${column}: peak memory with that screen, MB`]: Math.max(memory, screenMemory),
    [`Sort by ${column}: a screen 2,000 rows on, ms`]: next.milliseconds,
    [`Sort by ${column}: longest task on the page, ms`]: Math.max(sorted.longestTask, first.longestTask),
  }
}

async function scans(file: File, { step }: Session): Promise<Figures> {
  const skipping = await step('filter', 'id', file.rows - 1)
  const reading = await step('filter', 'count', 7)
  const found = await step('find', `entry ${file.rows - 1} of`)
  const profiled = await step('profile', 'score')
  const [matches] = await oracle(file, 'count(*)', 'WHERE count = 7')
  deepStrictEqual([skipping.result, reading.result, found.result?.row, profiled.result], [1, Number(matches), file.rows - 1, file.rows])
  return {
    'Filter that statistics narrow, ms': skipping.milliseconds,
    'Filter that reads a column, ms': reading.milliseconds,
    'Find the last row, in all columns, ms': found.milliseconds,
    'Profile a column, ms': profiled.milliseconds,
    'Longest wait for a screen during a sort, ms': (await step('scrollDuringSort', 'big')).result,
  }
}

/** Compares a file of `largeRows` with one of a tenth of that. */
export async function benchLargeFile(bench: Bench, largeRows: number): Promise<void> {
  const files: File[] = []
  for (const rows of [Math.round(largeRows / 10), largeRows]) files.push({ rows, path: await mixedFile('snappy-groups', rows) })
  const names = files.map(({ rows, path }) => `${rows.toLocaleString('en')} rows, ${(statSync(path).size / MEGABYTE).toFixed(0)} MB`)
  const [small, large] = await interleave(names, bench.runs, async name => {
    const file = files[names.indexOf(name)]
    return {
      ...await onOpenFile(bench, file, jumps),
      ...await onOpenFile(bench, file, session => sort(file, 'score', session)),
      ...await onOpenFile(bench, file, session => sort(file, 'token', session)),
      ...await onOpenFile(bench, file, session => scans(file, session)),
    }
  })
  printTable(`A Parquet file of 10 columns over HTTP, with a cache of ${(MAX_CACHE_BYTES / MEGABYTE).toFixed(0)} MB`, [
    ['', ...names, 'Ratio'],
    ...Object.keys(small[0]).map(figure => {
      const [a, b] = [small, large].map(runs => median(runs.map(figures => figures[figure])))
      return [figure, a.toFixed(0), b.toFixed(0), a >= 1 ? (b / a).toFixed(1) : '']
    }),
  ])
}
