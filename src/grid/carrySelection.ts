import type { OrderBy, ReadableFrame, Selection } from '../dataframe/contract.js'
import { abortable } from '../dataframe/errors.js'
import { isPauseDue, pause } from '../dataframe/pause.js'
import type { HeldSelection } from './heldSelection.js'
import { clipped, countRows } from './rangeSize.js'
import { NO_SELECTION, type Ranges } from './selection.js'
import { visitRows } from './visitRows.js'

/** Scattered by a sort, each may become a range object of its own. */
const MAX_CARRIED_ROWS = 10_000_000
/** Rows are sorted within blocks of this many positions, so that no one sort is long. */
const BLOCK_ROWS = 16_384

/** A selection by its records, which no order changes. */
export interface SelectedRecords {
  rowNumbers: Float64Array
  /** Present if `rowNumbers` are those that are not selected, among this many. */
  outOf: number | undefined
  /** One row number, or none. */
  anchor: Float64Array
}

export function inverted(ranges: Ranges, numRows: number): Ranges {
  const gaps: Ranges = []
  let row = 0
  for (const { start, end } of [...clipped(ranges, numRows), { start: numRows, end: numRows }]) {
    if (start > row) gaps.push({ start: row, end: start })
    row = end
  }
  return gaps
}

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

export async function recordsOf(frame: ReadableFrame, selection: Selection, orderBy: OrderBy | undefined, signal: AbortSignal): Promise<SelectedRecords> {
  async function rowNumbersOf(ranges: Ranges): Promise<Float64Array> {
    const count = countRows(ranges)
    if (count > MAX_CARRIED_ROWS) throw new RangeError(`The selection was cleared: at most ${MAX_CARRIED_ROWS} rows, or all but that many, follow a sort.`)
    const rowNumbers = new Float64Array(count)
    let next = 0
    await visitRows(frame, { ranges, columns: [], orderBy, signal }, row => {
      const rowNumber = frame.getRowNumber({ row, orderBy })
      if (rowNumber) rowNumbers[next++] = rowNumber.value
      return rowNumber !== undefined
    })
    return rowNumbers
  }

  const { numRows } = frame
  const { anchor = -1 } = selection
  const selected = clipped(selection.ranges, numRows)
  const isMost = frame.complete !== false && countRows(selected) > numRows / 2
  return {
    rowNumbers: await rowNumbersOf(isMost ? inverted(selected, numRows) : selected),
    outOf: isMost ? numRows : undefined,
    anchor: await rowNumbersOf(anchor >= 0 && anchor < numRows ? [{ start: anchor, end: anchor + 1 }] : []),
  }
}

/** Where these records are in an order. The frame has to have `locateRows`. */
export async function selectionOf(frame: ReadableFrame, records: SelectedRecords, orderBy: OrderBy | undefined, signal: AbortSignal): Promise<Selection> {
  async function locate(rowNumbers: Float64Array): Promise<Ranges> {
    if (rowNumbers.length === 0) return []
    const rows = await abortable(Promise.resolve(frame.locateRows?.({ rowNumbers, orderBy, signal })), signal)
    if (rows?.length !== rowNumbers.length) throw new Error(`The frame's locateRows has to give one row for each of the ${rowNumbers.length} row numbers.`)
    return rangesOf(rows, frame.numRows, signal)
  }

  const located = await locate(records.rowNumbers)
  if (records.outOf !== undefined && records.outOf !== frame.numRows) throw new Error('The selection was cleared: the number of rows changed during a sort.')
  const ranges = records.outOf === undefined ? located : inverted(located, records.outOf)
  const anchor = (await locate(records.anchor)).at(0)?.start
  return anchor === undefined ? { ranges } : { ranges, anchor }
}

/** The records of a frame's selections, where they have been looked up. */
export type KnownRecords = WeakMap<Selection, SelectedRecords>

type Carried = Pick<HeldSelection, 'selection' | 'orderBy' | 'isStale'>

/** The same records in another order, or none where that cannot be told. */
export async function carry(frame: ReadableFrame, known: KnownRecords, held: Carried, to: OrderBy | undefined, signal: AbortSignal): Promise<Selection> {
  if (!frame.locateRows) return NO_SELECTION
  const records = known.get(held.selection) ?? (held.isStale ? undefined : await recordsOf(frame, held.selection, held.orderBy, signal))
  if (!records) return NO_SELECTION
  const selection = await selectionOf(frame, records, to, signal)
  known.set(selection, records)
  return selection
}
