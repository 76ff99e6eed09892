import { useContext } from 'react'
import { LabelsContext, type CoreLabels, type Labels } from '../labels.js'

const EXTRA_LABELS: Omit<Labels, keyof CoreLabels> = {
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
  copied: 'Copied',
  copyReady: 'Ready to copy',
  copyTooLarge: maxCells => `Too much to copy: the limit is ${maxCells.toLocaleString('en')} cells or 64 MB. Export it instead.`,
  copyFailed: reason => `Could not copy. ${reason}`,
  findNext: 'Next match',
  findPrevious: 'Previous match',
  searching: 'Searching…',
  noMatch: 'No match',
  cellName: (row, column) => `Row ${row}, ${column}`,
  valueCut: shownCharacters => `Showing the first ${shownCharacters.toLocaleString('en')} characters. Copy takes all.`,
  cancel: 'Cancel',
  close: 'Close',
}

export function useAllLabels(): Labels {
  return { ...EXTRA_LABELS, ...useContext(LabelsContext) }
}
