import type { Area } from './area.js'
import type { FetchPlan } from './fetcher.js'
import type { GridView } from './gridView.js'
import type { RowWindow } from './rowWindow.js'
import type { Viewport } from './viewport.js'

/** Columns fetched past the drawn ones, while the reader travels sideways. */
const COLUMNS_AHEAD = 2

/** The window's cells, and up to a screen beyond them in the direction of travel. A growing frame is asked for rows that it lacks. */
export function fetchPlan(view: GridView, { start, length, screen }: RowWindow, { rowDirection, columnDirection }: Viewport): FetchPlan {
  const { span, strip } = view

  function ahead(screens: number): Area {
    const rows = Math.floor(screen * screens)
    const columns = COLUMNS_AHEAD * screens
    const wider = { start: span.start - (columnDirection < 0 ? columns : 0), end: span.end + (columnDirection > 0 ? columns : 0) }
    return {
      rowStart: Math.max(0, start - (rowDirection < 0 ? rows : 0)),
      rowEnd: Math.min(view.isComplete ? view.numRows : Infinity, start + length + (rowDirection > 0 ? rows : 0)),
      columns: strip.pick(wider, view.cursor.isChosen ? view.cursor.position : undefined).map(({ name }) => name),
    }
  }

  return { drawn: ahead(0), near: ahead(0.5), far: ahead(1) }
}
