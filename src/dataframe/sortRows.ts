import { RowSort, type Ties } from '../columns/rowSort.js'
import { SortKeys } from '../columns/sortKeys.js'
import { countUp } from '../columns/wordSort.js'
import type { Collator } from '../values/columnType.js'
import type { ReadableFrame } from './contract.js'
import { onlyResult } from './jobs.js'
import type { SortKey } from './orderKeys.js'
import { runSteps } from './pause.js'
import type { OnProgress } from './progress.js'
import { columnTypeOf, readBatches } from './readBatches.js'
import { traitsOf } from './traits.js'

/** While it runs, a sort takes 26 bytes a row besides the keys. */
const MAX_SORT_ROWS = 50_000_000
/** What one pass keeps of the keys. Rows that tie on that much get another pass over the column, for the next part. */
const KEY_BYTES = 256 * 2 ** 20
/** Enough for a timestamp. */
const MIN_KEY_BYTES = 18

export function checkSortSize(numRows: number): void {
  if (numRows <= MAX_SORT_ROWS) return
  throw new RangeError(`A sort takes at most 50,000,000 rows, and this frame has ${numRows.toLocaleString('en-US')}. Filter it first.`)
}

export interface SortControl {
  collator?: Collator
  signal?: AbortSignal
  onProgress?: OnProgress
  keyBytes?: number
}

/** The positions of the rows that a frame has now, in the order of `keys`. */
export async function sortRows(frame: ReadableFrame, keys: SortKey[], control: SortControl): Promise<Uint32Array> {
  const { collator, signal, onProgress, keyBytes = KEY_BYTES } = control
  const { numRows } = frame
  checkSortSize(numRows)
  const { delegate } = traitsOf(frame)
  // A collator cannot move to another thread.
  if (delegate && !collator) return onlyResult(delegate({ name: 'sort', takes: keys }, { signal, onProgress }))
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
      const type = columnTypeOf(frame, column)
      const sortKeys = new SortKeys({ numRows, type, descending: direction === 'descending', collator, tied: ties.tied, skip, width })
      for await (const { rowEnd, columns } of readBatches(frame, { columns: [column], rowEnd: numRows, goesFar: true, borrows: true, signal })) {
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
