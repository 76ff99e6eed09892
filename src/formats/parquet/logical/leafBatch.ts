import { parseFloat16 } from 'hyparquet/src/convert.js'
import type { ColumnBatch, Vector } from '../../../columns/batch.js'
import { slotBytes } from '../../../columns/batchValue.js'
import { viewOf } from '../../../values/bytes.js'
import { durationText, timestampText } from '../../../values/momentText.js'
import { littleEndianInteger } from '../format/byteReader.js'
import type { Leaf } from '../schema/fields.js'
import { geometryValue } from './geometry.js'

const JULIAN_DAY_OF_1970 = 2_440_588n
const MICROS_PER_DAY = 86_400_000_000n

function int96Text(bytes: Uint8Array): string {
  const view = viewOf(bytes)
  const nanos = view.getBigInt64(0, true)
  const days = BigInt(view.getInt32(8, true)) - JULIAN_DAY_OF_1970
  // Spark's 64-bit microseconds wrap around when it writes far years. Wrapping back restores them.
  const micros = BigInt.asIntN(64, days * MICROS_PER_DAY + nanos / 1000n)
  return timestampText(micros * 1000n + nanos % 1000n, 'ns', false)
}

function wideTimestampText(bytes: Uint8Array, { type: { unit = 'ns', utc = false } }: Leaf): string | Uint8Array {
  const count = littleEndianInteger(bytes)
  // Past this the count of days is no longer exact in a double, some 10^13 years from now.
  const isReadable = BigInt.asIntN({ s: 69, ms: 79, us: 89, ns: 96 }[unit], count) === count
  return isReadable ? timestampText(count, unit, utc) : bytes.slice()
}

function storedIntervalText(bytes: Uint8Array): string {
  const view = viewOf(bytes)
  return durationText(view.getUint32(0, true), view.getUint32(4, true), BigInt(view.getUint32(8, true)) * 1_000_000n)
}

/** Makes a batch of physical values, converting the layouts that only Parquet has. */
export function leafBatch(leaf: Leaf, length: number, vector: Vector, validity: Uint8Array | undefined): ColumnBatch {
  const batch = { length, type: leaf.type, vector, validity }
  if (vector.layout !== 'bytes' && vector.layout !== 'dictionary') return batch
  const converted = <T>(convert: (bytes: Uint8Array, leaf: Leaf) => T): (T | null)[] =>
    Array.from({ length }, (_, slot) => validity?.[slot] === 0 ? null : convert(slotBytes(vector, slot), leaf))
  const finished = (convert: (bytes: Uint8Array, leaf: Leaf) => unknown): ColumnBatch => ({ ...batch, vector: { layout: 'values', data: converted(convert) } })

  switch (leaf.type.kind) {
    case 'timestamp': return finished(leaf.element.type === 'INT96' ? int96Text : wideTimestampText)
    case 'interval': return finished(storedIntervalText)
    case 'geometry': return finished(geometryValue)
    case 'float': return { ...batch, vector: { layout: 'numbers', data: Float32Array.from(converted(parseFloat16), Number) } }
    default: return batch
  }
}
