import { useEffect, type RefObject } from 'react'
import type { TableProps } from '../props.js'
import { cellAround } from './cells.js'

function removeStops(within: Element, scroller: HTMLElement): void {
  for (const element of within.querySelectorAll<HTMLElement>('[aria-colindex] *')) {
    const isControl = element.tabIndex >= 0 && cellAround(element, scroller)?.element !== element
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
