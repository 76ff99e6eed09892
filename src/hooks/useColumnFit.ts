import type { RefObject } from 'react'
import type { GridModel } from '../grid/gridModel.js'
import type { GridView } from '../grid/gridView.js'
import { useBrowserLayoutEffect } from './useBrowserLayoutEffect.js'

/** The width that the widest cell of each of these drawn columns would like, in one layout for all of them. */
export function contentWidths(scroller: HTMLElement, slots: number[]): number[] {
  if (slots.length === 0 || scroller.clientHeight === 0) return slots.map(() => 0)
  // A cell may hold another table.
  const rows = [...scroller.querySelectorAll('.hightable-row, .hightable-header-row')].filter(row => row.closest('.hightable-scroller') === scroller)
  // The row number comes first.
  const columns = slots.map(slot => rows.map(row => row.children[slot + 1] as HTMLElement))
  const cells = columns.flat()
  const setWidths = cells.map(({ style }) => style.width)
  for (const { style } of cells) style.width = 'max-content'
  const widths = columns.map(column => Math.max(...column.map(({ offsetWidth }) => offsetWidth)))
  cells.forEach(({ style }, index) => { style.width = setWidths[index] })
  return widths
}

/** Fits columns to what was just drawn, before it is painted. */
export function useColumnFit(model: GridModel, view: GridView, scrollerRef: RefObject<HTMLElement | null>): void {
  useBrowserLayoutEffect(() => {
    const scroller = scrollerRef.current
    // If the model has moved on, the DOM is about to as well.
    if (scroller && view === model.view) model.fitColumns(slots => contentWidths(scroller, slots))
  }, [model, view, scrollerRef])
}
