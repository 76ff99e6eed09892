/** Every row of a frame, with its `rowNumber`. */
export async function read(frame, orderBy) {
  await frame.finish?.()
  await frame.fetch({ rowStart: 0, rowEnd: frame.numRows, orderBy })
  return Array.from({ length: frame.numRows }, (_, row) => ({
    ...Object.fromEntries(frame.header.map(column => [column, frame.getCell({ row, column, orderBy }).value])),
    rowNumber: frame.getRowNumber({ row, orderBy }).value,
  }))
}

/** Stable, with nulls last. */
export function sortedBy(rows, orderBy) {
  function compare(a, b, key) {
    if (!key) return 0
    const [x, y] = [a[key.column], b[key.column]]
    if (x === y) return compare(a, b, key.thenBy)
    return x === null ? 1 : y === null ? -1 : (x < y ? -1 : 1) * (key.direction === 'descending' ? -1 : 1)
  }
  return [...rows].sort((a, b) => compare(a, b, orderBy))
}
