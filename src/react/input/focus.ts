import { Component, useEffect, useRef, useState, type RefObject } from 'react'
import type { TableProps } from '../props.js'
import { activeElement, cellAround } from './cells.js'

const TEXT_FIELD = 'textarea, [contenteditable], input:not([type=button], [type=submit], [type=file], [type=checkbox], [type=radio])'

let isFocusingCursor = false

/** Whether the focus event that is being handled comes from the table, not from the reader. */
export function isOwnFocus(): boolean {
  return isFocusingCursor
}

/** Whether the reader is in a field that takes typing. */
function isTyping(page: Document): boolean {
  let active = page.activeElement
  while (active?.shadowRoot?.activeElement) active = active.shadowRoot.activeElement
  return active?.matches(TEXT_FIELD) ?? false
}

/** Focuses the cursor's cell unless focus is already inside it. While that cell is not drawn, the scroller stands in. */
export function focusCursor(scroller: HTMLElement | null): void {
  if (!scroller) return
  const cell = [...scroller.querySelectorAll<HTMLElement>('[aria-colindex][tabindex="0"]')].find(found => found.closest('.hightable-scroller') === scroller)
  const active = activeElement(scroller)
  if (cell ? cell.contains(active) && !active?.matches('.hightable-column-name > [data-part]') : active === scroller) return
  isFocusingCursor = true
  ;(cell ?? scroller).focus({ preventScroll: true })
  isFocusingCursor = false
}

/** Scrolls the page, and any other parent, to the focused cell once it is drawn. The table's own position is the model's to set. */
export function showFocusInPage(scroller: HTMLElement): void {
  if (scroller.clientHeight === 0) return
  requestAnimationFrame(() => {
    const cell = cellAround(activeElement(scroller), scroller)
    const { scrollTop: top, scrollLeft: left } = scroller
    if (!cell || cell.closest('.hightable-away')) return
    cell.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' })
    if (scroller.scrollTop !== top || scroller.scrollLeft !== left) scroller.scrollTo({ top, left, behavior: 'instant' })
  })
}

/**
 * Keeps focus on the cursor's cell through renders that remove or reuse the focused node. It is a class because no
 * hook runs before React changes the DOM, and afterwards there is no telling where focus was.
 */
export class FocusKeeper extends Component<{ scrollerRef: RefObject<HTMLElement | null> }> {
  override getSnapshotBeforeUpdate(): boolean {
    const scroller = this.props.scrollerRef.current
    return scroller?.contains(activeElement(scroller)) ?? false
  }

  override componentDidUpdate(_props: unknown, _state: unknown, hadFocus: boolean): void {
    const scroller = this.props.scrollerRef.current
    if (!hadFocus || !scroller) return
    const active = activeElement(scroller)
    // Something that this render mounted has taken it.
    if (active && active !== scroller.ownerDocument.body && !scroller.contains(active)) return
    focusCursor(scroller)
  }

  override render(): null {
    return null
  }
}

/** Takes focus on mount if asked to. Gives a function that takes it after the next render, when whatever held it has closed. */
export function useFocusRequests(scrollerRef: RefObject<HTMLElement | null>, focusesOnMount: boolean, hasCells: boolean): () => void {
  const [request, setRequest] = useState(focusesOnMount ? 0 : undefined)
  // Effects run again when a hidden tree shows, which is no new request.
  const met = useRef<number>(undefined)

  useEffect(() => {
    const scroller = scrollerRef.current
    if (!scroller || !hasCells || request === met.current) return
    met.current = request
    // A table in a panel mounts whenever its row scrolls into view.
    if (request !== 0 || !isTyping(scroller.ownerDocument) && !scroller.closest('.hightable-detail')) focusCursor(scroller)
  }, [request, hasCells, scrollerRef])

  return () => { setRequest((count = 0) => count + 1) }
}

function removeStops(within: Element, scroller: HTMLElement): void {
  for (const element of within.querySelectorAll<HTMLElement>('[aria-colindex] *')) {
    const isControl = element.tabIndex >= 0 && cellAround(element, scroller) !== element
    if (isControl && element.closest('.hightable-scroller') === scroller) element.tabIndex = -1
  }
}

/** Takes the user's controls in cells and headers out of the tab order. Enter on their cell reaches them. */
export function useOneTabStop(scrollerRef: RefObject<HTMLElement | null>, configuration: TableProps['columnConfiguration']): void {
  useEffect(() => {
    const scroller = scrollerRef.current
    if (!scroller || !Object.values(configuration ?? {}).some(config => Boolean(config?.renderCell ?? config?.headerComponent))) return
    const observer = new MutationObserver(records => {
      for (const target of new Set(records.map(record => record.target))) removeStops(target as Element, scroller)
    })
    observer.observe(scroller, { childList: true, subtree: true })
    removeStops(scroller, scroller)
    return () => { observer.disconnect() }
  }, [scrollerRef, configuration])
}
