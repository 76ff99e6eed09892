import type { Page } from 'playwright'
import { cellText, placeOf, ROW_HEIGHT, type Shape } from './pages/cells.ts'

export const STEP_PIXELS = 100
/** Few enough that npm's hightable, which leaps ahead after some 16,000 px, shows the same rows as the others. */
const STEPS = 100
/** Untimed steps before them, for each timed one. */
const WARM_UP_SHARE = 0.3
/** Spread over the table by the golden ratio, so that each jump is far from the one before. */
export const JUMPS = Array.from({ length: 30 }, (_, index) => (index + 1) * 0.618034 % 1)

export interface ScrollCase { title: string, shape: Shape, steps?: number, hasJumps: boolean }

/** In milliseconds: `mount` by the clock, and the others of main-thread CPU. `jump` is NaN in a case with no jumps. */
export interface ScrollCost { mount: number, step: number, jump: number }

/** A grid that is fast because it shows the wrong cells does not count. */
async function checkScreen(page: Page, title: string, topRow: number, tolerance: number): Promise<void> {
  const texts = await page.evaluate<string[][]>('driver.screen()')
  const first = placeOf(texts[0][0])
  const isWhole = texts.every((line, row) => line.every((text, column) => text === cellText(first.row + row, `c${first.column + column}`)))
  if (!isWhole || Math.abs(first.row - topRow) > tolerance) throw new Error(`Near row ${Math.round(topRow)}, ${title} shows:\n${texts.join('\n')}`)
}

/** Gives a function that runs a script in the page, and gives the milliseconds of main-thread CPU that passed meanwhile. */
export async function busyClock(page: Page): Promise<(script: string) => Promise<number>> {
  const devtools = await page.context().newCDPSession(page)
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' })

  return async script => {
    const read = async (): Promise<number> => (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')?.value ?? NaN
    const before = await read()
    await page.evaluate(script)
    return 1000 * (await read() - before)
  }
}

/** Mounts the page's grid, and scrolls it. */
export async function scrollCost(page: Page, { title, shape, steps = STEPS, hasJumps }: ScrollCase): Promise<ScrollCost> {
  const busyMilliseconds = await busyClock(page)
  const mount = await page.evaluate<number>(`driver.mount(${JSON.stringify(shape)})`)
  await checkScreen(page, title, 0, 4)

  const warmUp = Math.round(steps * WARM_UP_SHARE)
  await page.evaluate(`driver.steps(${warmUp}, ${STEP_PIXELS})`)
  const step = await busyMilliseconds(`driver.steps(${steps}, ${STEP_PIXELS})`) / steps
  const topRow = (warmUp + steps) * STEP_PIXELS / ROW_HEIGHT
  // AG Grid fits the rows to a shorter scroller, so they move a little faster than the wheel.
  await checkScreen(page, title, topRow, 4 + topRow * 0.04)
  if (!hasJumps) return { mount, step, jump: NaN }

  const jump = await busyMilliseconds(`driver.jumps(${JSON.stringify(JUMPS)})`) / JUMPS.length
  await checkScreen(page, title, JUMPS[JUMPS.length - 1] * shape.numRows, shape.numRows / 100)
  return { mount, step, jump }
}
