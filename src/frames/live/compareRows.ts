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

/** For each row, the position that its key has in the store, or `NOWHERE`. And by position, whether a row has that key. Throws for a bad key. */
export function matchRows(store: RecordStore, rows: readonly object[], keyColumn: string): { origins: Uint32Array, isMatched: Uint8Array } {
  const origins = new Uint32Array(rows.length)
  const isMatched = new Uint8Array(store.length)
  const newKeys = new Set<Key>()
  for (let index = 0, next = 0; index < rows.length; index++) {
    // Nearly every row follows the one that it followed before, which spares the lookup.
    const expected = next < store.length ? store.at(next) : undefined
    const follows = expected === rows[index] || expected !== undefined && recordCell(expected, keyColumn) === recordCell(rows[index], keyColumn)
    const origin = origins[index] = follows ? next : store.find(keyAt(rows, index, keyColumn))
    const isRepeat = origin === NOWHERE ? newKeys.size === newKeys.add(keyAt(rows, index, keyColumn)).size : isMatched[origin]++ > 0
    if (isRepeat) throw repeatedKeyError(keyAt(rows, index, keyColumn), keyColumn)
    if (origin !== NOWHERE) next = origin + 1
  }
  return { origins, isMatched }
}

/** By index, 1 for the most rows that can keep their order: a longest ascending run of the origins. The others count as having moved. */
export function stayingRows(origins: Uint32Array): Uint8Array {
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
