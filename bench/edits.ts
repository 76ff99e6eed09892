import type { Browser } from 'puppeteer-core'
import { mixedFile } from '../scripts/mixedFile.ts'
import { benchEditScreen } from './editScreen.ts'
import type { Pass } from './pages/edits.ts'
import { onPlainPage, withPlainBrowser } from './plainBrowser.ts'
import { interleave, median, printTable, type Comparison } from './report.ts'
import type { Bench, Suite } from './site.ts'

const EDITS = 10_000
const PASSES: Record<Pass, string> = { sort: 'First sorted screen', csv: 'Export as CSV', parquet: 'Export as Parquet' }
const FRAME_MILLIS = 1000 / 60
const TASK_MILLIS = 50
const PASTES = { 'five columns of 20,000 rows': '', 'one column of 100,000 rows': '["score"]' }

async function benchEdits({ server, runs }: Bench, browser: Browser, numRows: number): Promise<Comparison[]> {
  const path = await mixedFile('snappy-groups', numRows)
  const file = `Parquet of ${numRows.toLocaleString('en-US')} x 10`
  const ask = <Result>(call: string): Promise<Result> => onPlainPage(browser, server, 'edits', path, page => page.evaluate(call) as Promise<Result>)
  const comparisons: Comparison[] = []

  const [acts] = await interleave(['timeActs()'], runs, ask<Record<string, number>>)
  const times = Object.keys(acts[0]).map(title => ({ title, time: median(acts.map(run => run[title])) }))
  printTable(`From an act until its screen is readable, on ${file}`, [['Act', 'ms'], ...times.map(({ title, time }) => [title, time.toFixed(1)])])
  for (const { title, time } of times.filter(({ title }) => title.endsWith('an edit'))) {
    comparisons.push({ work: title, rival: 'one frame', ours: time, theirs: FRAME_MILLIS, atMost: 1, charted: false })
  }

  const pastes = await interleave(Object.values(PASTES), runs, columns => ask<number[]>(`timePaste(${columns})`))
  printTable('The longest task of an edit of 100,000 cells, ms', [['Cells', 'Edit', 'Undo', 'Redo'], ...Object.keys(PASTES).map((title, index) => {
    const tasks = [0, 1, 2].map(act => median(pastes[index].map(run => run[act])))
    comparisons.push({ work: `Longest task: ${title}`, rival: `${TASK_MILLIS} ms`, ours: Math.max(...tasks), theirs: TASK_MILLIS, atMost: 1, charted: false })
    return [title, ...tasks.map(task => task.toFixed(0))]
  })])

  const rows = [['Work', 'No edits, ms', '10,000 edits, ms', 'x no edits']]
  for (const [pass, work] of Object.entries(PASSES)) {
    const [theirs, ours] = (await interleave(['0', String(EDITS)], runs, count => ask<number>(`timePass('${pass}', ${count})`))).map(median)
    rows.push([work, theirs.toFixed(0), ours.toFixed(0), (ours / theirs).toFixed(2)])
    comparisons.push({ work: `${work} with 10,000 edits`, rival: 'no edits', ours, theirs, atMost: 1.3, charted: false })
  }
  printTable(`Whole-column work on ${file}`, rows)
  return comparisons
}

export function edits(numRows: () => number): Suite {
  return {
    pages: ['edits.ts', 'editScreen.tsx'],
    run: bench => withPlainBrowser(async browser => [...await benchEditScreen(bench, browser, numRows()), ...await benchEdits(bench, browser, numRows())]),
  }
}
