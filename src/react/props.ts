import type { CSSProperties, KeyboardEvent, MouseEvent, ReactNode } from 'react'
import type { LayoutProps } from '../grid/columns/columnLayout.js'
import type { ColumnSettings } from '../grid/columns/columnSet.js'
import type { CellFacts } from '../grid/gridView.js'
import type { OrderProps } from '../grid/order.js'
import type { SelectionProps } from '../grid/selection/rowSelection.js'
import type { TableData } from '../grid/tableSource.js'
import type { Labels } from './labels.js'

export interface CellDetail extends CellFacts {
  event?: MouseEvent | KeyboardEvent
}

/** One column's settings. */
export interface ColumnConfig extends ColumnSettings {
  /** Shown in place of the name. The header grows to fit it, and a control inside it never sorts. */
  headerComponent?: ReactNode
  /** Default: right for numbers, and start for the rest. */
  align?: 'start' | 'center' | 'end' | 'left' | 'right'
  /** For the header and every cell. */
  className?: string
  /** Draws a loaded cell. Its state belongs to its record, and lasts while the cell is drawn. */
  renderCell?: (detail: CellDetail) => ReactNode
}

export interface TableProps extends OrderProps, SelectionProps, LayoutProps {
  /** The frame to show. Memoize it: a new one resets the scroll position and an uncontrolled selection. */
  data: TableData
  /** Take focus on mount. Default: true. */
  focus?: boolean
  /** Called for a failed read, once for each distinct message, and never for an abort. Default: `console.error`. */
  onError?: (error: Error) => void
  /** Also called for Enter. `col` indexes the frame's header. Without it, a double-click opens the whole value. */
  onDoubleClickCell?: (col: number, rowNumber: number, detail: CellDetail) => void
  /** Call `detail.event.preventDefault()` to keep the browser's menu away. */
  onCellContextMenu?: (detail: CellDetail & { event: MouseEvent }) => void
  /** The cell that the reader is on. `undefined` on a header, and until the cell is loaded. */
  onActiveCellChange?: (detail: CellFacts | undefined) => void
  /** The rows and columns of which a part shows. `rowEnd` is exclusive. */
  onViewportChange?: (viewport: { rowStart: number, rowEnd: number, columns: string[] }) => void
  getRowClassName?: (at: { row: number, rowNumber: number }) => string | undefined
  /** Settings by column name. */
  columnConfiguration?: Record<string, ColumnConfig | undefined>
  /** Keeps the column layout in localStorage, where it wins over `columnConfiguration`. */
  cacheKey?: string
  /** Whether Ctrl/Cmd+F in the table opens its own find bar. Default: false. */
  find?: boolean
  /** In a copy of several cells, puts `'` before text that a spreadsheet would run. Default: true. */
  escapeFormulas?: boolean
  /** Called after a copy in which that changed any cells, with how many. */
  onEscape?: (count: number) => void
  /** In pixels. Default: 33. */
  rowHeight?: number
  labels?: Partial<Labels>
  className?: string
  style?: CSSProperties
  'aria-label'?: string
}

/** What the table's `ref` holds. */
export interface TableHandle {
  /** Scrolls no further than it takes to show the row, and the column if one is named. `activate` makes it the active cell. */
  scrollToCell(at: { row: number, column?: string, activate?: boolean }): void
  focus(): void
  /** As Ctrl/Cmd+F does. It needs the `find` prop. */
  openFind(): void
  /** Fits every column to its content, whatever width it was given. */
  autoSizeColumns(): void
}
