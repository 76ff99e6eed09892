import { abortable } from '../../async/abort.js'
import { isPauseDue, pause } from '../../async/pause.js'
import { visitRows } from '../../grid/rows/visitRows.js'
import { isSelected, type Ranges } from '../../grid/selection/ranges.js'
import { countRows, inverted } from '../../grid/selection/rangeSums.js'
import type { SelectedRecords, SelectionView } from '../../grid/selection/rowSelection.js'
import type { OrderBy, ReadableFrame, Selection } from '../../table/contract.js'
import { grown, rangesUpTo } from '../../table/openSelection.js'
import { openFrom, withOpenEnd } from '../../table/selectionMarks.js'
import type { NumberedIds } from '../followRecords/numberedKeys.js'
import { anchorRanges } from './selectedRecords.js'

/** Scattered by a sort, each may become a range object of its own. */
const MAX_CARRIED_ROWS = 10_000_000
/** A selection of more than this, and of most rows, is known by the rows that it leaves out. */
const MAX_LISTED_ROWS = 100_000
/** Records that are located one at a time, to learn which have left. For more, the frame's rows are read through. */
const MAX_SINGLE_LOOKUPS = 64
/** Rows are sorted within blocks of this many positions, so that no one sort is long. */
const BLOCK_ROWS = 16_384

export interface Lookup {
  /** The frame that `recordIds` gives. */
  ids: ReadableFrame
  orderBy: OrderBy | undefined
  signal: AbortSignal
  /** Called each time that the frame has told where records are. */
  onAnswer?: () => void
}

/** The positions of records, and the ids of those that the frame still has. */
interface Located { rows: Ranges, found: Ranges }

function checkCount(count: number): void {
  if (count > MAX_CARRIED_ROWS) throw new RangeError(`The selection was cleared: at most ${MAX_CARRIED_ROWS} rows, or all but that many, follow a sort or an update.`)
}

export async function rangesOf(rows: ArrayLike<number>, signal: AbortSignal, numRows = Infinity): Promise<Ranges> {
  const blocks = new Map<number, number[]>()
  for (let index = 0; index < rows.length; index++) {
    if (index % 4096 === 0) await pause(signal)
    const row = rows[index]
    if (!(Number.isInteger(row) && row >= 0 && row < numRows)) throw new Error(`The frame gave ${row}, which is not one of its rows.`)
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

function visitIds({ ids, orderBy, signal }: Lookup, ranges: Ranges, visit: (id: number, row: number) => void): Promise<void> {
  return visitRows(ids, { ranges, columns: [], orderBy, signal }, row => {
    const id = ids.getRowNumber({ row, orderBy })
    if (id) visit(id.value, row)
    return id !== undefined
  })
}

export async function recordsOf(lookup: Lookup, selection: Selection): Promise<SelectedRecords> {
  async function idsOf(ranges: Ranges): Promise<Ranges> {
    checkCount(countRows(ranges))
    const found: number[] = []
    await visitIds(lookup, ranges, id => found.push(id))
    return rangesOf(found, lookup.signal)
  }

  const { numRows, complete } = lookup.ids
  const selected = rangesUpTo(selection, numRows)
  const isMost = complete !== false && countRows(selected) > Math.max(numRows / 2, MAX_LISTED_ROWS)
  const outOf = openFrom(selection) === undefined ? isMost ? numRows : undefined : Infinity
  const ranges = await idsOf(outOf === undefined ? selected : inverted(selected, numRows))
  return { ranges, anchor: (await idsOf(anchorRanges(selection, numRows))).at(0)?.start, outOf }
}

async function locateAll({ ids, orderBy, signal, onAnswer }: Lookup, wanted: Ranges): Promise<Located> {
  const rowNumbers = new Float64Array(countRows(wanted))
  let next = 0
  for (const { start, end } of wanted) for (let id = start; id < end; id++) rowNumbers[next++] = id
  const all = await (ids as Partial<NumberedIds>).findRows?.({ rowNumbers, orderBy, signal }).finally(onAnswer)
  if (all) return { rows: await rangesOf(all.filter(row => row >= 0), signal), found: await rangesOf(rowNumbers.filter((_, at) => all[at] >= 0), signal) }
  const rows = next === 0 ? [] : await abortable(Promise.resolve(ids.locateRows?.({ rowNumbers, orderBy, signal })), signal).finally(onAnswer)
  if (rows?.length !== next) throw new Error(`The frame's locateRows has to give one row for each of the ${next} row numbers.`)
  return { rows: await rangesOf(rows, signal, ids.numRows), found: wanted }
}

/** `locateRows` refuses all the records if one has left, by a `RangeError` that does not tell which. */
async function locate(lookup: Lookup, wanted: Ranges, mayHaveLeft: boolean): Promise<Located> {
  const count = countRows(wanted)
  checkCount(count)
  try {
    return await locateAll(lookup, wanted)
  } catch (thrown) {
    if (!mayHaveLeft || !(thrown instanceof RangeError)) throw thrown
  }
  const [rows, found]: number[][] = [[], []]
  function note(id: number, row: number): void {
    rows.push(row)
    found.push(id)
  }
  if (count > MAX_SINGLE_LOOKUPS) {
    await visitIds(lookup, [{ start: 0, end: Infinity }], (id, row) => {
      checkCount(row)
      if (isSelected({ ranges: wanted }, id)) note(id, row)
    })
    lookup.onAnswer?.()
  } else if (count > 1) {
    for (const { start, end } of wanted) {
      for (let id = start; id < end; id++) {
        const row = await rowOf(lookup, id, true)
        if (row !== undefined) note(id, row)
      }
    }
  }
  return { rows: await rangesOf(rows, lookup.signal), found: await rangesOf(found, lookup.signal) }
}

export async function rowOf(lookup: Lookup, id: number | undefined, mayHaveLeft: boolean): Promise<number | undefined> {
  return id === undefined ? undefined : (await locate(lookup, [{ start: id, end: id + 1 }], mayHaveLeft)).rows.at(0)?.start
}

/** Where these records are now, and which of them are left. */
export async function selectionOf(lookup: Lookup, records: SelectedRecords, mayHaveLeft: boolean): Promise<[Selection, SelectedRecords | undefined]> {
  const { ids } = lookup
  const { outOf } = records
  const anchor = await rowOf(lookup, records.anchor, mayHaveLeft)
  const { rows, found } = await locate(lookup, records.ranges, mayHaveLeft)
  const withAnchor = (ranges: Ranges): Selection => anchor === undefined ? { ranges } : { ranges, anchor }
  const left = { ranges: found, anchor: anchor === undefined ? undefined : records.anchor, outOf }
  if (outOf === undefined) return [withAnchor(rows), left]
  if (outOf < Infinity && records.ranges.length > 0) {
    await visitIds(lookup, [{ start: ids.numRows, end: Infinity }], () => undefined)
    if (outOf !== ids.numRows) throw new Error('The selection was cleared: the number of rows changed, and it was too large to follow that.')
  }
  const selection = grown(withOpenEnd(withAnchor(inverted(rows, ids.numRows)), ids.numRows), ids)
  return [selection, outOf === (openFrom(selection) === undefined ? ids.numRows : Infinity) ? left : undefined]
}

/** The records of a selection that is about to be carried. After an `update` only those that were noted before it will do. */
export async function recordsToCarry({ placed, isStale }: SelectionView, lookup: Lookup): Promise<SelectedRecords | undefined> {
  const { records, selection, orderBy, isAll } = placed
  if (!lookup.ids.locateRows) return undefined
  if (!isStale) return records && countRows(records.ranges) <= MAX_LISTED_ROWS ? records : recordsOf({ ...lookup, orderBy }, selection)
  if (records ?? isAll) return records ?? { ranges: [], outOf: Infinity }
  throw new Error('The selection was cleared: the rows changed before it was known which records it had.')
}
