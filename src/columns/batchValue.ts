import { textOrBytes, uuidText } from '../values/bytes.js'
import type { ColumnType } from '../values/columnType.js'
import { bigEndianInteger, decimalText } from '../values/decimal.js'
import { dateText, timestampText, timeText } from '../values/momentText.js'
import { parseJson } from '../values/parseJson.js'
import type { BytesVector, ColumnBatch, DictionaryVector } from './batch.js'

/** Makes the JavaScript value of one row. Nothing is made for the rows that nobody asks for. */
export function batchValue({ type, vector, validity }: ColumnBatch, index: number): unknown {
  if (validity?.[index] === 0) return null
  if (vector.layout === 'values') return vector.data[index]
  if (vector.layout === 'numbers') return fromNumber(vector.data[index], type)
  return fromBytes(slotBytes(vector, index), type)
}

/** A view of one slot, not a copy. */
export function slotBytes(vector: BytesVector | DictionaryVector, index: number): Uint8Array {
  if (vector.layout === 'dictionary') return slotBytes(vector.dictionary, vector.indices[index])
  return vector.data.subarray(vector.offsets[index], vector.offsets[index + 1])
}

function fromNumber(stored: number | bigint, type: ColumnType): unknown {
  switch (type.kind) {
    case 'boolean': return stored !== 0
    case 'decimal': return decimalText(stored, type.scale ?? 0)
    case 'date': return dateText(Number(stored))
    case 'time': return timeText(BigInt(stored), type.unit ?? 'ms')
    case 'timestamp': return timestampText(BigInt(stored), type.unit ?? 'ms', type.utc ?? false)
    default: return stored
  }
}

function fromBytes(stored: Uint8Array, type: ColumnType): unknown {
  switch (type.kind) {
    case 'string': return textOrBytes(stored)
    case 'decimal': return decimalText(bigEndianInteger(stored), type.scale ?? 0)
    case 'uuid': return uuidText(stored)
    case 'json': return jsonOrText(textOrBytes(stored))
    default: return stored.slice()
  }
}

/** Writers do not check what they label as JSON. What does not parse is shown as it is. */
function jsonOrText(text: string | Uint8Array): unknown {
  try {
    return typeof text === 'string' ? parseJson(text) : text
  } catch {
    return text
  }
}
