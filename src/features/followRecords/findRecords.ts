// Finds records by their ids, which are those of `RowView`.
import { abortable } from '../../async/abort.js'
import { visitRows } from '../../grid/rows/visitRows.js'
import { normalized, type Ranges } from '../../grid/selection/ranges.js'
import { locateKeys, readsByRequest } from '../../jobs/locateKeys.js'
import type { Key, OrderBy, ReadableFrame } from '../../table/contract.js'
import { ownTable } from '../../table/frameOf.js'
import { recordIds } from '../../table/selectionMarks.js'
import { tableOf } from '../../table/tableOf.js'
import { recordKey } from '../../values/recordKey.js'

/** Where only a pass over a server's pages could find a record, it is looked for this many rows from where it was. */
const NEARBY_ROWS = 100
/** More than this many are not located one at a time. */
const MAX_SINGLE_LOOKUPS = 64

export interface Rows { frame: ReadableFrame, orderBy: OrderBy | undefined }
export interface Lookup extends Rows { signal: AbortSignal }

/** How a frame that a feature has made knows its rows, where that is not by its key column or its row numbers alone. */
interface Identity {
  idAt?: (row: number, orderBy: OrderBy | undefined) => Key | undefined
  find: (lookup: Lookup, ids: Key[], near: number[] | undefined) => Promise<number[]>
}

const identities = new WeakMap<ReadableFrame, Identity>()

export function identify(frame: ReadableFrame, identity: Identity): void {
  identities.set(frame, identity)
}

/** Whether a server has put these rows in their order or through their filter, and numbers them anew, with no key to tell them by. */
export function isRenumbered(frame: ReadableFrame, data: ReadableFrame, orderBy: OrderBy | undefined): boolean {
  return frame.keyColumn === undefined && ownTable(data) !== undefined && readsByRequest(data) && tableOf(frame, orderBy).root !== tableOf(data).root
}

/** The id of a row, if it is loaded. */
export function idAt({ frame, orderBy }: Rows, row: number): Key | undefined {
  const [column, own] = [frame.keyColumn, identities.get(frame)?.idAt]
  if (own) return own(row, orderBy)
  if (column === undefined) return recordIds(frame).getRowNumber({ row, orderBy })?.value
  const cell = frame.getCell({ row, column, orderBy })
  return cell && recordKey(cell.value)
}

/** What to fetch for the ids of rows. */
export function idColumns({ keyColumn }: ReadableFrame): string[] {
  return keyColumn === undefined ? [] : [keyColumn]
}

/** The frame whose `fetch` loads the ids. */
export function idFrame(frame: ReadableFrame): ReadableFrame {
  return frame.keyColumn === undefined ? recordIds(frame) : frame
}

/** Calls `visit` for each of these rows that the frame has. */
export function visitIds(lookup: Lookup, ranges: Ranges, visit: (id: Key, row: number) => void): Promise<void> {
  const { frame } = lookup
  const within = normalized(ranges.map(({ start, end }) => ({ start, end: end === Infinity ? end : Math.min(end, frame.numRows) })))
  return visitRows(idFrame(frame), { ...lookup, ranges: within, columns: idColumns(frame) }, row => {
    const id = idAt(lookup, row)
    if (id !== undefined) visit(id, row)
    return id !== undefined
  })
}

/** Whether any record can be found, wherever it lies, without a pass over a server's pages. */
export function findsAnywhere(frame: ReadableFrame): boolean {
  return !readsByRequest(frame) || frame.keyColumn === undefined && recordIds(frame).locateRows !== undefined
}

async function byPass(lookup: Lookup, ids: Key[], ranges: Ranges): Promise<number[]> {
  const rows = new Map(ids.map(id => [id, -1]))
  await visitIds(lookup, ranges, (id, row) => { if (rows.has(id)) rows.set(id, row) })
  return ids.map(id => rows.get(id) ?? -1)
}

/** `locateRows` refuses all the records if one is absent, by a `RangeError` that does not tell which. */
async function byRowNumbers(lookup: Lookup, ids: Key[]): Promise<number[]> {
  const { frame, orderBy, signal } = lookup
  try {
    return Array.from(await abortable(tableOf(recordIds(frame), orderBy).locate(ids as number[], signal), signal))
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown
  }
  if (ids.length === 1) return [-1]
  if (ids.length > MAX_SINGLE_LOOKUPS) return byPass(lookup, ids, [{ start: 0, end: Infinity }])
  return (await Promise.all(ids.map(id => byRowNumbers(lookup, [id])))).flat()
}

/** The row of each record, or -1. With `near`, a server's pages are read only around those rows, and without it all are. */
export async function findRecords(lookup: Lookup, ids: Key[], near?: number[]): Promise<number[]> {
  const { frame } = lookup
  if (ids.length === 0) return []
  const own = identities.get(frame)
  if (own) return own.find(lookup, ids, near)
  if (findsAnywhere(frame)) return frame.keyColumn === undefined ? byRowNumbers(lookup, ids) : locateKeys(frame, ids, lookup)
  if (!near) return byPass(lookup, ids, [{ start: 0, end: Infinity }])
  const around = (rows: number): Promise<number[]> => byPass(lookup, ids, near.map(row => ({ start: row - rows, end: row + rows + 1 })))
  const inPlace = await around(0)
  return inPlace.includes(-1) ? around(NEARBY_ROWS) : inPlace
}
