import type { ColumnStrip, Span } from './columnStrip.js'
import { reuse } from './compare.js'
import { MARGIN, placeWithin, rangeOf, type Cursor } from './cursor.js'
import { factsAt, rowsInWindow, type GridView } from './gridView.js'
import type { OrderedRows } from './orderedRows.js'
import type { RowPool } from './rowPool.js'
import type { Viewport } from './viewport.js'

/** Drawn past each edge, for the frames in which the browser scrolls ahead of React. */
const OVERSCAN_PIXELS = 60

export interface GridState extends Pick<GridView, 'numRows' | 'isComplete' | 'rowHeight' | 'problem' | 'selection'> {
  viewport: Viewport
  strip: ColumnStrip
  cursor: Cursor
  ordered: OrderedRows
  /** The rows to draw. */
  drawn: Span
  pool: RowPool
  recyclesRows: boolean
}

/** Works out what to draw, and reads the cells that `previous` lacks. */
export function nextView(state: GridState, previous: GridView | undefined): GridView {
  const { numRows, isComplete, rowHeight, viewport, strip, ordered, pool } = state
  const { start: rowStart, end: rowEnd } = state.drawn
  const { left, size } = viewport
  const bounds = { numRows, numColumns: strip.columns.length }
  const cursor = reuse(previous?.cursor, { ...state.cursor, ...placeWithin(state.cursor, bounds) })
  const kept = cursor.isChosen ? cursor : { row: MARGIN, position: MARGIN }

  const span = reuse(previous?.span, strip.spanAt(left, size.width, OVERSCAN_PIXELS))
  const columns = reuse(previous?.columns, strip.pick(span, kept.position))
  const wanted = Array.from({ length: rowEnd - rowStart }, (_, index) => rowStart + index)
  if (kept.row !== MARGIN && !wanted.includes(kept.row)) wanted.push(kept.row)
  pool.assign(wanted, state.recyclesRows)
  const rows = ordered.read(pool.slots, columns)

  const failedCell = rowsInWindow({ rows, rowStart, rowEnd }).flatMap(({ isLoaded, cells }) => isLoaded ? [] : cells).find(({ error }) => error)
  const failure = failedCell?.error ?? ordered.fetcher.failureAt(numRows)
  const isSorting = ordered.isSorting && !failure && (numRows > 0 || !isComplete)
  const { done = 0, total = 0 } = ordered.progress ?? {}
  const range = rangeOf(cursor, bounds)
  const active = factsAt(rows, kept)
  return reuse(previous, {
    numRows,
    isComplete,
    orderBy: ordered.orderBy,
    isSorting,
    // After the sort itself, the first rows may take long to read, and nothing tells how long.
    sortProgress: isSorting && done < total ? done / total : undefined,
    digits: Math.max(previous?.digits ?? 1, String(Math.max(numRows, ...rows.map(({ rowNumber = 0 }) => rowNumber + 1))).length),
    rowHeight,
    rows: reuse(previous?.rows, rows),
    rowStart,
    rowEnd,
    rowsTop: rowStart * rowHeight - viewport.shift,
    spacerHeight: viewport.spacerHeight,
    size,
    strip,
    columns,
    span,
    isScrolledSideways: left > 0,
    cursor,
    range: range && reuse(previous?.range, range),
    selection: state.selection,
    active: active && reuse(previous?.active, active),
    problem: state.problem,
    failure,
    moves: viewport.moves,
  })
}
