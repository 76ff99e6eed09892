/** Fetches a range, and gives its rows as arrays in the order of `columns`. */
export async function readRows(frame, { rowStart = 0, rowEnd = frame.numRows, columns = frame.header, orderBy } = {}) {
  await frame.fetch({ rowStart, rowEnd, columns, orderBy })
  return Array.from({ length: rowEnd - rowStart }, (_, index) => columns.map(column => frame.getCell({ row: rowStart + index, column, orderBy }).value))
}

export async function readColumn(frame, column, range = {}) {
  return (await readRows(frame, { ...range, columns: [column] })).map(([value]) => value)
}
