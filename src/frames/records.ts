// What the frames over row objects share: finding their columns, and checking their keys.
import { shown } from '../table/checkFrame.js'
import type { Key } from '../table/contract.js'
import { recordCell } from '../table/sources/objectTable.js'
import { recordKey } from '../values/recordKey.js'

/** `taker` names what was given the rows, for the message. */
export function checkRows(rows: unknown, taker: string): asserts rows is readonly object[] {
  if (!Array.isArray(rows)) throw new TypeError(`${taker} takes an array of objects.`)
  for (let index = 0; index < rows.length; index++) {
    const row: unknown = rows[index]
    if (typeof row !== 'object' || row === null) {
      throw new TypeError(`${taker} takes an array of objects, but row ${index} is ${row === null ? 'null' : `of type ${typeof row}`}.`)
    }
  }
}

/** The `known` columns, and then the other fields of the rows in order of first appearance. Gives `known` itself if there are none. */
export function columnNames(rows: readonly object[], known: string[] = []): string[] {
  const header = [...known]
  const seen = new Set(known)
  for (const row of rows) {
    let index = 0
    for (const name in row) {
      // Rows mostly have the same keys in the same order, which spares the lookup.
      if (name === header[index++] || seen.has(name) || !Object.hasOwn(row, name)) continue
      seen.add(name)
      header.push(name)
    }
  }
  return header.length > known.length ? header : known
}

export function checkKeyColumn(key: unknown, header: readonly string[] | undefined): void {
  if (typeof key !== 'string') throw new TypeError(`key has to be the name of a column, not ${shown(key)}.`)
  if (header && !header.includes(key)) throw new RangeError(`The key ${shown(key)} is not in the header.`)
}

export function isKey(value: unknown): value is Key {
  return typeof value === 'string' || typeof value === 'bigint' || typeof value === 'number' && !Number.isNaN(value)
}

/** The key of the row at `index`, in the form that compares by `===`. */
export function keyAt(rows: readonly object[], index: number, column: string): Key {
  const value = recordCell(rows[index], column)
  if (isKey(value)) return typeof value === 'string' ? value : recordKey(value)
  throw new TypeError(`The key ${shown(column)} of row ${index} is ${shown(value)}. A key has to be a string, a number or a bigint.`)
}

export function repeatedKeyError(key: Key, column: string): Error {
  return new Error(`Two rows have ${shown(key)} as their key ${shown(column)}. A key has to be unique.`)
}

/** The index of each row by its key. Throws unless each has one of its own. */
export function indexByKey(rows: readonly object[], column: string): Map<Key, number> {
  const indexes = new Map<Key, number>()
  for (let index = 0; index < rows.length; index++) {
    const key = keyAt(rows, index, column)
    if (indexes.set(key, index).size <= index) throw repeatedKeyError(key, column)
  }
  return indexes
}
