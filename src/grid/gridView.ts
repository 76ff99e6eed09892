import type { OrderBy } from '../table/contract.js'
import type { Column, ColumnStrip, Span } from './columnStrip.js'
import type { CellRange, Cursor, Place } from './cursor.js'
import type { SelectionView } from './rowSelection.js'
import type { RowView } from './rowView.js'
import type { ViewportSize } from './viewport.js'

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
  numRows: number
  isComplete: boolean
  orderBy: OrderBy | undefined
  isSorting: boolean
  /** From 0 to 1, where the frame tells. */
  sortProgress: number | undefined
  /** Of the longest row number so far. A filtered frame's are longer than its `numRows`. */
  digits: number
  rowHeight: number
  /** In the order of their DOM nodes: those from `rowStart` to `rowEnd`, and the row of a chosen cursor. */
  rows: RowView[]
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
  /** Absent where row selection is off. */
  selection: SelectionView | undefined
  /** The cell of a chosen cursor, once it is loaded. */
  active: CellFacts | undefined
  /** How the frame or the order breaks the contract. */
  problem: Error | undefined
  /** The first failed read that is in view. */
  failure: Error | undefined
  /** Changes whenever the scroller has to be moved once this is drawn. */
  moves: number
}

export function factsAt(rows: RowView[], { row, position }: Place): CellFacts | undefined {
  const view = rows.find(drawn => drawn.row === row)
  const slot = view?.columns.findIndex(column => column.position === position) ?? -1
  if (view?.rowNumber === undefined || slot < 0 || view.cells[slot].state !== 'loaded') return undefined
  return { row, rowNumber: view.rowNumber, column: view.columns[slot].name, value: view.cells[slot].value }
}

/** Without the row that is only kept for the cursor's sake. It is not fetched. */
export function rowsInWindow({ rows, rowStart, rowEnd }: Pick<GridView, 'rows' | 'rowStart' | 'rowEnd'>): RowView[] {
  return rows.filter(({ row }) => row >= rowStart && row < rowEnd)
}

export function isCursorDrawn({ cursor: { row, position }, rows, columns }: GridView): boolean {
  return (row < 0 || rows.some(drawn => drawn.row === row)) && (position < 0 || columns.some(column => column.position === position))
}
