import { setTimeout as sleep } from 'node:timers/promises'
import type { CDPSession, Page } from 'playwright'

const POLL_MILLIS = 50
/** How long a finger holds the button. With none, the press and the click would share a task. */
const PRESS_MILLIS = 50
const SETTLE_MILLIS = 200
const PATIENCE_MILLIS = 60_000
/** A point over the rows. */
const MIDDLE = { x: 600, y: 400 }
const ROW_HEADER_PIXELS = 100
const SCROLL_BAR_PIXELS = 15

interface Box { x: number, y: number, width: number, height: number }

/** The drawn cells. `row` is a position in the view, and `column` an index into the header. */
export type Screen = { row: number, column: number, text: string }[]

/**
 * Works the viewer with the mouse and the keys. It uses none of Playwright's locators: their script runs on the page's
 * thread, and makes long tasks of its own.
 */
export class User {
  constructor(readonly page: Page, readonly devtools: CDPSession) {}

  /** Waits until an expression is true on the page. Any error that the viewer shows is thrown. */
  async until(expression: string): Promise<void> {
    for (const end = Date.now() + PATIENCE_MILLIS; Date.now() < end; await sleep(POLL_MILLIS)) {
      const answer = await this.page.evaluate<string | boolean>(`document.querySelector('.problem, .error')?.textContent ?? Boolean(${expression})`)
      if (typeof answer === 'string') throw new Error(`The viewer says: ${answer}`)
      if (answer) return
    }
    throw new Error(`The viewer never came to ${expression}`)
  }

  /** Waits until no cell, count, profile or export is outstanding, and then reads the cells. */
  async settledScreen(): Promise<Screen> {
    await this.page.evaluate('new Promise(resolve => requestAnimationFrame(() => requestAnimationFrame(resolve)))')
    await this.until('document.querySelector("[role=gridcell]") && !document.querySelector("[aria-busy=true], .busy")')
    return this.page.evaluate(() => [...document.querySelectorAll('[role=gridcell]')].map(cell =>
      ({ row: Number(cell.closest('[role=row]')?.ariaRowIndex) - 2, column: Number(cell.ariaColIndex) - 2, text: cell.textContent })))
  }

  /** Columns are drawn a little beyond the window, and only those within it get a profile. */
  profilesShown(): Promise<void> {
    const boxes = '[...document.querySelectorAll(".profile[data-waiting]")].map(profile => profile.getBoundingClientRect())'
    return this.until(`${boxes}.every(({ left, right }) => right < ${ROW_HEADER_PIXELS} || left > innerWidth - ${SCROLL_BAR_PIXELS})`)
  }

  statusShows(text: string): Promise<void> {
    return this.until(`[...document.querySelectorAll('.status [role=status] > *')].some(part => part.textContent === ${JSON.stringify(text)})`)
  }

  async drop(path: string): Promise<void> {
    const data = { items: [], files: [path], dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) await this.devtools.send('Input.dispatchDragEvent', { type, ...MIDDLE, data })
  }

  async click(selector: string): Promise<void> {
    const { x, y, width, height } = await this.boxOf(selector)
    await this.page.mouse.click(x + width / 2, y + Math.min(height / 2, 12), { delay: PRESS_MILLIS })
  }

  async wheel(notches: number, right: number, down: number): Promise<void> {
    await this.page.mouse.move(MIDDLE.x, MIDDLE.y)
    for (let notch = 0; notch < notches; notch++) await this.page.mouse.wheel(right, down)
  }

  /** Drags the thumb, which has to be at the top, to each share of the track in turn. Gives what shows at each. */
  async dragThumb(shares: number[]): Promise<Screen[]> {
    const { x, y, width, height } = await this.boxOf('[role=grid]')
    const [trackX, top, bottom] = [x + width - SCROLL_BAR_PIXELS / 2, y + 24, y + height - 40]
    const screens: Screen[] = []
    await this.page.mouse.move(trackX, top)
    await this.page.mouse.down()
    for (const share of shares) {
      const to = top + share * (bottom - top)
      await this.page.mouse.move(trackX, to, { steps: 3 })
      // Chromium takes one move of the thumb in each frame and drops the rest, so the hand settles with one more.
      await sleep(SETTLE_MILLIS)
      await this.page.mouse.move(trackX + 1, to)
      await this.until(`(grid => Math.abs(grid.scrollTop / grid.scrollHeight - ${share}) < 0.05)(document.querySelector('[role=grid]'))`)
      screens.push(await this.settledScreen())
    }
    await this.page.mouse.up()
    return screens
  }

  async sortBy(column: number): Promise<void> {
    const header = `[role=columnheader][aria-colindex="${column + 2}"]`
    await this.click(header)
    await this.until(`document.querySelector('${header}[aria-sort=ascending]')`)
  }

  /** With the first condition on offer, which for text is "contains". */
  async addFilter(column: string, value: string): Promise<void> {
    const { keyboard } = this.page
    await this.click(`[aria-label="Filter ${column}"]`)
    await this.until('document.activeElement.matches("input")')
    await keyboard.type(value)
    await keyboard.press('Enter')
  }

  /** `format` counts the choices of the form from 0. Gives the path of the saved file, which goes with the page. */
  async download(format: number): Promise<string> {
    await this.click('button[aria-label=Export]')
    await this.click(`:popover-open label:nth-of-type(${format + 1})`)
    const [file] = await Promise.all([this.page.waitForEvent('download', { timeout: PATIENCE_MILLIS }), this.click(':popover-open .primary')])
    return file.path()
  }

  private async boxOf(selector: string): Promise<Box> {
    const element = `document.querySelector(${JSON.stringify(selector)})`
    await this.until(element)
    return this.page.evaluate<Box>(`${element}.getBoundingClientRect().toJSON()`)
  }
}
