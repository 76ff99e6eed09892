import type { ColumnDecoder, DataPageHeader, Encoding } from 'hyparquet/src/types.js'
import { readDataPage } from 'hyparquet/src/datapage.js'
import { decoding } from './damage.js'
import type { Leaf } from './fields.js'
import { LENGTH_BYTES } from './plainValues.js'

function lowHalves(values: BigInt64Array): Uint8Array {
  const halves = new Int32Array(values.buffer, values.byteOffset, values.length * 2)
  const low = new Int32Array(values.length)
  for (let index = 0; index < low.length; index++) low[index] = halves[index * 2]
  return new Uint8Array(low.buffer)
}

/** Has hyparquet decode the values of a page in any other encoding, and lays them out as PLAIN. */
export function toPlain(bytes: Uint8Array, encoding: Encoding, count: number, { element }: Leaf): Uint8Array {
  if (count === 0) return new Uint8Array()
  // DuckDB writes the deltas of unsigned 32-bit integers with more bits than hyparquet reads for that type.
  const isWidened = element.type === 'INT32' && encoding === 'DELTA_BINARY_PACKED'
  // With an empty schema path hyparquet expects no levels, which are already read.
  const decoder = { type: isWidened ? 'INT64' : element.type, element, schemaPath: [] } as unknown as ColumnDecoder
  const { dataPage } = decoding(`a page in the ${encoding} encoding`, () => readDataPage(bytes, { num_values: count, encoding } as DataPageHeader, decoder))
  if (isWidened) return lowHalves(dataPage as BigInt64Array)
  if (ArrayBuffer.isView(dataPage)) return new Uint8Array(dataPage.buffer, dataPage.byteOffset, dataPage.byteLength)

  if (element.type === 'BOOLEAN') {
    const bits = new Uint8Array(Math.ceil(count / 8))
    for (let index = 0; index < count; index++) if (dataPage[index]) bits[index >>> 3] |= 1 << (index & 7)
    return bits
  }

  const values = dataPage as Uint8Array[]
  const lengthBytes = element.type === 'BYTE_ARRAY' ? LENGTH_BYTES : 0
  const plain = new Uint8Array(values.reduce((length, value) => length + lengthBytes + value.length, 0))
  const view = new DataView(plain.buffer)
  let offset = 0
  for (const value of values) {
    if (lengthBytes) view.setUint32(offset, value.length, true)
    plain.set(value, offset + lengthBytes)
    offset += lengthBytes + value.length
  }
  return plain
}
