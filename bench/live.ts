import { ok } from 'node:assert'
import type { Page } from 'playwright'
import type { Costs } from './pages/live.ts'
import type { Feed } from './pages/liveScreen.tsx'
import { interleave, median, printTable, type Comparison } from './report.ts'
import { onFreshPage, type Bench, type Suite } from './site.ts'

const CONTENDERS = ['HighTable', 'Perspective', 'AG Grid']
const WORK: [keyof Costs, string][] = [
  ['change', '100 changed rows of 1M, sorted'],
  ['filteredChange', '100 changed rows of 1M, sorted and filtered'],
  ['removal', '100 removed rows of 1M, sorted'],
  ['replace', '200,000 new objects of which ten differ, sorted'],
]
const LONG_TASK_MILLIS = 50
/** So that code has been compiled before the heap is first measured. */
const WARM_SECONDS = 2

async function benchChanges(bench: Bench): Promise<Comparison[]> {
  const measure = <T>(call: string, name: string): Promise<T> => onFreshPage(bench, 'live', call, page => page.evaluate<T>(`${call}(${JSON.stringify(name)})`))
    .catch((cause: unknown) => { throw new Error(`${name} failed in ${call}`, { cause }) })
  const results = await interleave(CONTENDERS, bench.runs, async (name): Promise<Costs> => ({
    ...await measure<Omit<Costs, 'replace'>>('measureChanges', name),
    ...await measure<Pick<Costs, 'replace'>>('measureReplace', name),
  }))
  const rows = WORK.map(([cost, work]) => ({ cost, work, times: results.map(runs => median(runs.map(costs => costs[cost]))) }))
  printTable('From a change to the first screen that has it, ms', [['Change', ...CONTENDERS], ...rows.map(({ work, times }) => [work, ...times.map(time => time.toFixed(1))])])
  return rows.flatMap(({ cost, work, times: [ours, perspective, agGrid] }) => {
    const hasTarget = cost === 'change' || cost === 'filteredChange'
    return [
      { work, rival: 'Perspective 5.5', ours, theirs: perspective, atMost: hasTarget ? 1 / 10 : undefined },
      { work, rival: 'AG Grid 36', ours, theirs: agGrid, atMost: hasTarget ? 1 : undefined },
    ]
  })
}

/** Objects and array buffers that a collection leaves. */
async function heapBytes(page: Page): Promise<number> {
  await page.requestGC()
  await page.requestGC()
  const session = await page.context().newCDPSession(page)
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage')
  await session.detach()
  return usedSize + backingStorageSize
}

function benchFeed(bench: Bench, seconds: number): Promise<Comparison> {
  return onFreshPage(bench, 'liveScreen', 'runFeed', async page => {
    await page.evaluate(`runFeed(${WARM_SECONDS})`)
    const before = await heapBytes(page)
    const { changes, skeletonCells, longestTask, isRight } = await page.evaluate<Feed>(`runFeed(${seconds})`)
    ok(isRight, 'The table does not show the last change')
    const heap = [before, await heapBytes(page)].map(bytes => (bytes / 1e6).toFixed(1))
    printTable(`Twenty changes of 100 rows a second, in a sorted table of 1M, for ${seconds} s`, [
      ['Changes', 'Skeleton cells seen', 'Longest task, ms', 'Heap before, MB', 'After, MB'],
      [String(changes), String(skeletonCells), longestTask.toFixed(0), ...heap],
    ])
    return { work: 'Longest task under a live feed', rival: `${LONG_TASK_MILLIS} ms`, ours: longestTask, theirs: LONG_TASK_MILLIS, atMost: 1, charted: false }
  })
}

/** `seconds` gives how long the feed runs on screen. */
export function live(seconds: () => number): Suite {
  return { pages: ['live.ts', 'liveScreen.tsx'], run: async bench => [await benchFeed(bench, seconds()), ...await benchChanges(bench)] }
}
