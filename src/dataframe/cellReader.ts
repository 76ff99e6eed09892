import { valueBatch, valueBytes, type ColumnBatch } from '../columns/batch.js'
import type { OrderBy, ReadableFrame, ResolvedValue } from './contract.js'
import { unreadableError } from './errors.js'
import { fetchAndRead, MAX_FRUITLESS_FETCHES } from './fetchAndRead.js'
import { isPauseDue } from './pause.js'

/** Consecutive rows of some columns. Each column's batches cover the rows exactly. */
export interface BatchSlice {
  rowStart: number
  rowEnd: number
  columns: ColumnBatch[][]
}

/** The first fetch is short, since a search may end there and nothing is known yet of the size of a row. */
const FIRST_FETCH_ROWS = 256
const MAX_FETCH_ROWS = 8192
/** What one fetch should come to. A frame has to keep all of it readable, whatever its budget. */
const FETCH_BYTES = 32 * 2 ** 20
const CELLS_PER_CLOCK_CHECK = 256

/** A cell of any frame, or for the column `null` the row number. */
export function readCell(frame: ReadableFrame, row: number, column: string | null, orderBy: OrderBy | undefined): ResolvedValue<unknown> | undefined {
  const cell: unknown = column === null ? frame.getRowNumber({ row, orderBy }) : frame.getCell({ row, column, orderBy })
  if (cell === undefined || cell === null) return undefined
  if (typeof cell === 'object' && 'value' in cell) return cell
  throw new TypeError(`A frame's ${column === null ? 'getRowNumber' : 'getCell'} has to give { value } or undefined, not a bare ${typeof cell}.`)
}

/** The adapter that gets batches from any frame, through `fetch` and `getCell` alone. It reads forwards. */
export class CellReader {
  private fetchRows: number
  private fetchedEnd = 0

  constructor(private readonly frame: ReadableFrame, private readonly columns: readonly string[], private readonly orderBy: OrderBy | undefined) {
    this.fetchRows = this.rowsWithinBudget(FIRST_FETCH_ROWS, columns.length * 256)
  }

  /** Reads from `rowStart` towards `rowEnd`: at least one row, and no more than fit in this task. */
  async read(rowStart: number, rowEnd: number, signal: AbortSignal | undefined): Promise<BatchSlice> {
    const { frame, orderBy } = this
    let slice = rowStart < this.fetchedEnd ? this.readLoaded(rowStart, Math.min(rowEnd, this.fetchedEnd)) : undefined
    for (let fetches = 0; typeof slice !== 'object'; fetches++) {
      if (slice !== undefined) {
        if (fetches === MAX_FRUITLESS_FETCHES) throw unreadableError(rowStart, slice)
        // Evicted. What is fetched again should be little enough to be read before that happens again.
        this.fetchRows = Math.ceil(this.fetchRows / 16)
      }
      const fetchEnd = Math.min(rowEnd, rowStart + this.fetchRows)
      slice = await fetchAndRead(frame, { rowStart, rowEnd: fetchEnd, columns: [...this.columns], orderBy, signal }, fetches > 0, () => {
        if (frame.numRows < fetchEnd) throw new Error(`The frame shrank to ${frame.numRows} rows while it was being read.`)
        this.fetchedEnd = fetchEnd
        this.fetchRows = Math.min(this.fetchRows * 4, MAX_FETCH_ROWS)
        return this.readLoaded(rowStart, fetchEnd)
      })
    }
    return slice
  }

  /** Gives the name of the missing column if not even one row is readable. */
  private readLoaded(rowStart: number, rowEnd: number): BatchSlice | string {
    const { frame, columns, orderBy } = this
    const values = columns.map((): unknown[] => [])
    const rowsPerCheck = Math.ceil(CELLS_PER_CLOCK_CHECK / Math.max(columns.length, 1))
    let sampledBytes = 0
    let sampledRows = 0
    let row = rowStart
    rows: while (row < rowEnd) {
      for (let index = 0; index < columns.length; index++) {
        const cell = readCell(frame, row, columns[index], orderBy)
        if (!cell && row === rowStart) return columns[index]
        if (!cell) break rows
        values[index].push(cell.value)
      }
      if ((row++ - rowStart) % rowsPerCheck !== 0) continue
      sampledRows++
      for (const column of values) sampledBytes += valueBytes(column.at(-1))
      if (sampledRows > 1 && isPauseDue()) break
    }
    this.fetchRows = this.rowsWithinBudget(this.fetchRows, sampledBytes / sampledRows)
    // A row that was only partly readable has left values behind.
    for (const column of values) column.length = row - rowStart
    return { rowStart, rowEnd: row, columns: values.map(column => [valueBatch(column)]) }
  }

  private rowsWithinBudget(rows: number, rowBytes: number): number {
    return Math.min(rows, Math.ceil(FETCH_BYTES / rowBytes))
  }
}
