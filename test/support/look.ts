export const nextFrame = () => new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)))

/** Ways to look at the table in this parent as a reader would. */
export function look(parent) {
  const grid = parent.querySelector('[role=grid], [role=treegrid]')
  const all = selector => [...parent.querySelectorAll(selector)]
  const rowElement = row => grid.querySelector(`[role=row][aria-rowindex="${row + 2}"]`)

  /** The box in which rows show. */
  function body() {
    const { top, left } = grid.getBoundingClientRect()
    const start = left + grid.clientLeft
    return { top: rowElement(-1).getBoundingClientRect().bottom, bottom: top + grid.clientHeight, left: start, right: start + grid.clientWidth }
  }

  /** The rows of which a part shows, top to bottom. */
  function shownRows() {
    const { top, bottom } = body()
    return all('[role=row]').slice(1)
      .map(element => ({ row: Number(element.ariaRowIndex) - 2, box: element.getBoundingClientRect() }))
      .filter(({ box }) => box.bottom > top && box.top < bottom)
      .sort((a, b) => a.box.top - b.box.top)
  }

  return {
    grid,
    all,
    body,
    shownRows,
    rowElement,
    cell: (row, column) => rowElement(row)?.querySelector(`[aria-colindex="${column + 2}"]`),
    header: column => rowElement(-1).querySelector(`[aria-colindex="${column + 2}"]`),
    names: () => all('[role=columnheader]').slice(1).map(header => header.textContent),
    /** The texts of a column's drawn cells, top to bottom. */
    texts: column => shownRows().map(({ row }) => rowElement(row).querySelector(`[aria-colindex="${column + 2}"]`).textContent),
    selectedRows: () => shownRows().map(({ row }) => row).filter(row => rowElement(row).ariaSelected === 'true'),
    /** Whether all of an element lies in the box in which rows show. */
    showsWhole(element) {
      const [box, { top, bottom, left, right }] = [element.getBoundingClientRect(), body()]
      return box.top >= top - 1 && box.bottom <= bottom + 1 && box.left >= left - 1 && box.right <= right + 1
    },
    loadingCells: () => all('[role=gridcell][aria-busy=true]').length,
    /** Pixels of rows above the viewport, judging by what is on screen. */
    offset() {
      const [{ row, box }] = shownRows()
      return row * box.height + body().top - box.top
    },
    async scrollTo(fraction) {
      grid.scrollTop = fraction * (grid.scrollHeight - grid.clientHeight)
      await nextFrame()
    },
  }
}
