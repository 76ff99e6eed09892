import { runSteps } from '../async/pause.js'
import { RowSort, type Ties } from '../columns/rowSort.js'
import { SortKeys } from '../columns/sortKeys.js'
import { countUp } from '../columns/wordSort.js'
import { columnTypeOf } from '../table/checkArguments.js'
import type { SortKey } from '../table/orderKeys.js'
import { lookUp } from '../table/rowList.js'
import { scanTable } from '../table/scanTable.js'
import type { JobControl, Table } from '../table/table.js'
import { View } from '../table/view.js'
import type { Collator } from '../values/columnType.js'
import { resultOf, type Job } from './job.js'

/** While it runs, a sort takes 26 bytes a row besides the keys. */
export const MAX_SORT_ROWS = 50_000_000
/** What one pass keeps of the keys. Rows that tie on that much get another pass over the column, for the next part. */
const KEY_BYTES = 256 * 2 ** 20
/** Enough for a timestamp. */
const MIN_KEY_BYTES = 18
/** Rows of a stretch that one round of a merge compares with. */
const PROBES = 8

export function checkSortSize(numRows: number): void {
  if (numRows <= MAX_SORT_ROWS) return
  throw new RangeError(`A sort takes at most 50,000,000 rows, and this frame has ${numRows.toLocaleString('en-US')}. Filter it first.`)
}

export interface SortOrder { keys: SortKey[], collator?: Collator, keyBytes?: number }

async function sortHere(table: Table, plan: SortOrder & { numRows: number }, { signal, onProgress }: JobControl): Promise<Uint32Array> {
  const { keys, collator, numRows, keyBytes = KEY_BYTES } = plan
  let done = 0
  function report(share: number): void {
    done = Math.max(done, Math.floor(share * numRows))
    onProgress?.({ task: 'sort', done, total: numRows })
  }
  report(0)
  const sort = new RowSort(await runSteps(countUp(numRows), signal))
  let ties: Partial<Ties> & { count: number } = { count: numRows }
  for (const [index, { column, direction }] of keys.entries()) {
    for (let skip = 0; ties.count > 1 && (skip === 0 || ties.cut);) {
      const width = Math.max(MIN_KEY_BYTES, Math.floor(keyBytes / ties.count))
      const type = columnTypeOf(table, column)
      const sortKeys = new SortKeys({ numRows, type, descending: direction === 'descending', collator, tied: ties.tied, skip, width })
      for await (const { rowEnd, columns } of scanTable(table, { columns: [column], rowEnd: numRows, goesFar: true, borrows: true, signal })) {
        for (const batch of columns[0]) await runSteps(sortKeys.add(batch), signal)
        // Reading is most of the work, though not all of it.
        report((index + 0.8 * rowEnd / numRows) / keys.length)
      }
      await runSteps(sortKeys.finish(), signal)
      await runSteps(sort.refine(sortKeys), signal)
      ties = index === keys.length - 1 && !sortKeys.isCut ? { count: 0 } : await runSteps(sort.ties(sortKeys), signal)
      skip += width
    }
  }
  report(1)
  return sort.rows
}

export const sortJob: Job<SortOrder & { numRows: number }, Uint32Array> = {
  name: 'sort',
  async* run(table, plan, control) {
    yield await sortHere(table, plan, control)
  },
  buffers: rows => [rows.buffer as ArrayBuffer],
}

/** The positions of the rows that a table has now, or of these ascending ones, in an order. Ties keep theirs. */
export async function sortRows(table: Table, order: SortOrder, control: JobControl, rows?: Uint32Array): Promise<Uint32Array> {
  const plan = { ...order, numRows: rows?.length ?? table.numRows }
  checkSortSize(plan.numRows)
  const view = rows ? new View(table, { rows }) : table
  // A collator cannot move to another thread.
  const sorted = await (order.collator ? sortHere(view, plan, control) : resultOf(sortJob, view, plan, control))
  return rows ? lookUp(rows, sorted, control.signal) : sorted
}

export interface Placing {
  /** The new rows in order, and for each the place in the sorted ones that it goes before. */
  rows: number[]
  places: number[]
  /** The sorted rows that they were compared with, and whether those turned out to be in order. */
  probed: number[]
  isSound: boolean
}

/**
 * Finds where some rows belong among those that are sorted, from a few dozen of the others for each. Every round sorts them together
 * with samples of the stretch that each may lie in, so there is no second way to compare.
 */
export async function placeRows(table: Table, order: SortOrder, sorted: Uint32Array, added: Uint32Array, signal: AbortSignal): Promise<Placing> {
  const stretches = new Map(Array.from(added, row => [row, { low: 0, high: sorted.length }]))
  const placing: Placing = { rows: [], places: [], probed: [], isSound: true }
  for (let isOpen = added.length > 0; isOpen;) {
    const probes = new Map<number, number>()
    for (const { low, high } of stretches.values()) {
      for (let probe = 0; probe < PROBES && low < high; probe++) {
        const place = low + Math.floor((probe + 0.5) * (high - low) / PROBES)
        probes.set(sorted[place], place)
      }
    }
    const inOrder = await sortRows(table, order, { signal }, Uint32Array.from([...probes.keys(), ...added]).sort())
    let [low, high] = [0, sorted.length]
    placing.rows = []
    for (const row of inOrder) {
      const [place, stretch] = [probes.get(row), stretches.get(row)]
      if (place !== undefined && place < low) placing.isSound = false
      if (place !== undefined) low = place + 1
      if (stretch) stretch.low = Math.max(stretch.low, low)
      placing[stretch ? 'rows' : 'probed'].push(row)
    }
    for (const row of inOrder.reverse()) {
      const stretch = stretches.get(row)
      high = probes.get(row) ?? high
      if (stretch) stretch.high = Math.min(stretch.high, high)
    }
    isOpen = placing.isSound && [...stretches.values()].some(({ low, high }) => low < high)
  }
  placing.places = placing.rows.map(row => stretches.get(row)?.low ?? 0)
  return placing
}
