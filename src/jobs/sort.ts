import { runSteps } from '../async/pause.js'
import { RowSort, type Ties } from '../columns/rowSort.js'
import { SortKeys } from '../columns/sortKeys.js'
import { countUp } from '../columns/wordSort.js'
import { columnTypeOf } from '../table/checkArguments.js'
import type { SortKey } from '../table/orderKeys.js'
import { lookUp, spliced } from '../table/rowList.js'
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
  followsChanges: true,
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

export interface Merge {
  sorted: Uint32Array
  added: Uint32Array
  /** Whether a row has changed since it was sorted. It is no guide then, and whoever asks takes it out later. */
  hasChanged: (row: number) => boolean
}

/** From `low` up to `high`: the places in the sorted rows that a new one may yet go before. */
interface Stretch { low: number, high: number }

/** A few rows of each stretch, with their places. */
function probesOf(stretches: Iterable<Stretch>, { sorted, hasChanged }: Merge): Map<number, number> {
  const probes = new Map<number, number>()
  for (const { low, high } of stretches) {
    for (let probe = 0, place = low; probe < PROBES; probe++) {
      place = Math.max(place, low + Math.floor(probe * (high - low) / PROBES))
      while (place < high && hasChanged(sorted[place])) place++
      if (place < high) probes.set(sorted[place], place++)
    }
  }
  return probes
}

/**
 * Merges some rows into those that are sorted, by reading a few dozen of the others for each. Every round sorts them together with samples
 * of the stretch that each may lie in, so there is no second way to compare. Gives nothing if the samples turn out not to be in order.
 */
export async function mergeRows(table: Table, order: SortOrder, merge: Merge, signal: AbortSignal): Promise<Uint32Array | undefined> {
  const { sorted, added, hasChanged } = merge
  const stretches = new Map(Array.from(added, row => [row, { row, low: 0, high: sorted.length }]))
  let placed: (Stretch & { row: number })[] = []
  for (let probes; (probes = probesOf(stretches.values(), merge)).size > 0 || placed.length < added.length;) {
    const inOrder = await sortRows(table, order, { signal }, Uint32Array.from([...probes.keys(), ...added]).sort())
    let low = 0
    let unbounded = 0
    placed = []
    for (const row of inOrder) {
      const [stretch, place] = [stretches.get(row), probes.get(row)]
      if (stretch) {
        stretch.low = Math.max(stretch.low, low)
        placed.push(stretch)
      } else if (place !== undefined && !hasChanged(row)) {
        if (place < low) return undefined
        low = place + 1
        for (; unbounded < placed.length; unbounded++) placed[unbounded].high = Math.min(placed[unbounded].high, place)
      }
    }
  }
  // Only a new row that has changed between two rounds is out of line here.
  placed.sort((a, b) => a.low - b.low)
  return spliced(sorted, [], placed.map(({ row }) => row), placed.map(({ low }) => low))
}
