import { nextEvent } from '../../async/nextEvent.js'
import { pause } from '../../async/pause.js'
import type { OrderBy, ReadableFrame } from '../../table/contract.js'
import { loadAndRead, MAX_FRUITLESS_LOADS, unreadableError } from '../../table/loadAndRead.js'
import type { Ranges } from '../selection/ranges.js'

const CELLS_PER_FETCH = 32_768
/** A growing frame is first asked for this many more rows, and then for as many as it has, so that a slow one shows progress. */
const FIRST_GROWTH = 256
/** Of reading between pauses. It counts from the end of a fetch, since another reader may evict the rows in any pause. */
const READ_MILLIS = 4

export interface RowVisit {
  /** In order, and none of them empty. The last may end at infinity, which is wherever the frame ends. */
  ranges: Ranges
  /** What to fetch for a row that is not readable. */
  columns: string[]
  orderBy: OrderBy | undefined
  signal: AbortSignal
}

/** Calls `read` for each row in turn, with pauses. Where it gives false, the row is fetched and read again. */
export async function visitRows(frame: ReadableFrame, { ranges, columns, orderBy, signal }: RowVisit, read: (row: number) => boolean): Promise<void> {
  const fetchRows = Math.ceil(CELLS_PER_FETCH / Math.max(columns.length, 4))
  let index = 0
  let row = ranges.at(0)?.start ?? 0

  /** Gives whether it read any row. */
  function readSome(): boolean {
    const first = row
    const deadline = performance.now() + READ_MILLIS
    while (row < frame.numRows && read(row)) {
      if (++row === ranges[index].end && ++index < ranges.length) row = ranges[index].start
      if (index === ranges.length || performance.now() > deadline) break
    }
    return row !== first
  }

  const isDone = (): boolean => index === ranges.length || ranges[index].end === Infinity && row >= frame.numRows && frame.complete !== false

  while (!isDone()) {
    await pause(signal)
    for (let fetches = 0, hasRead = readSome(); !hasRead && !isDone(); fetches++) {
      if (!frame.fetch && frame.eventTarget && frame.complete === false && row >= frame.numRows) {
        // Its rows come unasked.
        await nextEvent(frame.eventTarget, 'numrowschange', signal)
        break
      }
      if (fetches === MAX_FRUITLESS_LOADS) throw unreadableError(row, columns.find(column => !frame.getCell({ row, column, orderBy })) ?? null)
      // Ranges that lie close together share a fetch.
      let last = index
      while (last + 1 < ranges.length && ranges[last + 1].start < row + fetchRows) last++
      const reach = Math.max(frame.numRows, row + (frame.complete === false ? Math.max(row, FIRST_GROWTH) : 1))
      const want = { rowStart: row, rowEnd: Math.min(ranges[last].end, row + fetchRows, reach), columns: [...columns], orderBy, signal }
      hasRead = await loadAndRead(frame, { load: () => frame.fetch?.(want), read: readSome, alone: fetches > 0, signal })
    }
  }
}
