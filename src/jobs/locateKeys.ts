import { throwIfAborted } from '../async/abort.js'
import { batchValue } from '../columns/batchValue.js'
import { catchUp } from '../table/catchUp.js'
import { cacheBudget } from '../table/checkArguments.js'
import { checkOrderBy } from '../table/checkFrame.js'
import type { Filter, Key, OrderBy, ReadableFrame } from '../table/contract.js'
import { NOWHERE } from '../table/rowList.js'
import { readToEnd, steadily } from '../table/scanTable.js'
import type { Table } from '../table/table.js'
import { tableOf } from '../table/tableOf.js'
import { recordKey } from '../values/recordKey.js'
import { compileFilter } from './compileFilter.js'
import { resultOf } from './job.js'
import { keysJob } from './keys.js'
import { liveParts } from './live/liveParts.js'
import { LiveRows } from './live/liveRows.js'

/** More keys would make a query too long. */
const MAX_SENT_KEYS = 10_000

interface Search { column: string, keys: Key[], signal: AbortSignal | undefined }

/** Whether a pass over all rows would cost a server many requests, as `locateKeys` then does. */
export function readsByRequest(frame: ReadableFrame): boolean {
  return tableOf(frame).readsByRequest
}

function findLive(table: Table, { keys, signal }: Search): Promise<Uint32Array> | undefined {
  const live = liveParts(table, LiveRows)
  return live && catchUp(table, signal, async signal => {
    await live.among?.reach(Infinity, signal)
    const positions = Uint32Array.from(keys, key => live.records.find(key))
    await live.among?.locate(positions, live.table.numRows, signal)
    return positions
  })
}

/** The rows that have the keys, where the source finds those itself, as a database does. */
function rowsWithKeys(table: Table, { column, keys }: Search): Table | undefined {
  if (table.readsByRequest || table.root.worker || keys.length > MAX_SENT_KEYS) return undefined
  const fits = (key: Key): boolean => {
    try {
      compileFilter(table, { column, op: '=', value: key })
      return true
    } catch {
      // No row has a key that its column cannot hold.
      return false
    }
  }
  const filter: Filter = { column, op: 'in', value: keys.filter(fits) }
  return table.filtered?.(filter, cacheBudget())
}

async function rowNumbersOf(table: Table, rows: Uint32Array, signal: AbortSignal | undefined): Promise<number[]> {
  if (table.takeSize(null, false) === 0) {
    await table.keep?.([null], rows, signal)
    return Array.from(rows, row => table.peek(row, null)?.value as number)
  }
  const [numbers] = await table.take([null], rows, signal)
  return Array.from(rows, (_, index) => batchValue(numbers, index) as number)
}

/** Reads the key column in the order that it is stored in, which is far quicker, and then locates the rows by their numbers. */
async function findStored(unsorted: Table, ordered: Table, search: Search): Promise<Uint32Array> {
  const { column, keys, signal } = search
  const narrowed = rowsWithKeys(unsorted, search)
  try {
    if (narrowed) await readToEnd(narrowed, signal)
    const scanned = narrowed ?? (ordered.readsByRequest ? ordered : unsorted)
    const found = await resultOf(keysJob, scanned, { column, keys }, { signal })
    const present = found.filter(row => row !== NOWHERE)
    if (scanned === ordered || present.length === 0) return found
    const positions = await ordered.locate(await rowNumbersOf(scanned, present, signal), signal)
    let next = 0
    return found.map(row => row === NOWHERE ? row : positions[next++])
  } finally {
    narrowed?.close()
  }
}

/** The position of each key in the frame under an order, or -1 where it is absent. On a live frame and its views it costs by the keys. */
export async function locateKeys(frame: ReadableFrame, keys: readonly Key[], options: { orderBy?: OrderBy, signal?: AbortSignal } = {}): Promise<number[]> {
  const { orderBy, signal } = options
  throwIfAborted(signal)
  checkOrderBy(frame, orderBy)
  const column = frame.keyColumn
  if (column === undefined) throw new Error('This frame has no key column.')
  if (keys.length === 0 || frame.header.length === 0) return keys.map(() => -1)
  const search = { column, keys: [...new Set(keys.map(recordKey))], signal }
  const unsorted = tableOf(frame)
  const ordered = orderBy ? tableOf(frame, orderBy) : unsorted
  const found = await (findLive(ordered, search) ?? steadily(ordered, signal, () => findStored(unsorted, ordered, search)))
  const positions = new Map(search.keys.map((key, index) => [key, found[index]]))
  return keys.map(key => positions.get(recordKey(key)) ?? NOWHERE).map(row => row === NOWHERE ? -1 : row)
}
