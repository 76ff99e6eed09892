import type { Area } from './area.js'
import type { Column, ColumnLayout } from './columnLayout.js'
import type { FetchPlan } from './fetcher.js'
import type { Viewport } from './viewport.js'

/** Columns fetched past the drawn ones, while the reader travels sideways. */
const COLUMNS_AHEAD = 2

/** The drawn cells, and up to a screen beyond them in the direction of travel. No row at or past `rowLimit` is wanted. */
export function fetchPlan(rowStart: number, rowEnd: number, rowLimit: number, drawn: Column[], layout: ColumnLayout, viewport: Viewport): FetchPlan {
  const { rowDirection, columnDirection } = viewport
  const first = drawn.at(0)?.index ?? 0

  function ahead(screens: number): Area {
    const rows = Math.floor((rowEnd - rowStart) * screens)
    const columns = COLUMNS_AHEAD * screens
    return {
      rowStart: Math.max(0, rowStart - (rowDirection < 0 ? rows : 0)),
      rowEnd: Math.min(rowLimit, rowEnd + (rowDirection > 0 ? rows : 0)),
      columns: layout.columns
        .slice(Math.max(0, first - (columnDirection < 0 ? columns : 0)), first + drawn.length + (columnDirection > 0 ? columns : 0))
        .map(({ name }) => name),
    }
  }

  return { drawn: ahead(0), near: ahead(0.5), far: ahead(1) }
}
