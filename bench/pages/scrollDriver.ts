import type { ReactElement } from 'react'
import { createRoot } from 'react-dom/client'

export interface ScrollDriver {
  /** Scrolls by `distance` in each of `count` frames. */
  steps(count: number, distance: number): Promise<void>
  /** Moves the thumb to each fraction in turn, and waits until its rows are on screen. */
  jumps(fractions: number[]): Promise<void>
  /** The row numbers on screen at two heights, ten rows apart, once both are drawn. */
  rowsOnScreen(): Promise<[number, number]>
}

const MAX_WAIT_FRAMES = 600

function nextFrame(): Promise<number> {
  return new Promise(resolve => requestAnimationFrame(resolve))
}

function rowAt(y: number): number {
  return Number(/^r(\d+) c\d+$/.exec(document.elementFromPoint(400, y)?.textContent ?? '')?.[1])
}

async function waitFor(isDone: () => boolean): Promise<void> {
  for (let frames = 0; !isDone(); frames++) {
    if (frames === MAX_WAIT_FRAMES) throw new Error('The rows did not appear.')
    await nextFrame()
  }
}

/** Mounts a grid and puts the same driver on `window` for each. */
export async function drive(grid: ReactElement): Promise<void> {
  const root = document.body.appendChild(document.createElement('div'))
  document.body.style.margin = '0'
  root.style.cssText = 'height: 100vh; display: flex; flex-direction: column'
  createRoot(root).render(grid)
  await waitFor(() => rowAt(450) > 0)
  const scroller = [...root.querySelectorAll('*')].find(element => element.scrollHeight > 100 * innerHeight && /auto|scroll/.test(getComputedStyle(element).overflowY))
  if (!scroller) throw new Error('The grid has no scroller.')

  const driver: ScrollDriver = {
    async steps(count, distance) {
      for (let step = 0; step < count; step++) {
        scroller.scrollTop += distance
        await nextFrame()
      }
    },
    async jumps(fractions) {
      for (const fraction of fractions) {
        const before = rowAt(450)
        scroller.scrollTop = fraction * (scroller.scrollHeight - scroller.clientHeight)
        await nextFrame()
        await waitFor(() => Math.abs(rowAt(450) - before) > 100)
      }
    },
    async rowsOnScreen() {
      await nextFrame()
      await waitFor(() => rowAt(120) + rowAt(450) > 0)
      return [rowAt(120), rowAt(450)]
    },
  }
  Object.assign(window, { driver })
}
