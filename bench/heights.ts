import type { Page } from 'playwright'
import { chatText, WRAPPED_COLUMNS, WRAPPED_ROWS } from './pages/chatText.ts'
import type { SeenCell } from './pages/wrappedDriver.tsx'
import { interleave, median, printTable, type Comparison } from './report.ts'
import { busyClock, JUMPS, STEP_PIXELS } from './scrollCost.ts'
import { onFreshPage, type Bench, type Suite } from './site.ts'

const LISTS = { 'wrapped-hightable': 'HighTable', 'wrapped-virtua': 'virtua', 'wrapped-tanstack': 'TanStack Virtual' }
const WARM_UP_STEPS = 30
const STEPS = 100

/** In milliseconds of main-thread CPU. `rows` is the top row after the steps. */
interface Cost { step: number, jump: number, rows: number }

/** A list that is fast because it shows the wrong text, or rows that overlap, does not count. Gives the top row. */
async function checkScreen(page: Page, title: string): Promise<number> {
  await page.waitForTimeout(250)
  const cells = await page.evaluate<SeenCell[]>('seenCells()')
  const first = parseInt(cells[0].text.slice(1))
  // Past 2^24 px, a browser's positions are off by a pixel or two.
  const isRight = cells.every(({ text, top }, at) =>
    text === chatText(first + at, WRAPPED_COLUMNS[1]) && (at === 0 || Math.abs(top - cells[at - 1].bottom) <= 4))
  if (!isRight || cells.length < 5) throw new Error(`${title} shows:\n${cells.map(({ text, top }) => `${top} ${text}`).join('\n')}`)
  return first
}

async function costOf(page: Page, title: string): Promise<Cost> {
  const busyMilliseconds = await busyClock(page)
  await page.evaluate('driver.mount({})')
  await checkScreen(page, title)
  await page.evaluate(`driver.steps(${WARM_UP_STEPS}, ${STEP_PIXELS})`)
  const step = await busyMilliseconds(`driver.steps(${STEPS}, ${STEP_PIXELS})`) / STEPS
  const rows = await checkScreen(page, title)
  const jump = await busyMilliseconds(`driver.jumps(${JSON.stringify(JUMPS)})`) / JUMPS.length
  await checkScreen(page, title)
  return { step, jump, rows }
}

async function benchHeights(bench: Bench): Promise<Comparison[]> {
  const titles = Object.values(LISTS)
  const results = await interleave(Object.keys(LISTS), bench.runs, name => onFreshPage(bench, name, 'driver', page => costOf(page, name)))
  const costs = results.map((runs): Cost => ({ step: median(runs.map(({ step }) => step)), jump: median(runs.map(({ jump }) => jump)), rows: runs[0].rows }))
  const [ours, ...rivals] = costs
  if (rivals.some(({ rows }) => Math.abs(rows - ours.rows) > 2)) throw new Error(`The steps ended on different rows: ${costs.map(({ rows }) => rows).join(', ')}.`)
  printTable(`Scrolling ${WRAPPED_ROWS.toLocaleString('en')} rows with two wrapped columns: ms of main-thread CPU`, [
    ['List', 'Step', 'x ours', 'Jump', 'x ours'],
    ...costs.map(({ step, jump }, at) => [titles[at], ...[step, step / ours.step, jump, jump / ours.jump].map(value => value.toFixed(2))]),
  ])
  return rivals.flatMap((theirs, at) => [
    { work: `Scroll wrapped rows ${STEP_PIXELS} px`, rival: titles[at + 1], ours: ours.step, theirs: theirs.step, atMost: 1 },
    { work: 'Jump in wrapped rows', rival: titles[at + 1], ours: ours.jump, theirs: theirs.jump, atMost: 1 },
  ])
}

export const heights: Suite = { pages: Object.keys(LISTS).map(name => `${name}.tsx`), run: benchHeights }
