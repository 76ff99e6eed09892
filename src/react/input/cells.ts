// Finds the table's cells in the DOM. A cell may hold another table, whose cells are only its content.

const FOCUSABLE = 'a[href], button, input, select, textarea, summary, iframe, audio[controls], video[controls], [contenteditable], [tabindex]'
const CLICKABLE = `${FOCUSABLE}, label, [role=button], [role=checkbox], [role=switch], [role=link]`

export function isRtl(element: Element): boolean {
  return getComputedStyle(element).direction === 'rtl'
}

/** As seen from this node's document or shadow root. */
export function activeElement(node: Node): Element | null {
  return (node.getRootNode() as Partial<DocumentOrShadowRoot>).activeElement ?? null
}

/** The cell around an event's target. React also bubbles events from portals, which lie in none. */
export function cellAround(target: EventTarget | null, scroller: Element): HTMLElement | undefined {
  let cell: HTMLElement | undefined
  let node = target as HTMLElement | null
  for (; node && node !== scroller; node = node.parentElement) if (node.hasAttribute('aria-colindex')) cell = node
  return node ? cell : undefined
}

/** The name of an element that a feature has put in a header. */
function ownPart(element: HTMLElement, cell: Element): string | undefined {
  return element.parentElement === cell && cell.matches('.hightable-column-name') ? element.dataset.part : undefined
}

/** What in a cell the target lies in, if that takes clicks itself. React gives `onclick` to what has `onClick`. */
export function partAround(target: EventTarget, cell: Element): string | undefined {
  for (let node = target as HTMLElement | null; node && node !== cell; node = node.parentElement) {
    const part = ownPart(node, cell) ?? (node.onclick ?? node.matches(CLICKABLE) ? 'control' : undefined)
    if (part) return part
  }
  return undefined
}

/** What can take focus inside a cell, but for the parts of features, which have keys of their own. */
export function controlsOf(cell: Element): HTMLElement[] {
  return [...cell.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(control => !ownPart(control, cell) && !control.matches(':disabled, [hidden], [type=hidden]'))
}
