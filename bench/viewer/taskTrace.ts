import { ok } from 'node:assert'
import type { Browser, Page } from 'playwright'

/** Every task of every thread, and our marks. */
const CATEGORIES = ['disabled-by-default-devtools.timeline', 'blink.user_timing']
const END = 'end of the trace'

/** Times are in microseconds. `tdur` counts only while the thread is on a core. */
interface TraceEvent { name: string, pid: number, tid: number, ts: number, dur?: number, tdur?: number }

/** In milliseconds. The longest task by the clock need not be the longest in thread time. */
export interface StepTimes { total: number, longestTask: number, longestThreadTime: number }

/**
 * Runs the steps under one trace, and gives the longest task of the page's thread in each. A step lasts until the next
 * begins, so no task falls between two.
 */
export async function traceSteps(browser: Browser, page: Page, steps: Record<string, () => Promise<void>>): Promise<StepTimes[]> {
  const mark = (name: string): Promise<void> => page.evaluate(name => { performance.mark(name) }, name)
  await browser.startTracing(page, { categories: CATEGORIES })
  for (const [name, step] of Object.entries(steps)) {
    await mark(name)
    await step()
  }
  await mark(END)
  const { traceEvents } = JSON.parse(String(await browser.stopTracing())) as { traceEvents: TraceEvent[] }

  const marks = [...Object.keys(steps), END].map(name => {
    const event = traceEvents.find(event => event.name === name)
    ok(event, `The trace overflowed before "${name}"`)
    return event
  })
  const tasks = traceEvents.filter(({ name, pid, tid }) => name === 'RunTask' && pid === marks[0].pid && tid === marks[0].tid)
  return marks.slice(0, -1).map(({ name, ts: start }, index) => {
    const end = marks[index + 1].ts
    const own = tasks.filter(({ ts, dur = 0 }) => ts + dur > start && ts < end)
    ok(own.length > 0, `The trace has no task in "${name}"`)
    const longest = (clock: 'dur' | 'tdur'): number => own.reduce((most, task) => Math.max(most, task[clock] ?? 0), 0) / 1000
    return { total: (end - start) / 1000, longestTask: longest('dur'), longestThreadTime: longest('tdur') }
  })
}
