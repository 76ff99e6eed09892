// Finds the table's cells in the DOM. A cell may hold another table, whose cells are only its content.
import type { Place } from '../../grid/cursor.js'

const FOCUSABLE = 'a[href], button, input, select, textarea, summary, iframe, audio[controls], video[controls], [contenteditable], [tabindex]'
const CLICKABLE = `${FOCUSABLE}, label, [role=button], [role=checkbox], [role=switch], [role=link]`
const TEXT_FIELD = 'textarea, [contenteditable], input:not([type=button], [type=submit], [type=file], [type=checkbox], [type=radio])'

export interface Cell extends Place { element: HTMLElement }

let isFocusingCursor = false

/** Whether the focus event that is being handled comes from the table, not from the reader. */
export function isOwnFocus(): boolean {
  return isFocusingCursor
}

export function isRtl(element: Element): boolean {
  return getComputedStyle(element).direction === 'rtl'
}

/** As seen from this node's document or shadow root. */
export function activeElement(node: Node): Element | null {
  return (node.getRootNode() as Partial<DocumentOrShadowRoot>).activeElement ?? null
}

/** The cell around an event's target. React also bubbles events from portals, which lie in none. */
export function cellAround(target: EventTarget | null, scroller: Element): Cell | undefined {
  let element: HTMLElement | undefined
  let node = target as HTMLElement | null
  for (; node && node !== scroller; node = node.parentElement) if (node.hasAttribute('aria-colindex')) element = node
  if (!node || !element) return undefined
  return { element, row: Number(element.parentElement?.getAttribute('aria-rowindex')) - 2, position: Number(element.getAttribute('aria-colindex')) - 2 }
}

/** Whether the target lies in something of the cell's that takes clicks itself. React gives `onclick` to what has `onClick`. */
export function isInControl(target: EventTarget, { element }: Cell): boolean {
  for (let node = target as HTMLElement | null; node && node !== element; node = node.parentElement) {
    if (node.onclick ?? node.matches(CLICKABLE)) return true
  }
  return false
}

/** What can take focus inside a cell, but for its menu button, which has a key of its own. */
export function controlsOf(cell: Element): HTMLElement[] {
  return [...cell.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(control => !control.matches('.hightable-menu-button, :disabled, [hidden], [type=hidden]'))
}

/** Whether the reader is in a field that takes typing. */
export function isTyping(page: Document): boolean {
  let active = page.activeElement
  while (active?.shadowRoot?.activeElement) active = active.shadowRoot.activeElement
  return active?.matches(TEXT_FIELD) ?? false
}

/** Focuses the cursor's cell unless focus is already inside it. While that cell is not drawn, the scroller stands in. */
export function focusCursor(scroller: HTMLElement | null): void {
  if (!scroller) return
  const cell = [...scroller.querySelectorAll<HTMLElement>('[aria-colindex][tabindex="0"]')].find(found => found.closest('.hightable-scroller') === scroller)
  const active = activeElement(scroller)
  if (cell ? cell.contains(active) && !active?.matches('.hightable-menu-button') : active === scroller) return
  isFocusingCursor = true
  ;(cell ?? scroller).focus({ preventScroll: true })
  isFocusingCursor = false
}
