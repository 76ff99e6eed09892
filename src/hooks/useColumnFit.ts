import type { RefObject } from 'react'
import type { GridModel, GridView } from '../grid/gridModel.js'
import { useBrowserLayoutEffect } from './useBrowserLayoutEffect.js'

/** The width that the widest cell of each of these drawn columns would like, in one layout for all of them. */
function contentWidths(scroller: HTMLElement, positions: number[]): number[] {
  if (positions.length === 0 || scroller.clientHeight === 0) return positions.map(() => 0)
  const rows = [...scroller.querySelectorAll('.hightable-row, .hightable-header-row')]
  // The row number comes first.
  const columns = positions.map(position => rows.map(row => row.children[position + 1] as HTMLElement))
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
    if (scroller && view === model.view) model.fitColumns(positions => contentWidths(scroller, positions))
  }, [model, view, scrollerRef])
}
