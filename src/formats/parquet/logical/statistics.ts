// Which statistics can be believed. A wrong one would make a filter lose rows, so any doubt drops it.
import type { ColumnBatch, NumberArray } from '../../../columns/batch.js'
import { batchValue } from '../../../columns/batchValue.js'
import { compareKeys } from '../../../values/keyWriter.js'
import { keyOf } from '../../../values/order.js'
import { isWrittenBefore, isWrittenBy } from '../format/footer.js'
import type { FileMetadata, Statistics } from '../format/structures.js'
import { numberArray, plainWidth } from '../pages/plainValues.js'
import type { Leaf } from '../schema/fields.js'
import { annotatedType } from '../schema/leafType.js'
import { leafBatch } from './leafBatch.js'

export interface SoundStatistics {
  nulls?: number
  /** Values as `getCell` gives them, both or neither. They leave out NaN. */
  min?: unknown
  max?: unknown
  /** Set for floats, unless the file is known to have none. */
  mayHaveNaN?: boolean
}

/** Types that every writer, however old, has compared as signed numbers, which is also how they sort. */
function hasSignedOrder({ element, type }: Leaf): boolean {
  return ['BOOLEAN', 'INT32', 'INT64', 'FLOAT', 'DOUBLE'].includes(element.type ?? '') && type.signed !== false
}

/** Whether the order of the stored values is that of the values shown, and the writer is not known to have got it wrong. */
function isComparable({ element, type: { kind } }: Leaf, file: FileMetadata): boolean {
  // An annotation that is not understood here may come with an order of its own.
  if ((element.logicalType ?? element.convertedType) && !annotatedType(element)) return false
  const isBytes = element.type === 'BYTE_ARRAY' || element.type === 'FIXED_LEN_BYTE_ARRAY'
  switch (kind) {
    case 'boolean': case 'integer': case 'date': case 'time': case 'string': case 'binary': case 'uuid': return true
    case 'timestamp': return element.type === 'INT64'
    // These let a NaN spoil their bounds, and need not leave it in one to show that. Polars leaves out each page that has one.
    case 'float': return !isWrittenBefore(file, 'parquet-cpp', [1, 4, 0]) && !isWrittenBefore(file, 'parquet-mr', [1, 10, 0]) && !isWrittenBy(file, 'Polars')
    // One of varying length may be cut short, which changes its magnitude. Arrow compared every byte as signed.
    case 'decimal': return !isBytes || element.type !== 'BYTE_ARRAY'
      && !isWrittenBefore(file, 'parquet-cpp', [2, 0, 0]) && !isWrittenBefore(file, 'parquet-cpp-arrow', [4, 0, 0])
    default: return false
  }
}

function storedBounds(statistics: Statistics, leaf: Leaf, file: FileMetadata): (Uint8Array | undefined)[] {
  const { min, max, signedMin, signedMax } = statistics
  const order = file.columnOrders?.at(leaf.index)
  const isKnownOrder = order ? order.typeDefined ?? (leaf.type.kind === 'float' && order.ieee754) : hasSignedOrder(leaf)
  if (min && max) return isKnownOrder ? [min, max] : []
  return hasSignedOrder(leaf) ? [signedMin, signedMax] : []
}

function nullCount({ nulls = -1, min, signedMin }: Statistics, entries: number, leaf: Leaf, file: FileMetadata): number | undefined {
  if (leaf.definition === 0) return 0
  // Polars counts all the nulls of a dictionary-encoded chunk once for each of its pages, which leaves only 0 true.
  if (nulls < 0 || nulls > entries || nulls > 0 && isWrittenBy(file, 'Polars')) return undefined
  return nulls === entries && (min ?? signedMin)?.length ? undefined : nulls
}

/** Bounds leave NaN out. DuckDB does not count NaNs, but writes no bounds at all where there is one. */
function mayHaveNaN({ nans }: Statistics, file: FileMetadata): boolean {
  return nans === undefined ? !isWrittenBy(file, 'DuckDB') || isWrittenBefore(file, 'DuckDB', [1, 5, 0]) : nans !== 0
}

/** The least bytes that lie above all that begins with `prefix`. */
function above(prefix: Uint8Array): Uint8Array | undefined {
  const bytes = prefix.slice(0, prefix.findLastIndex(byte => byte < 0xff) + 1)
  if (bytes.length === 0) return undefined
  bytes[bytes.length - 1]++
  return bytes
}

function isText({ type: { kind } }: Leaf): boolean {
  return kind === 'string' || kind === 'binary'
}

/** Gives `undefined` for bytes that are not one whole value. */
function valueOf(bytes: Uint8Array | undefined, leaf: Leaf): unknown {
  const isBoolean = leaf.element.type === 'BOOLEAN'
  if (!bytes || !isText(leaf) && bytes.length !== (isBoolean ? 1 : plainWidth(leaf))) return undefined
  const data: NumberArray | undefined = isBoolean ? new Uint8Array(1) : numberArray(leaf, 1)
  if (data) new Uint8Array(data.buffer).set(bytes)
  const vector: ColumnBatch['vector'] = data ? { layout: 'numbers', data } : { layout: 'bytes', data: bytes, offsets: Uint32Array.of(0, bytes.length) }
  return batchValue(leafBatch(leaf, 1, vector, undefined), 0)
}

/**
 * The statistics of `entries` values and nulls. Some writers cut a long maximum short and do not round it up: with
 * `raiseInexact`, any that is not marked exact is raised above whatever it may be the start of.
 */
export function soundStatistics(statistics: Statistics, entries: number, leaf: Leaf, file: FileMetadata, raiseInexact: boolean): SoundStatistics {
  const nulls = nullCount(statistics, entries, leaf, file)
  const counts = nulls === undefined ? {} : { nulls }
  if (nulls === entries || !isComparable(leaf, file)) return counts
  const [minBytes, maxBytes] = storedBounds(statistics, leaf, file)
  const min = valueOf(minBytes, leaf)
  const max = valueOf(maxBytes && raiseInexact && isText(leaf) && !statistics.isMaxExact ? above(maxBytes) : maxBytes, leaf)
  if ([min, max].some(bound => bound === undefined || Number.isNaN(bound))) return counts
  if (compareKeys(keyOf(min, leaf.type), keyOf(max, leaf.type)) > 0) return counts
  return { ...counts, min, max, ...leaf.type.kind === 'float' && mayHaveNaN(statistics, file) ? { mayHaveNaN: true } : {} }
}
