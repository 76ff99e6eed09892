import { ok } from 'node:assert'
import type { Browser } from 'playwright'
import { median, printTable, type Comparison } from '../report.ts'
import type { Oracle } from './oracle.ts'
import { inFreshViewer } from './site.ts'
import { traceSteps, type StepTimes } from './taskTrace.ts'
import type { Screen, User } from './user.ts'

const LIMIT_MILLIS = 50
const [SCORE, TOKEN] = [3, 8]
const WORD = 'abc'

export interface BenchedFile {
  format: string
  path: string
  runs: number
  /** Otherwise they are turned off once the file is open. */
  keepsProfiles: boolean
}

/** Each waits for its result, and leaves the comparison with DuckDB in `checks`: that would take the cores from the page. */
function stepsOf(user: User, file: BenchedFile, oracle: Oracle, matches: string, checks: (() => Promise<void>)[]): Record<string, () => Promise<void>> {
  function expect(screen: Screen, view: string, leastLastRow = 0): void {
    ok(screen.some(({ row }) => row >= leastLastRow), `The table did not scroll to row ${leastLastRow}`)
    checks.push(() => oracle.checkScreen(screen, view))
  }
  const save = (choice: number, format: 'csv' | 'parquet') => async (): Promise<void> => {
    const saved = await user.download(choice)
    checks.push(() => oracle.checkExport(saved, format))
  }
  return {
    async Open() {
      await user.drop(file.path)
      await user.statusShows('1,000,000 rows')
      expect(await user.settledScreen(), '')
      if (!file.keepsProfiles) await user.click('[aria-label=Profiles]')
      await user.profilesShown()
    },
    async 'Scroll by wheel'() {
      await user.wheel(40, 0, 200)
      expect(await user.settledScreen(), '', 200)
    },
    async 'Scroll by the thumb'() {
      const shares = [0.7, 0.2, 0.9, 0.4, 1]
      for (const [index, screen] of (await user.dragThumb(shares)).entries()) expect(screen, '', (shares[index] - 0.1) * 1e6)
    },
    'Export as CSV': save(0, 'csv'),
    'Export as Parquet': save(2, 'parquet'),
    async 'Sort by a double'() {
      await user.sortBy(SCORE)
      expect(await user.settledScreen(), 'ORDER BY score, id')
    },
    async 'Scroll sideways'() {
      await user.wheel(6, 200, 0)
      expect(await user.settledScreen(), 'ORDER BY score, id')
      await user.profilesShown()
    },
    async 'Sort by text'() {
      await user.sortBy(TOKEN)
      expect(await user.settledScreen(), 'ORDER BY token, id')
    },
    async 'Filter the sorted rows'() {
      await user.addFilter('token', WORD)
      await user.statusShows(`${matches} matched`)
      expect(await user.settledScreen(), `WHERE token LIKE '%${WORD}%' ORDER BY token, id`)
      await user.profilesShown()
    },
  }
}

function report(format: string, names: string[], runs: StepTimes[][]): Comparison {
  const figures = (step: number, figure: keyof StepTimes): number[] => runs.map(run => run[step][figure])
  printTable(`The viewer's main thread, on 1,000,000 rows of ${format}, in ${runs.length === 1 ? 'one run' : `${runs.length} runs`}`, [
    ['Step', 'Time, ms', 'Longest task, ms', 'Of any run, ms', 'In thread time, ms', 'Of any run, ms'],
    ...names.map((name, step) => {
      const longest = [figures(step, 'longestTask'), figures(step, 'longestThreadTime')].flatMap(times => [median(times), Math.max(...times)])
      return [name, ...[median(figures(step, 'total')), ...longest].map(time => time.toFixed(0))]
    }),
  ])
  const ours = Math.max(...names.map((_, step) => median(figures(step, 'longestTask'))))
  return { work: `Viewer: longest task, 1M rows of ${format}`, rival: `${LIMIT_MILLIS} ms`, ours, theirs: LIMIT_MILLIS, atMost: 1, charted: false }
}

/** The longest task of the page's thread at each step of a look into a file that holds the oracle's table. */
export async function benchResponsiveness(browser: Browser, url: string, oracle: Oracle, file: BenchedFile): Promise<Comparison> {
  const matches = await oracle.count(`token LIKE '%${WORD}%'`)
  const runs: StepTimes[][] = []
  let names: string[] = []
  while (runs.length < file.runs) {
    await inFreshViewer(browser, url, async user => {
      const checks: (() => Promise<void>)[] = []
      const steps = stepsOf(user, file, oracle, matches, checks)
      names = Object.keys(steps)
      runs.push(await traceSteps(browser, user.page, steps))
      for (const check of checks) await check()
    })
  }
  return report(file.format, names, runs)
}
