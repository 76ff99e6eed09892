import HighTable from 'hightable'
import { StrictMode } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { onTestFinished } from 'vitest'
import { cdp } from 'vitest/browser'
import { look, nextFrame } from './look.ts'

export { look, nextFrame }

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

export function showTable(props, options) {
  const mounted = mount(<HighTable {...props} />, options)
  return { ...mounted, ...look(mounted.parent), update: next => mounted.render(<HighTable {...props} {...next} />) }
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
