import type { OrderBy, ReadableFrame, Selection } from '../dataframe/contract.js'
import { abortable } from '../dataframe/errors.js'
import { isPauseDue, pause } from '../dataframe/pause.js'
import { clipped, countRows, inverted, NO_SELECTION, type Ranges } from './selection.js'
import { visitRows } from './visitRows.js'

/** Scattered by a sort, each may become a range object of its own. */
const MAX_CARRIED_ROWS = 10_000_000
/** Rows are sorted within blocks of this many positions, so that no one sort is long. */
const BLOCK_ROWS = 65_536

interface OrderChange { from: OrderBy | undefined, to: OrderBy | undefined, signal: AbortSignal }

async function rangesOf(rows: ArrayLike<number>, numRows: number, signal: AbortSignal): Promise<Ranges> {
  const blocks = new Map<number, number[]>()
  for (let index = 0; index < rows.length; index++) {
    if (index % 4096 === 0) await pause(signal)
    const row = rows[index]
    if (!(Number.isInteger(row) && row >= 0 && row < numRows)) throw new RangeError(`The frame's locateRows gave ${row}, which is not one of its rows.`)
    const block = Math.floor(row / BLOCK_ROWS)
    if (!blocks.get(block)?.push(row)) blocks.set(block, [row])
  }
  const ranges: Ranges = []
  for (const [, block] of [...blocks].sort(([a], [b]) => a - b)) {
    if (isPauseDue()) await pause(signal)
    for (const row of new Float64Array(block).sort()) {
      const last = ranges.at(-1)
      if (last && row <= last.end) last.end = row + 1
      else ranges.push({ start: row, end: row + 1 })
    }
  }
  return ranges
}

/** The positions in one order of the records that are selected in another. Empty if the frame cannot tell. */
export async function carrySelection(frame: ReadableFrame, selection: Selection, { from, to, signal }: OrderChange): Promise<Selection> {
  async function locate(ranges: Ranges): Promise<Ranges> {
    const count = countRows(ranges)
    if (count > MAX_CARRIED_ROWS) throw new RangeError(`The selection was cleared: at most ${MAX_CARRIED_ROWS} rows, or all but that many, follow a sort.`)
    const rowNumbers = new Float64Array(count)
    let next = 0
    await visitRows(frame, { ranges, columns: [], orderBy: from, signal }, row => {
      const rowNumber = frame.getRowNumber({ row, orderBy: from })
      if (rowNumber) rowNumbers[next++] = rowNumber.value
      return rowNumber !== undefined
    })
    const rows = await abortable(Promise.resolve(frame.locateRows?.({ rowNumbers, orderBy: to, signal })), signal)
    if (rows?.length !== count) throw new Error(`The frame's locateRows has to give one row for each of the ${count} row numbers.`)
    return rangesOf(rows, frame.numRows, signal)
  }

  if (!frame.locateRows) return NO_SELECTION
  const { numRows } = frame
  const { anchor = -1 } = selection
  const selected = clipped(selection.ranges, numRows)
  const isMost = frame.complete !== false && countRows(selected) > numRows / 2
  const located = await locate(isMost ? inverted(selected, numRows) : selected)
  const ranges = isMost ? inverted(located, numRows) : located
  if (!(anchor >= 0 && anchor < numRows)) return { ranges }
  return { ranges, anchor: (await locate([{ start: anchor, end: anchor + 1 }]))[0].start }
}
