// Comparing and hashing single values by the keys that the kernels use, so that the two cannot disagree.
import { textOrBytes } from '../../values/bytes.js'
import type { ColumnType } from '../../values/columnType.js'
import { KeyWriter, readDouble } from '../../values/keyWriter.js'
import { RANK, writeKey } from '../../values/order.js'
import { isSpelled } from './types.js'

const first = /* @__PURE__ */ new KeyWriter()
const second = /* @__PURE__ */ new KeyWriter()
/** A rank and a double. */
const DOUBLE_KEY_BYTES = 9

function written(writer: KeyWriter, value: unknown, type: ColumnType | undefined): KeyWriter {
  writer.length = 0
  writeKey(writer, value, type)
  return writer
}

/** -1, 0 or 1 in the one order. Values of different sorts, such as a number and a text, give -2 or 2. */
export function compareValues(a: unknown, aType: ColumnType | undefined, b: unknown, bType: ColumnType | undefined): number {
  if (typeof a === 'number' && typeof b === 'number' && (a < b || a > b)) return a < b ? -1 : 1
  const sign = Math.sign(written(first, a, aType).compareWith(written(second, b, bType)))
  return first.bytes[0] === second.bytes[0] ? sign : 2 * sign
}

/** Equal as keys of a Map for values that are equal in the one order, and only for those. */
export type HashKey = string | number

export function hashKey(given: unknown, type: ColumnType | undefined): HashKey {
  if (typeof given === 'number') return given
  const value = given instanceof Uint8Array ? textOrBytes(given) : given
  if (typeof value === 'string' && type?.kind !== 'integer' && type?.kind !== 'float' && !isSpelled(type)) return `s${value}`
  const { bytes, length, view } = written(first, value, type)
  if (bytes[0] === RANK.number && length === DOUBLE_KEY_BYTES) return readDouble(view, 1)
  let key = ''
  for (let at = 0; at < length; at += 1024) key += String.fromCharCode(...bytes.subarray(at, Math.min(at + 1024, length)))
  return key
}

/** The key of one row of several columns of values. */
export function rowKey(columns: unknown[][], types: (ColumnType | undefined)[], row: number): HashKey {
  if (columns.length === 1) return hashKey(columns[0][row], types[0])
  return columns.map((values, index) => {
    const key = hashKey(values[row], types[index])
    return typeof key === 'number' ? key : `${key.length}:${key}`
  }).join()
}
