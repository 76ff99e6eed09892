import { createContext } from 'react'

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
  copied: string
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

const DEFAULT_LABELS: Labels = {
  table: 'Data table',
  rowNumber: 'Row number',
  selectAll: 'Select all rows',
  loading: 'Loading…',
  noRows: 'No rows',
  noColumns: 'No columns',
  failed: 'Failed',
  retry: 'Retry',
  sorting: 'Sorting…',
  sortAscending: 'Sort ascending',
  sortDescending: 'Sort descending',
  clearSort: 'Clear sort',
  columnMenu: column => `Options for ${column}`,
  resizeColumn: column => `Resize ${column}`,
  pinStart: 'Pin to start',
  pinEnd: 'Pin to end',
  unpin: 'Unpin',
  moveLeft: 'Move left',
  moveRight: 'Move right',
  fitColumn: 'Fit to content',
  hideColumn: 'Hide column',
  showColumn: column => `Show ${column}`,
  showAllColumns: 'Show all columns',
  resetColumns: 'Reset columns',
  copy: 'Copy',
  copying: 'Copying…',
  copied: 'Copied',
  copyReady: 'Ready to copy',
  copyTooLarge: maxCells => `Too much to copy: the limit is ${maxCells.toLocaleString('en')} cells or 64 MB. Export it instead.`,
  copyFailed: reason => `Could not copy. ${reason}`,
  find: 'Find in table',
  findNext: 'Next match',
  findPrevious: 'Previous match',
  searching: 'Searching…',
  noMatch: 'No match',
  cellName: (row, column) => `Row ${row}, ${column}`,
  valueCut: shownCharacters => `Showing the first ${shownCharacters.toLocaleString('en')} characters. Copy takes all.`,
  cancel: 'Cancel',
  close: 'Close',
}

export const LabelsContext = /* @__PURE__ */ createContext(DEFAULT_LABELS)

export function withDefaults(labels: Partial<Labels> | undefined): Labels {
  return { ...DEFAULT_LABELS, ...Object.fromEntries(Object.entries<unknown>(labels ?? {}).filter(([, label]) => label !== undefined)) }
}
