import type { ShownTable } from '../react/feature.js'
import type { CoreLabels, Labels } from '../react/labels.js'

const ON_DEMAND_LABELS: Omit<Required<Labels>, keyof CoreLabels> = {
  sorting: 'Sorting…',
  sortAscending: 'Sort ascending',
  sortDescending: 'Sort descending',
  clearSort: 'Clear sort',
  pinStart: 'Pin to start',
  pinEnd: 'Pin to end',
  unpin: 'Unpin',
  moveLeft: 'Move left',
  moveRight: 'Move right',
  fitColumn: 'Fit to content',
  hideColumn: 'Hide column',
  showColumn: column => `Show ${column}`,
  resetColumns: 'Reset columns',
  copy: 'Copy',
  copying: 'Copying…',
  rowCount: rows => rows === 1 ? '1 row' : `${rows.toLocaleString('en')} rows`,
  copied: 'Copied',
  copiedEscaped: cells => cells === 1
    ? 'Copied. 1 cell got a \' in front, so that a spreadsheet will not run it.'
    : `Copied. ${cells.toLocaleString('en')} cells got a ' in front, so that a spreadsheet will not run them.`,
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

export function allLabels({ labels }: ShownTable): Required<Labels> {
  return { ...ON_DEMAND_LABELS, ...labels }
}
