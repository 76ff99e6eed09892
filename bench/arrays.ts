import { ok } from 'node:assert'
import type { Watched } from './pages/taskWatch.ts'
import { interleave, median, printTable, type Comparison } from './report.ts'
import { onFreshPage, type Bench, type Suite } from './site.ts'

async function benchArrays(bench: Bench): Promise<Comparison[]> {
  const names = await onFreshPage(bench, 'arrays', 'runJob', page => page.evaluate<string[]>('jobNames'))
  // Each job has a page of its own, so that it is timed as a user's first click is, with no code compiled yet.
  const results = await interleave(names, bench.runs, name => onFreshPage(bench, 'arrays', 'runJob', async page => {
    // Making the rows leaves garbage, whose collection is no cost of the job.
    await page.requestGC()
    const timed = await page.evaluate<Watched<boolean>>(`runJob(${JSON.stringify(name)})`)
    ok(timed.result, `${name} gave a wrong result`)
    return timed
  }))
  printTable('Whole-column work on an array of 1,000,000 rows, on the page\'s thread', [
    ['Job', 'Time, ms', 'Longest task, ms', 'Longest of any run, ms'],
    ...results.map((runs, index) => {
      const tasks = runs.map(({ longestTask }) => longestTask)
      return [names[index], ...[median(runs.map(({ milliseconds }) => milliseconds)), median(tasks), Math.max(...tasks)].map(time => time.toFixed(0))]
    }),
  ])
  return []
}

export const arrays: Suite = { pages: ['arrays.ts'], run: benchArrays }
