import type { CSSProperties, KeyboardEvent, MouseEvent, ReactNode, Ref } from 'react'
import type { LayoutProps } from '../grid/columns/columnLayout.js'
import type { CellFacts } from '../grid/gridView.js'
import type { OrderProps } from '../grid/order.js'
import type { SelectionProps } from '../grid/selection/rowSelection.js'
import type { TableData } from '../grid/tableSource.js'
import type { Edit, Filter, Group, Key, OrderBy, ReadableFrame, Selection } from '../table/contract.js'
import type { DescriptorsFrame } from '../table/descriptorsFrame.js'
import type { CellDetail, ColumnConfig, Columns, ListedColumn } from './columnProps.js'
import type { HighTableLabels, Labels } from './labels.js'

/** The props of a table that shows a frame as it is. `HighTableProps` has all. */
export interface TableProps extends OrderProps, SelectionProps, LayoutProps {
  /** The frame to show. Memoize it: a new one resets the scroll position and an uncontrolled selection, unless it has the same key column. */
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

/** The records with these keys, and all that pass `matching` but for `except`. */
export interface SelectedKeys { keys: Key[], matching?: Filter | 'all', except?: Key[] }

/** Rows as shown, with `rowEnd` exclusive, and the names of columns in their shown order. */
export interface ShownRange { rowStart: number, rowEnd: number, columns: string[] }

/** All the props. Only `Row` is meant to be given: the checker learns the other two from `columns`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- rows of no known type may hold anything
export interface HighTableProps<Row = any, Names extends readonly string[] = string[], Froms = unknown[]> extends Omit<TableProps, 'data' | 'labels' | 'rowHeight'> {
  data: ReadableFrame<Row> | DescriptorsFrame
  /** The columns to show, in order, in place of `columnConfiguration`. They may be written inline. */
  columns?: Columns<NoInfer<Row>, Names, Froms>
  /** For `numberFormat` and `dateFormat`. Default: the browser's. */
  locale?: string
  /** In place of `selection`. It outlives sorts, filters and refetches. Any of these three props turns row selection on. */
  selectedKeys?: SelectedKeys | null
  defaultSelectedKeys?: SelectedKeys
  onSelectedKeysChange?: (selected: SelectedKeys) => void
  /** Any of these three props gives each header a filter control. Once `filter` has been defined the parent controls it. */
  filter?: Filter | null
  defaultFilter?: Filter | null
  onFilterChange?: (filter: Filter | null) => void
  /** One call for each act, such as a paste. The new values show at once, and go back if a promise that it gives rejects. */
  onEdit?: (edits: Edit[]) => unknown
  /** In pixels. With `auto`, each row fits its wrapped cells and its pictures. Default: 33. */
  rowHeight?: number | 'auto'
  /** Draws a panel of any height under a row that is expanded. `record` has all the row's fields. */
  renderDetail?: (detail: { row: number, rowNumber: number, record: NoInfer<Row> }) => ReactNode
  /** Row numbers, where there is no key column. Once it has been defined the parent controls it. */
  expandedKeys?: readonly Key[] | null
  onExpandedKeysChange?: (keys: Key[]) => void
  /** Rows lie under group rows that open and close. Any of these three props has the column menu offer groups and totals. */
  groupBy?: readonly Group[] | null
  defaultGroupBy?: readonly Group[]
  onGroupByChange?: (groupBy: Group[]) => void
  /** Shown when there are no rows. */
  empty?: ReactNode
  /** The cell range, or `undefined` once it is no more than the active cell. */
  onRangeChange?: (range: ShownRange | undefined) => void
  /** For a key on a loaded cell. `detail.event.preventDefault()` keeps it from the table. */
  onCellKeyDown?: (detail: CellDetail & { event: KeyboardEvent }) => void
  labels?: Partial<HighTableLabels>
}

/** The props as the table reads them. */
export interface AnyProps extends Omit<HighTableProps, 'columns'> { columns?: readonly ListedColumn[] }

/** The table as shown, in the form that `exportDataFrame` takes. */
export interface ShownView {
  /** `data`, with the table's computed columns and its filter, and in the order of its groups. */
  frame: ReadableFrame
  orderBy: OrderBy | undefined
  /** Those that show and have values, in their order. */
  columns: string[]
  /** Absent where nothing is selected. It is empty where the filter hides all the selected keys. */
  selection: Selection | undefined
}

/** The part of what the table's `ref` holds that a mock has to have. */
export interface TableHandle {
  /** Scrolls no further than it takes to show the row, and the column if one is named. `activate` makes it the active cell. */
  scrollToCell(at: { row: number, column?: string, activate?: boolean }): void
  focus(): void
  /** As Ctrl/Cmd+F does. It needs the `find` prop. */
  openFind(): void
  /** Fits every column to its content, whatever width it was given. */
  autoSizeColumns(): void
  view?(): ShownView
}

/** What the table's `ref` holds. */
export interface HighTableHandle extends TableHandle {
  view(): ShownView
}

export type TableRef = Ref<HighTableHandle> | { current: TableHandle | null }
