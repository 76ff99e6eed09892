export const orderOf = id => ({ id, status: id % 3 === 0 ? 'sent' : 'open', qty: id % 7 + 1, price: id * 10 })
export const ordersOf = count => Array.from({ length: count }, (_, id) => orderOf(id))

/** The text of the focused cell's row in a column. */
export const activeText = (table, column = 0) => table.all('[role=gridcell][tabindex="0"]')[0].parentElement.querySelector(`[aria-colindex="${column + 2}"]`).textContent

export const tickedIds = table => table.selectedRows().map(row => Number(table.cell(row, 0).textContent))
export const rowHeader = (table, row) => table.cell(row, -1)
export const isDimmed = table => table.all('.hightable-outdated').length > 0

export async function exported({ frame, ...scope }, exportDataFrame) {
  return (await new Response(exportDataFrame(frame, { ...scope, format: 'csv' })).text()).trim().split(/\r?\n/)
}
