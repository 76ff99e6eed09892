// What differs between the records of a live table and the rows that are to replace them.
import type { Key } from '../../table/contract.js'
import { NOWHERE } from '../../table/rowList.js'
import { recordCell } from '../../table/sources/objectTable.js'
import { sameValue } from '../../values/sameValue.js'
import { keyAt, repeatedKeyError } from '../records.js'
import type { RecordStore } from './recordStore.js'

/** Adds to `changed` the columns in which two records differ, and gives whether there are any. */
export function noteDifferences(before: object, after: object, columns: readonly string[], changed: Set<string>): boolean {
  let differs = false
  for (const column of columns) {
    const was = (before as Record<string, unknown>)[column]
    const is = (after as Record<string, unknown>)[column]
    if (Object.is(was, is) || sameValue(recordCell(before, column), recordCell(after, column))) continue
    changed.add(column)
    differs = true
  }
  return differs
}

/** Whether two records have the very same fields and values. It is far quicker than `noteDifferences`, and may say no to equal ones. */
function isCopy(before: object, after: object): boolean {
  let fields = 0
  for (const name in after) {
    const value = (after as Record<string, unknown>)[name]
    if (value === undefined || !Object.is(value, (before as Record<string, unknown>)[name])) return false
    fields++
  }
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- it counts them with no array
  for (const _ in before) fields--
  return fields === 0
}

export interface Match {
  /** For each row, the position that its key has in the store, or `NOWHERE`. */
  origins: Uint32Array
  /** By position in the store, 1 where a row has that key. */
  isMatched: Uint8Array
  /** The indexes of the rows that are new or may differ. */
  suspects: number[]
}

/** Throws for a key that is bad or repeated. */
export function matchRows(store: RecordStore, rows: readonly object[], keyColumn: string): Match {
  const suspects: number[] = []
  const origins = new Uint32Array(rows.length)
  const isMatched = new Uint8Array(store.length)
  const newKeys = new Set<Key>()
  for (let index = 0, next = 0; index < rows.length; index++) {
    // Nearly every row follows the one that it followed before, which spares the lookup.
    const expected = next < store.length ? store.at(next) : undefined
    const isSame = expected === rows[index] || expected !== undefined && isCopy(expected, rows[index])
    if (!isSame) suspects.push(index)
    const follows = isSame || expected !== undefined && recordCell(expected, keyColumn) === recordCell(rows[index], keyColumn)
    const origin = origins[index] = follows ? next : store.find(keyAt(rows, index, keyColumn))
    const isRepeat = origin === NOWHERE ? newKeys.size === newKeys.add(keyAt(rows, index, keyColumn)).size : isMatched[origin]++ > 0
    if (isRepeat) throw repeatedKeyError(keyAt(rows, index, keyColumn), keyColumn)
    if (origin !== NOWHERE) next = origin + 1
  }
  return { origins, isMatched, suspects }
}

/** By index, 1 for the most rows that can keep their order: a longest ascending run of the origins. The others count as having moved. */
function stayingRows(origins: Uint32Array): Uint8Array {
  /** For each length, the index that ends the run of that length with the least origin. */
  const ends = new Uint32Array(origins.length)
  const before = new Uint32Array(origins.length)
  let longest = 0
  for (let index = 0; index < origins.length; index++) {
    const origin = origins[index]
    if (origin === NOWHERE) continue
    let low = longest > 0 && origins[ends[longest - 1]] > origin ? 0 : longest
    for (let high = longest; low < high;) {
      const middle = low + high >>> 1
      if (origins[ends[middle]] < origin) low = middle + 1
      else high = middle
    }
    before[index] = low > 0 ? ends[low - 1] : NOWHERE
    ends[low] = index
    if (low === longest) longest++
  }
  const stays = new Uint8Array(origins.length)
  for (let index = longest > 0 ? ends[longest - 1] : NOWHERE; index !== NOWHERE; index = before[index]) stays[index] = 1
  return stays
}

/** The positions that lose their rows, and those that get new ones. A row that has moved is among both. */
export function movesOf(origins: Uint32Array, oldLength: number): { removed: Uint32Array, inserted: Uint32Array } {
  const stays = ascends(origins) ? undefined : stayingRows(origins)
  const removed: number[] = []
  const inserted: number[] = []
  let next = 0
  for (let row = 0; row < origins.length; row++) {
    if (origins[row] === NOWHERE || stays?.[row] === 0) {
      inserted.push(row)
      continue
    }
    while (next < origins[row]) removed.push(next++)
    next++
  }
  while (next < oldLength) removed.push(next++)
  return { removed: Uint32Array.from(removed), inserted: Uint32Array.from(inserted) }
}

function ascends(origins: Uint32Array): boolean {
  for (let row = 0, last = 0; row < origins.length; row++) {
    if (origins[row] === NOWHERE) continue
    if (origins[row] < last) return false
    last = origins[row]
  }
  return true
}
