import axe from 'axe-core'
import { onTestFinished } from 'vitest'
import { cdp, page, userEvent } from 'vitest/browser'
import { dragTo, mouse, nextFrame, press, release } from './table.tsx'

const MODIFIERS = { Alt: 1, Control: 2, Meta: 4, Shift: 8 }

/** Presses each of these, such as `Control+Shift+ArrowDown`, in turn. */
export async function keys(...chords) {
  for (const chord of chords) {
    const held = chord.split('+')
    const key = held.pop()
    await userEvent.keyboard(`${held.map(name => `{${name}>}`).join('')}${key.length > 1 ? `{${key}}` : key}${held.map(name => `{/${name}}`).join('')}`)
  }
}

export function centre(element) {
  const { left, top, width, height } = element.getBoundingClientRect()
  return [left + width / 2, top + height / 2]
}

/** A real click, at the element's centre. */
export async function click(element, { held, count = 1, button = 'left' } = {}) {
  for (let clickCount = 1; clickCount <= count; clickCount++) {
    for (const type of ['mousePressed', 'mouseReleased']) await mouse(type, ...centre(element), { button, clickCount, modifiers: MODIFIERS[held] })
  }
  await nextFrame()
}

/** `whileHeld` runs at the end of the way, before the release. */
export async function drag([x, y], [toX, toY], whileHeld) {
  await mouse('mouseMoved', x, y)
  await press(x, y)
  await dragTo((x + toX) / 2, (y + toY) / 2)
  await dragTo(toX, toY)
  await whileHeld?.()
  await release(toX, toY)
  await nextFrame()
}

export async function touch(...points) {
  await cdp().send('Emulation.setTouchEmulationEnabled', { enabled: true })
  onTestFinished(() => cdp().send('Emulation.setTouchEmulationEnabled', { enabled: false }))
  for (const [index, [x, y]] of points.entries()) {
    await cdp().send('Input.dispatchTouchEvent', { type: index === 0 ? 'touchStart' : 'touchMove', touchPoints: [{ x, y }] })
    await nextFrame()
  }
  await cdp().send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] })
  await nextFrame()
}

export const menuItems = () => [...document.querySelectorAll('[role=menuitem]')]

/** Picks an item from the menu of the column at this position. */
export async function pick(table, position, label) {
  await click(table.header(position).querySelector('[aria-haspopup]'))
  await page.getByRole('menuitem', { name: label, exact: true }).click()
  await nextFrame()
}

/** The row and position of the focused cell. Both count from -1, which is the header and the row numbers. */
export function focused() {
  const cell = document.activeElement
  return cell.ariaColIndex ? [cell.parentElement.ariaRowIndex - 2, cell.ariaColIndex - 2] : cell.role ?? cell.tagName
}

/** What a paste gives. Focus then goes back. */
export async function pasted() {
  const before = document.activeElement
  const field = document.body.appendChild(document.createElement('textarea'))
  field.style.cssText = 'position: fixed; top: 0'
  let text
  field.addEventListener('paste', event => {
    text = event.clipboardData.getData('text/plain')
    event.preventDefault()
  })
  field.focus()
  await keys('Control+v')
  field.remove()
  before.focus({ preventScroll: true })
  return text
}

export async function violations(element) {
  return (await axe.run(element)).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)
}
