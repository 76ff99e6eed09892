import { expect } from 'vitest'
import { nextFrame, showTable } from '../../support/table.tsx'

export const linesAt = row => 1 + row * 7 % 5
export const textAt = (row, lines = linesAt(row)) => Array.from({ length: lines }, (_, line) => `r${row} line ${line}`).join('\n')
/** Of a row whose tallest cell has this many lines. */
export const heightOf = lines => 15 + 18 * lines

export function chatFrame(numRows, more = 0) {
  return {
    header: ['text', ...Array.from({ length: more }, (_, index) => `c${index}`)],
    numRows,
    getRowNumber: ({ row }) => ({ value: row }),
    getCell: ({ row, column }) => ({ value: column === 'text' ? textAt(row) : `r${row} ${column}` }),
  }
}

/** Shows a table whose features' code has come. Its rows are never those of a table in a panel. */
export async function showUneven(props, options) {
  const table = showTable(props, options)
  const { grid } = table
  await expect.poll(() => grid.hasAttribute('data-uneven') && grid.querySelector('[role=gridcell]') !== null).toBe(true)
  const rows = () => [...grid.querySelectorAll(':scope > .hightable-body > * > * > * > [role=row]:not(.hightable-away)')]
  const rowElement = row => rows().find(element => element.ariaRowIndex === String(row + 2))
  const shownRows = () => rows()
    .map(element => ({ row: element.ariaRowIndex - 2, box: element.getBoundingClientRect() }))
    .filter(({ box }) => box.bottom > table.body().top && box.top < table.body().bottom)
    .sort((a, b) => a.box.top - b.box.top)
  if (!options?.isLoading) await expect.poll(table.loadingCells).toBe(0)
  await nextFrame()
  return {
    ...table,
    rowElement,
    shownRows,
    cell: (row, column) => rowElement(row)?.querySelector(`:scope > [aria-colindex="${column + 2}"]`),
    topOf: row => rowElement(row).getBoundingClientRect().top - table.body().top,
    heights: () => shownRows().map(({ box }) => box.height),
    /** Whether the rows lie edge to edge, in order. */
    isTiled: () => shownRows().every(({ row, box }, at, all) => at === 0 || row === all[at - 1].row + 1 && box.top === all[at - 1].box.bottom),
  }
}
