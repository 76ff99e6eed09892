import HighTable from 'hightable'
import { StrictMode } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { onTestFinished } from 'vitest'
import { cdp } from 'vitest/browser'

export const nextFrame = () => new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)))
/** Long enough for scrolling to come to rest. */
export const settle = () => new Promise(resolve => setTimeout(resolve, 300))

/** Renders in StrictMode, into a parent of 800 x 500 unless `css` says otherwise. */
export function mount(element, { css = 'width: 800px; height: 500px', into = document.body, strict = true } = {}) {
  const parent = into.appendChild(document.createElement('div'))
  parent.style.cssText = css
  const root = createRoot(parent)
  const render = next => flushSync(() => root.render(strict ? <StrictMode>{next}</StrictMode> : next))
  render(element)
  onTestFinished(() => root.unmount())
  return { parent, render, unmount: () => root.unmount() }
}

/** Mounts a table, and gives ways to look at it as a reader would. */
export function showTable(props, options) {
  const mounted = mount(<HighTable {...props} />, options)
  return { ...mounted, ...look(mounted.parent), update: next => mounted.render(<HighTable {...props} {...next} />) }
}

export function look(parent) {
  const grid = parent.querySelector('[role=grid]')
  const all = selector => [...parent.querySelectorAll(selector)]
  const rowElement = row => grid.querySelector(`[role=row][aria-rowindex="${row + 2}"]`)

  /** The box in which rows show. */
  function body() {
    const { top, left } = grid.getBoundingClientRect()
    const start = left + grid.clientLeft
    return { top: rowElement(-1).getBoundingClientRect().bottom, bottom: top + grid.clientHeight, left: start, right: start + grid.clientWidth }
  }

  /** The rows of which a part shows, top to bottom. */
  function shownRows() {
    const { top, bottom } = body()
    return all('[role=row]').slice(1)
      .map(element => ({ row: Number(element.ariaRowIndex) - 2, box: element.getBoundingClientRect() }))
      .filter(({ box }) => box.bottom > top && box.top < bottom)
      .sort((a, b) => a.box.top - b.box.top)
  }

  return {
    grid,
    all,
    body,
    shownRows,
    rowElement,
    cell: (row, column) => rowElement(row)?.querySelector(`[aria-colindex="${column + 2}"]`),
    header: column => rowElement(-1).querySelector(`[aria-colindex="${column + 2}"]`),
    names: () => all('[role=columnheader]').slice(1).map(header => header.textContent),
    /** The texts of a column's drawn cells, top to bottom. */
    texts: column => shownRows().map(({ row }) => rowElement(row).querySelector(`[aria-colindex="${column + 2}"]`).textContent),
    selectedRows: () => shownRows().map(({ row }) => row).filter(row => rowElement(row).ariaSelected === 'true'),
    /** Whether all of an element lies in the box in which rows show. */
    showsWhole(element) {
      const [box, { top, bottom, left, right }] = [element.getBoundingClientRect(), body()]
      return box.top >= top - 1 && box.bottom <= bottom + 1 && box.left >= left - 1 && box.right <= right + 1
    },
    loadingCells: () => all('[role=gridcell][aria-busy=true]').length,
    /** Pixels of rows above the viewport, judging by what is on screen. */
    offset() {
      const [{ row, box }] = shownRows()
      return row * box.height + body().top - box.top
    },
    async scrollTo(fraction) {
      grid.scrollTop = fraction * (grid.scrollHeight - grid.clientHeight)
      await nextFrame()
    },
  }
}

/** A real mouse event, at a point of the page. */
export function mouse(type, x, y, more = {}) {
  return cdp().send('Input.dispatchMouseEvent', { type, x, y, ...more })
}

export async function wheel(deltaY, deltaX = 0) {
  await mouse('mouseWheel', 300, 200, { deltaX, deltaY })
  await nextFrame()
  await nextFrame()
}

export const press = (x, y) => mouse('mousePressed', x, y, { button: 'left', buttons: 1, clickCount: 1 })
export const release = (x, y) => mouse('mouseReleased', x, y, { button: 'left', clickCount: 1 })

/** Chromium drops a move of a scroll bar's thumb when it shares a frame with another. */
export async function dragTo(x, y) {
  await mouse('mouseMoved', x, y, { button: 'left', buttons: 1 })
  await nextFrame()
  await nextFrame()
}

export async function emulate(name, value) {
  await cdp().send('Emulation.setEmulatedMedia', { features: [{ name, value }] })
  onTestFinished(() => cdp().send('Emulation.setEmulatedMedia', { features: [] }))
}
