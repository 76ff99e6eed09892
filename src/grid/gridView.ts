import type { OrderBy, ReadableFrame, Selection } from '../table/contract.js'
import type { Column, ColumnStrip, Span } from './columns/columnStrip.js'
import { reuse } from './compare.js'
import { placeWithin, rangeOf, ROW_NUMBERS, type CellRange, type Cursor, type Place } from './cursor.js'
import type { SortOffer } from './order.js'
import { readsOf, type Area, type FetchPlan } from './rows/fetcher.js'
import type { OrderedRows } from './rows/orderedRows.js'
import type { RowAxis } from './rows/rowAxis.js'
import type { RowModel } from './rows/rowModel.js'
import type { RowView } from './rows/rowView.js'
import type { RowPool, RowWindow } from './rows/rowWindow.js'
import type { Viewport, ViewportSize } from './rows/viewport.js'
import { allSelected, isRowSelected, type SelectionView } from './selection/rowSelection.js'
import type { TableSource } from './tableSource.js'

/** Drawn past each side, for the frames in which the browser scrolls ahead of React. */
const OVERSCAN_PIXELS = 60
/** Columns fetched past the drawn ones, while the reader travels sideways. */
const COLUMNS_AHEAD = 2

/** A loaded cell. `row` is its position in the view, and `rowNumber` its record's position in the source. */
export interface CellFacts {
  row: number
  rowNumber: number
  column: string
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- cells hold whatever the user's data holds
  value: any
}

/** All that is drawn. It keeps its identity until a part changes, and so do its parts. Lengths are in CSS pixels. */
export interface GridView {
  /** Aborts when the table goes on to another frame or order, or unmounts. */
  signal: AbortSignal
  /** The table's `data`, or the view that it has laid over that. */
  frame: ReadableFrame
  /** Its records alone. It is `frame`, unless that has rows of groups. */
  records: ReadableFrame
  numRows: number
  isComplete: boolean
  orderBy: OrderBy | undefined
  sortOffer: SortOffer | undefined
  isSorting: boolean
  /** From 0 to 1, where the frame tells. */
  sortProgress: number | undefined
  /** Of the longest row number so far. A filtered frame's are longer than its `numRows`. */
  digits: number
  rowModel: RowModel
  axis: RowAxis
  /** Of the body, in the order of their DOM nodes: those from `rowStart` to `rowEnd`, and the row of a chosen cursor. */
  rows: RowView[]
  /** False where cells hold the user's own elements, which a move in the DOM could disturb. */
  recyclesRows: boolean
  rowStart: number
  rowEnd: number
  /** Where row `rowStart` lies on the spacer. */
  rowsTop: number
  spacerHeight: number
  size: ViewportSize
  strip: ColumnStrip
  /** The drawn columns: those of `span`, the stuck ones, and the column of a chosen cursor. */
  columns: Column[]
  span: Span
  isScrolledSideways: boolean
  cursor: Cursor
  range: CellRange | undefined
  /** Absent unless rows are selected by their positions. */
  selection: SelectionView | undefined
  /** Whether each of `rows` is selected, and the state of the box in the corner. Absent where row selection is off. */
  ticks: boolean[] | undefined
  allTicked: boolean | 'mixed' | undefined
  /** The selected rows, for an export. Absent where there are none. */
  selected: Selection | undefined
  /** The cell of a chosen cursor as the reader sees it, once it is loaded. */
  active: CellFacts | undefined
  /** Set by plugins. */
  footer?: RowView
  /** In place of `selected`, where all the selected records lie outside the view. */
  selectedElsewhere?: Selection
  isEditable?: boolean
  /** How the frame or the order breaks the contract. */
  problem: Error | undefined
  /** The first failed read that is in view. */
  failure: Error | undefined
  /** Changes whenever the scroller has to be moved once this is drawn. */
  moves: number
}

export function drawnRow(rows: RowView[], { section, row }: Place): RowView | undefined {
  return section === 'body' ? rows.find(view => view.row === row) : undefined
}

/** A cell that is loaded. It is never one from before an `update`, unless that is asked for. */
export function factsAt(rows: RowView[], place: Place, takesOutdated = false): CellFacts | undefined {
  const view = drawnRow(rows, place)
  const slot = view?.columns.findIndex(column => column.position === place.position) ?? -1
  if (view?.rowNumber === undefined || slot < 0 || view.cells[slot].state !== 'loaded' || view.isOutdated && !takesOutdated) return undefined
  return { row: view.position ?? view.row, rowNumber: view.rowNumber, column: view.columns[slot].name, value: view.cells[slot].value }
}

/** Without the row that is only kept for the cursor's sake. It is not fetched. */
export function rowsInWindow(rows: RowView[], { rowStart, rowEnd }: Pick<GridView, 'rowStart' | 'rowEnd'>): RowView[] {
  return rows.filter(({ row }) => row >= rowStart && row < rowEnd)
}

export function isCursorDrawn({ cursor, rows, columns }: GridView): boolean {
  const isRowDrawn = cursor.section !== 'body' || drawnRow(rows, cursor) !== undefined
  return isRowDrawn && (cursor.position === ROW_NUMBERS || columns.some(({ position }) => position === cursor.position))
}

export interface GridState extends Pick<GridView, 'signal' | 'isComplete' | 'sortOffer' | 'rowModel' | 'strip' | 'cursor' | 'selection' | 'problem' | 'recyclesRows' | 'records'> {
  plugins: { finish?(view: GridView, previous: GridView | undefined): void }[]
  viewport: Viewport
  ordered: OrderedRows
  /** The rows to draw. */
  drawn: Span
  pool: RowPool
  holdsOutdated: boolean
}

/** Works out what to draw, and reads the cells that `previous` lacks. */
export function nextView(state: GridState, previous: GridView | undefined): GridView {
  const { isComplete, viewport, strip, ordered, pool, selection } = state
  const { start: rowStart, end: rowEnd } = state.drawn
  const { axis, left, size } = viewport
  const numRows = axis.count
  const { section, row, position } = placeWithin(state.cursor, state)
  const cursor = reuse(previous?.cursor, { section, row, position, anchor: state.cursor.anchor, isChosen: state.cursor.isChosen })

  const span = reuse(previous?.span, strip.spanAt(left, size.width, OVERSCAN_PIXELS))
  const columns = reuse(previous?.columns, strip.pick(span, cursor.isChosen ? position : undefined))
  const wanted = Array.from({ length: rowEnd - rowStart }, (_, index) => rowStart + index)
  const isAway = row < rowStart || row >= rowEnd
  if (cursor.isChosen && section === 'body' && isAway) wanted.push(row)
  pool.assign(wanted, state.recyclesRows)
  const rows = ordered.read(pool.slots, columns, state.holdsOutdated)

  const failedCell = rowsInWindow(rows, { rowStart, rowEnd }).flatMap(({ isLoaded, cells }) => isLoaded ? [] : cells).find(({ error }) => error)
  const failure = failedCell?.error ?? ordered.fetcher.failureAt(numRows)
  const isSorting = ordered.isSorting && !failure && (numRows > 0 || !isComplete)
  const { done = 0, total = 0 } = ordered.progress ?? {}
  const range = rangeOf(cursor, state)
  // A row that is away is not fetched, so it would stay outdated.
  const active = cursor.isChosen ? factsAt(rows, cursor, !isAway) : undefined
  const ticks = selection && reuse(previous?.ticks, rows.map(view => isRowSelected(selection, view)))
  const allTicked = selection && allSelected(selection, state.records === ordered.frame ? numRows : state.records.numRows, isComplete)
  const view: GridView = {
    signal: state.signal,
    frame: ordered.frame,
    records: state.records,
    numRows,
    isComplete,
    orderBy: ordered.orderBy,
    sortOffer: state.sortOffer,
    isSorting,
    // After the sort itself, the first rows may take long to read, and nothing tells how long.
    sortProgress: isSorting && done < total ? done / total : undefined,
    digits: Math.max(previous?.digits ?? 1, String(Math.max(numRows, ...rows.map(({ rowNumber = 0 }) => rowNumber + 1))).length),
    rowModel: state.rowModel,
    axis,
    rows: reuse(previous?.rows, rows),
    recyclesRows: state.recyclesRows,
    rowStart,
    rowEnd,
    rowsTop: axis.offsetOf(rowStart) - viewport.shift,
    spacerHeight: viewport.spacerHeight,
    size,
    strip,
    columns,
    span,
    isScrolledSideways: left > 0,
    cursor,
    range: range && reuse(previous?.range, range),
    selection,
    ticks,
    allTicked,
    selected: allTicked ? selection.placed.selection : undefined,
    active: active && reuse(previous?.active, active),
    problem: state.problem,
    failure,
    moves: viewport.moves,
  }
  state.plugins.forEach(plugin => plugin.finish?.(view, previous))
  return reuse(previous, view)
}

/** The window's cells, and up to a screen beyond them in the direction of travel. A growing frame is asked for rows that it lacks. */
export function fetchPlan(
  view: GridView,
  { start, length, screen }: RowWindow,
  { rowDirection, columnDirection }: Viewport,
  { alsoReads = [] }: TableSource,
): FetchPlan {
  const { span, strip, frame: { keyColumn = [], numRows, header } } = view

  function ahead(screens: number): Area {
    const rows = Math.floor(screen * screens)
    const columns = COLUMNS_AHEAD * screens
    const wider = { start: span.start - (columnDirection < 0 ? columns : 0), end: span.end + (columnDirection > 0 ? columns : 0) }
    const picked = strip.pick(wider, view.cursor.isChosen ? view.cursor.position : undefined)
    return {
      rowStart: Math.max(0, start - (rowDirection < 0 ? rows : 0)),
      // Rows that are held on screen may be more than the frame has.
      rowEnd: Math.min(view.isComplete ? view.numRows && numRows : Infinity, start + length + (rowDirection > 0 ? rows : 0)),
      columns: [...new Set(picked.flatMap(readsOf).concat(alsoReads, header.length ? keyColumn : []))],
    }
  }

  return { drawn: ahead(0), near: ahead(0.5), far: ahead(1) }
}
