import { parseFloat16 } from 'hyparquet/src/convert.js'
import { wkbToGeojson } from 'hyparquet/src/wkb.js'
import type { ColumnBatch, Vector } from '../../columns/batch.js'
import { slotBytes } from '../../columns/batchValue.js'
import { intervalText, timestampText } from '../../values/temporal.js'
import type { Leaf } from './fields.js'

const JULIAN_DAY_OF_1970 = 2_440_588n
const MICROS_PER_DAY = 86_400_000_000n

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
}

function int96Text(bytes: Uint8Array): string {
  const view = viewOf(bytes)
  const nanos = view.getBigInt64(0, true)
  const days = BigInt(view.getInt32(8, true)) - JULIAN_DAY_OF_1970
  // Spark's 64-bit microseconds wrap around when it writes far years. Wrapping back restores them.
  const micros = BigInt.asIntN(64, days * MICROS_PER_DAY + nanos / 1000n)
  return timestampText(micros * 1000n + nanos % 1000n, 'ns', false)
}

function storedIntervalText(bytes: Uint8Array): string {
  const view = viewOf(bytes)
  return intervalText(view.getUint32(0, true), view.getUint32(4, true), view.getUint32(8, true))
}

/** What is not well-known binary stays bytes. */
function geometry(bytes: Uint8Array): unknown {
  try {
    return wkbToGeojson({ view: viewOf(bytes), offset: 0 })
  } catch {
    return bytes.slice()
  }
}

/** Makes a batch of physical values, converting the layouts that only Parquet has. */
export function leafBatch({ element, type }: Leaf, length: number, vector: Vector, validity: Uint8Array | undefined): ColumnBatch {
  const batch = { length, type, vector, validity }
  if (vector.layout !== 'bytes' && vector.layout !== 'dictionary') return batch
  const converted = <T>(convert: (bytes: Uint8Array) => T): (T | null)[] =>
    Array.from({ length }, (_, slot) => validity?.[slot] === 0 ? null : convert(slotBytes(vector, slot)))

  switch (type.kind) {
    case 'timestamp': return { ...batch, vector: { layout: 'values', data: converted(int96Text) } }
    case 'interval': return { ...batch, vector: { layout: 'values', data: converted(storedIntervalText) } }
    case 'geometry': return { ...batch, vector: { layout: 'values', data: converted(geometry) } }
    case 'float': return { ...batch, vector: { layout: 'numbers', data: Float32Array.from(converted(parseFloat16), Number) } }
    case 'binary': {
      // Older writers store text with no annotation.
      const mayBeText = element.type === 'BYTE_ARRAY' && element.logical_type?.type !== 'BSON' && element.converted_type !== 'BSON'
      return mayBeText ? { ...batch, type: { kind: 'string' } } : batch
    }
    default: return batch
  }
}
