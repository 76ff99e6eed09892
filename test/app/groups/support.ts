/** A frame of a user's own, whose cells are finished values. */
export function frameOfValues(header, rows, columnTypes) {
  return {
    header,
    numRows: rows.length,
    columnTypes,
    getRowNumber: ({ row }) => ({ value: row }),
    getCell: ({ row, column }) => ({ value: rows[row][header.indexOf(column)] }),
  }
}

/** `expected` if a double differs from it only by rounding, and otherwise the double. */
export function closeTo(value, expected) {
  return typeof value === 'number' && typeof expected === 'number' && Math.abs(value - expected) <= 1e-12 * Math.max(1, Math.abs(expected)) ? expected : value
}

/** All rows of a frame whose length may have changed. */
export async function currentRows(frame) {
  await frame.fetch({ rowStart: 0, rowEnd: frame.complete === undefined ? frame.numRows : 2 ** 30 })
  return Array.from({ length: frame.numRows }, (_, row) => frame.header.map(column => frame.getCell({ row, column }).value))
}
