import type { ReactElement } from 'react'
import { createRoot } from 'react-dom/client'
import { COLUMN_WIDTH, placeOf, ROW_HEIGHT, type Shape } from './cells.ts'

export interface ScrollDriver {
  /** Gives the milliseconds from the first render to the end of the frame that shows rows. */
  mount(shape: Shape): Promise<number>
  /** Scrolls by `distance` in each of `count` frames. */
  steps(count: number, distance: number): Promise<void>
  /** Moves the thumb to each fraction in turn, and waits until its rows are on screen. */
  jumps(fractions: number[]): Promise<void>
  /** The texts of a block of neighbouring cells that nearly fills the screen, once all of them are drawn. */
  screen(): Promise<string[][]>
}

/** How to see what a grid shows. */
export interface Probe {
  /** Some row that is on screen. It is asked in timed frames, so it has to be cheap. */
  someRow(): number
  textAt(x: number, y: number): string | undefined
  /** The middle of the row at this point. Past 2^24 px a browser's hit test is off by a pixel or two. */
  middleAt(x: number, y: number): number
}

/** A React element, or a function that draws the grid into its parent. */
type Grid = ReactElement | ((parent: HTMLElement) => void)

const MAX_WAIT_FRAMES = 600
/** Clear of every grid's header, row numbers, pinned column and scroll bars. */
const BLOCK = { left: 330, top: 100, rows: 18, columns: 8 }

function cellTextAt(x: number, y: number): string | undefined {
  const text = document.elementFromPoint(x, y)?.textContent
  return placeOf(text).row >= 0 ? text : undefined
}

const domProbe: Probe = {
  someRow: () => placeOf(domProbe.textAt(BLOCK.left, 660)).row,
  // On the line between two rows there may be no cell.
  textAt: (x, y) => cellTextAt(x, y) ?? cellTextAt(x, y - 3),
  middleAt(x, y) {
    const { top = NaN, height = NaN } = document.elementFromPoint(x, y)?.getBoundingClientRect() ?? {}
    return height <= ROW_HEIGHT ? top + height / 2 : y
  },
}

function nextFrame(): Promise<number> {
  return new Promise(resolve => requestAnimationFrame(resolve))
}

/** Resolves once the frame that is under way has been painted. */
function painted(): Promise<unknown> {
  return new Promise(resolve => {
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = resolve
    port2.postMessage(undefined)
  })
}

/** Looks once in each frame, after its paint: the layout is then done, and what is there has been seen. */
async function waitFor(isDone: () => boolean): Promise<void> {
  for (let frames = 0; frames < MAX_WAIT_FRAMES; frames++) {
    await nextFrame()
    await painted()
    if (isDone()) return
  }
  throw new Error('The rows did not appear.')
}

function findScroller(parent: HTMLElement): Element {
  const scroller = [...parent.querySelectorAll('*')].find(element => element.scrollHeight > 100 * innerHeight && /auto|scroll/.test(getComputedStyle(element).overflowY))
  if (!scroller) throw new Error('The grid has no scroller.')
  return scroller
}

/** Puts the same driver on `window` for each grid. What `prepare` does, such as making an array of rows, is not timed. */
export function drive(prepare: (shape: Shape) => Grid, probe = domProbe): void {
  const parent = document.body.appendChild(document.createElement('div'))
  document.body.style.margin = '0'
  parent.style.cssText = 'height: 100vh; display: flex; flex-direction: column'
  let scroller: Element

  const driver: ScrollDriver = {
    async mount(shape) {
      const grid = prepare(shape)
      await waitFor(() => true)
      const start = performance.now()
      if (typeof grid === 'function') grid(parent)
      else createRoot(parent).render(grid)
      await waitFor(() => probe.someRow() >= 0)
      const elapsed = performance.now() - start
      scroller = findScroller(parent)
      return elapsed
    },
    async steps(count, distance) {
      for (let step = 0; step < count; step++) {
        scroller.scrollTop += distance
        await nextFrame()
      }
    },
    async jumps(fractions) {
      let shown = probe.someRow()
      for (const fraction of fractions) {
        const before = shown
        scroller.scrollTop = fraction * (scroller.scrollHeight - scroller.clientHeight)
        await waitFor(() => Math.abs((shown = probe.someRow()) - before) > 100)
      }
    },
    async screen() {
      // Time for a grid to catch up with the last move.
      await new Promise(resolve => setTimeout(resolve, 250))
      let texts: string[][] = []
      await waitFor(() => {
        const top = probe.middleAt(BLOCK.left, BLOCK.top)
        texts = Array.from({ length: BLOCK.rows }, (_, row) =>
          Array.from({ length: BLOCK.columns }, (_, column) => probe.textAt(BLOCK.left + column * COLUMN_WIDTH, top + row * ROW_HEIGHT) ?? ''))
        return texts.flat().every(Boolean)
      })
      return texts
    },
  }
  Object.assign(window, { driver })
}
