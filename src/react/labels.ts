import { createContext } from 'react'
import type { EditingLabels } from './editingLabels.js'
import type { FilterLabels } from './filterLabels.js'
import type { GroupLabels } from './groupLabels.js'
import type { DetailLabels, PictureLabels } from './rowLabels.js'

/** Every built-in text. `row` is the number in the row's header. */
export interface Labels {
  table: string
  rowNumber: string
  selectAll: string
  loading: string
  noRows: string
  noColumns: string
  failed: string
  retry: string
  sorting: string
  sortAscending: string
  sortDescending: string
  clearSort: string
  columnMenu: (column: string) => string
  resizeColumn: (column: string) => string
  pinStart: string
  pinEnd: string
  unpin: string
  moveLeft: string
  moveRight: string
  fitColumn: string
  hideColumn: string
  showColumn: (column: string) => string
  showAllColumns: string
  resetColumns: string
  copy: string
  copying: string
  /** How far a copy is. */
  rowCount?: (rows: number) => string
  copied: string
  /** In place of `copied`, where the formula guard changed cells. */
  copiedEscaped?: (cells: number) => string
  copyReady: string
  copyTooLarge: (maxCells: number) => string
  copyFailed: (reason: string) => string
  find: string
  findNext: string
  findPrevious: string
  searching: string
  noMatch: string
  cellName: (row: number, column: string) => string
  valueCut: (shownCharacters: number) => string
  cancel: string
  close: string
}

/** The column menu's items that add a column to the order. */
export interface TieBreakerLabels { thenSortAscending: string, thenSortDescending: string }

/** With the texts of filters, editing, groups and the rest. */
export interface HighTableLabels extends Labels, TieBreakerLabels, FilterLabels, EditingLabels, GroupLabels, DetailLabels, PictureLabels {}

/** The texts of code that loads on demand have their defaults there. */
const DEFAULT_LABELS = {
  table: 'Data table',
  rowNumber: 'Row number',
  selectAll: 'Select all rows',
  loading: 'Loading…',
  noRows: 'No rows',
  noColumns: 'No columns',
  failed: 'Failed',
  retry: 'Retry',
  columnMenu: column => `Options for ${column}`,
  resizeColumn: column => `Resize ${column}`,
  showAllColumns: 'Show all columns',
} satisfies Partial<Labels>

export type CoreLabels = Pick<Labels, keyof typeof DEFAULT_LABELS>

export const LabelsContext = /* @__PURE__ */ createContext<CoreLabels>(DEFAULT_LABELS)

export function withDefaults(labels: Partial<Labels> | undefined): CoreLabels {
  return { ...DEFAULT_LABELS, ...Object.fromEntries(Object.entries<unknown>(labels ?? {}).filter(([, label]) => label !== undefined)) }
}
