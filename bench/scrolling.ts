import type { Page } from 'playwright'
import { NUM_ROWS, ROW_HEIGHT } from './pages/cells.ts'
import { interleave, median, printTable, type Comparison } from './report.ts'
import { onFreshPage, type Bench, type Suite } from './site.ts'

const GRIDS = { hightable: 'HighTable', 'npm-hightable': 'npm\'s hightable 0.26.4', 'react-data-grid': 'react-data-grid 7 beta' }
const STEP_PIXELS = 100
const WARM_UP_STEPS = 30
/** Few enough that npm's hightable, which leaps ahead after some 16,000 px, shows the same rows as the others. */
const STEPS = 120
/** Spread over the table by the golden ratio, so that each jump is far from the one before. */
const JUMPS = Array.from({ length: 30 }, (_, index) => (index + 1) * 0.618034 % 1)

interface Cost { step: number, jump: number }

/** A grid that is fast because it shows the wrong rows does not count. */
async function checkRows(page: Page, name: string, expected: number, tolerance: number): Promise<void> {
  const [upper, lower] = await page.evaluate<[number, number]>('driver.rowsOnScreen()')
  if (lower - upper !== 10 || Math.abs(upper - expected) > tolerance) throw new Error(`${name} shows rows ${upper} and ${lower} near row ${expected}.`)
}

async function measure(page: Page, name: string): Promise<Cost> {
  const devtools = await page.context().newCDPSession(page)
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' })

  async function busyMilliseconds(script: string): Promise<number> {
    const read = async (): Promise<number> => (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')?.value ?? NaN
    const before = await read()
    await page.evaluate(script)
    return 1000 * (await read() - before)
  }

  await page.evaluate(`driver.steps(${WARM_UP_STEPS}, ${STEP_PIXELS})`)
  const step = await busyMilliseconds(`driver.steps(${STEPS}, ${STEP_PIXELS})`) / STEPS
  await checkRows(page, name, (WARM_UP_STEPS + STEPS) * STEP_PIXELS / ROW_HEIGHT, 4)
  const jump = await busyMilliseconds(`driver.jumps(${JSON.stringify(JUMPS)})`) / JUMPS.length
  await checkRows(page, name, JUMPS[JUMPS.length - 1] * NUM_ROWS, NUM_ROWS / 100)
  return { step, jump }
}

async function benchScrolling(bench: Bench): Promise<Comparison[]> {
  const results = await interleave(Object.keys(GRIDS), bench.runs, name => onFreshPage(bench, name, 'driver', page => measure(page, name)))
  const costs = results.map(runs => ({ step: median(runs.map(({ step }) => step)), jump: median(runs.map(({ jump }) => jump)) }))
  printTable('Scrolling 1,000,000 rows x 20 columns: main-thread CPU', [
    ['Grid', `ms per ${STEP_PIXELS} px frame`, 'x ours', 'ms per jump', 'x ours'],
    ...Object.values(GRIDS).map((title, index) => {
      const { step, jump } = costs[index]
      return [title, step.toFixed(1), (step / costs[0].step).toFixed(1), jump.toFixed(1), (jump / costs[0].jump).toFixed(1)]
    }),
  ])
  return []
}

export const scrolling: Suite = { pages: ['hightable.tsx', 'npm-hightable.tsx', 'react-data-grid.tsx'], run: benchScrolling }
