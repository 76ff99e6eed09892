import type { Browser } from 'puppeteer-core'
import { mixedFile } from '../scripts/mixedFile.ts'
import type { ShownEdit } from './pages/editScreen.tsx'
import { onPlainPage } from './plainBrowser.ts'
import { interleave, median, printTable, type Comparison } from './report.ts'
import type { Bench } from './site.ts'

const TASK_MILLIS = 50
const PASTE_WIDTHS = [5, 1]

/** Edits as a reader makes them, in a table that is drawn. */
export async function benchEditScreen({ server, runs }: Bench, browser: Browser, numRows: number): Promise<Comparison[]> {
  const path = await mixedFile('snappy-groups', numRows)
  const ask = <Result>(call: string): Promise<Result> => onPlainPage(browser, server, 'editScreen', path, page => page.evaluate(call) as Promise<Result>)
  const comparisons: Comparison[] = []

  const orders = await interleave(['false', 'true'], runs, isSorted => ask<Record<string, ShownEdit>>(`timeEdits(${isSorted})`))
  printTable('From the key that commits an edit until the table shows it', [['Edit', 'Frames', 'ms'], ...orders.flatMap(all => Object.keys(all[0]).map(title => {
    const frames = median(all.map(run => run[title].frames))
    comparisons.push({ work: `Frames until an edit shows: ${title}`, rival: 'one frame', ours: frames, theirs: 1, atMost: 1, charted: false })
    return [title, String(frames), median(all.map(run => run[title].milliseconds)).toFixed(1)]
  }))])

  const pastes = await interleave(PASTE_WIDTHS.map(String), runs, width => ask<number>(`timePaste(${width})`))
  printTable('A paste of 100,000 cells into the table', [['Columns', 'Longest task, ms'], ...PASTE_WIDTHS.map((width, index) => {
    const ours = median(pastes[index])
    comparisons.push({ work: `Longest task of a paste, ${width} wide`, rival: `${TASK_MILLIS} ms`, ours, theirs: TASK_MILLIS, atMost: 1, charted: false })
    return [String(width), ours.toFixed(0)]
  })])
  return comparisons
}
