import { ok } from 'node:assert'
import type { Watched } from './pages/taskWatch.ts'
import { interleave, median, printTable, type Comparison } from './report.ts'
import { onFreshPage, type Bench, type Suite } from './site.ts'

/** Marks the job in which the rival does what the rest of its name says. */
const RIVAL_PREFIX = 'npm: '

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
  const costs = new Map(results.map((runs, index) => {
    const tasks = runs.map(({ longestTask }) => longestTask)
    return [names[index], { time: median(runs.map(({ milliseconds }) => milliseconds)), task: median(tasks), worstTask: Math.max(...tasks) }]
  }))
  const jobs = [...costs].filter(([name]) => !name.startsWith(RIVAL_PREFIX)).map(([name, ours]) => ({ name, ours, theirs: costs.get(RIVAL_PREFIX + name) }))
  printTable('Whole-column work on an array of 1,000,000 rows, on the page\'s thread', [
    ['Job', 'Time, ms', 'Longest task, ms', 'Of any run, ms', 'npm\'s hightable, ms', 'x ours', 'Its longest task, ms'],
    ...jobs.map(({ name, ours, theirs }) => [
      name,
      ...[ours.time, ours.task, ours.worstTask].map(time => time.toFixed(0)),
      ...theirs ? [theirs.time.toFixed(0), (theirs.time / ours.time).toFixed(1), theirs.task.toFixed(0)] : ['', '', ''],
    ]),
  ])
  return jobs.flatMap(({ name, ours, theirs }) =>
    theirs ? { work: `${name} in an array`, rival: 'npm\'s hightable 0.26.4', ours: ours.time, theirs: theirs.time, atMost: 1 / 5 } : [])
}

export const arrays: Suite = { pages: ['arrays.ts'], run: benchArrays }
