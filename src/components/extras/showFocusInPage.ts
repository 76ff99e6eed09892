import { activeElement, cellAround } from '../input/cells.js'

/** Scrolls the page, and any other parent, to the focused cell once it is drawn. The table's own position is the model's to set. */
export function showFocusInPage(scroller: HTMLElement): void {
  if (scroller.clientHeight === 0) return
  requestAnimationFrame(() => {
    const cell = cellAround(activeElement(scroller), scroller)?.element
    const { scrollTop: top, scrollLeft: left } = scroller
    if (!cell || cell.closest('.hightable-away')) return
    cell.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' })
    if (scroller.scrollTop !== top || scroller.scrollLeft !== left) scroller.scrollTo({ top, left, behavior: 'instant' })
  })
}
