import type { FetchRange, OrderBy, RowAddress } from './contract.js'
import { throwIfAborted } from './errors.js'

/** The checks that every frame without an order of its own makes on what it is asked. */
export interface ArgumentChecks {
  row(at: RowAddress): void
  /** Gives the column's index in the header. */
  column(name: string): number
  /** Gives the indexes of the wanted columns. */
  fetch(want: FetchRange): number[]
}

function checkUnsorted(orderBy: OrderBy | undefined): void {
  if (orderBy) throw new Error('This frame is not sortable, so it takes no orderBy.')
}

export function argumentChecks(header: string[], numRows: number): ArgumentChecks {
  const indexes = new Map(header.map((name, index) => [name, index]))

  function column(name: string): number {
    const index = indexes.get(name)
    if (index === undefined) throw new RangeError(`There is no column named ${JSON.stringify(name)}.`)
    return index
  }

  return {
    column,
    row({ row, orderBy }) {
      checkUnsorted(orderBy)
      if (!Number.isInteger(row) || row < 0 || row >= numRows) {
        throw new RangeError(`There is no row ${row} in a frame of ${numRows} rows.`)
      }
    },
    fetch({ rowStart, rowEnd, columns = header, orderBy, signal }) {
      throwIfAborted(signal)
      checkUnsorted(orderBy)
      if (!Number.isInteger(rowStart) || !Number.isInteger(rowEnd) || rowStart < 0 || rowEnd < rowStart || rowEnd > numRows) {
        throw new RangeError(`Rows ${rowStart} to ${rowEnd} are not a range in a frame of ${numRows} rows.`)
      }
      return columns.map(column)
    },
  }
}
