import type { OrderBy, ReadableFrame } from '../dataframe/contract.js'
import { abortable, unreadableError } from '../dataframe/errors.js'
import { MAX_FRUITLESS_FETCHES } from '../dataframe/fetchAndRead.js'
import { isPauseDue, pause } from '../dataframe/pause.js'
import type { Ranges } from './selection.js'

const CELLS_PER_FETCH = 32_768

export interface RowVisit {
  ranges: Ranges
  /** What to fetch for a row that is not readable. */
  columns: string[]
  orderBy: OrderBy | undefined
  signal: AbortSignal
}

/** Calls `read` for each row in turn, with pauses. Where it gives false, the row is fetched and read again. */
export async function visitRows(frame: ReadableFrame, { ranges, columns, orderBy, signal }: RowVisit, read: (row: number) => boolean): Promise<void> {
  const fetchRows = Math.ceil(CELLS_PER_FETCH / Math.max(columns.length, 4))
  for (let index = 0; index < ranges.length; index++) {
    for (let row = ranges[index].start; row < ranges[index].end; row++) {
      if (isPauseDue()) await pause(signal)
      for (let fetches = 0; !read(row); fetches++) {
        if (fetches === MAX_FRUITLESS_FETCHES) throw unreadableError(row, columns.find(column => !frame.getCell({ row, column, orderBy })) ?? null)
        // Ranges that lie close together share a fetch.
        let last = index
        while (last + 1 < ranges.length && ranges[last + 1].start < row + fetchRows) last++
        const rowEnd = Math.min(ranges[last].end, row + fetchRows)
        await abortable(Promise.resolve(frame.fetch?.({ rowStart: row, rowEnd, columns: [...columns], orderBy, signal })), signal)
      }
    }
  }
}
