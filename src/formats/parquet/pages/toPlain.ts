import { alpDecode } from 'hyparquet/src/alp.js'
import { viewOf } from '../../../values/bytes.js'
import { decoding } from '../damage.js'
import { ByteReader, EndOfBytes } from '../format/byteReader.js'
import type { Encoding } from '../format/structures.js'
import { pageBytes } from '../limits.js'
import type { Leaf } from '../schema/fields.js'
import { deltaByteArrays, deltaIntegers } from './delta.js'
import { readHybrid } from './hybrid.js'
import { LENGTH_BYTES, plainWidth } from './plainValues.js'

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength)
}

function runsToBits(reader: ByteReader, count: number): Uint8Array {
  const values = new Uint8Array(count)
  if (!readHybrid(reader.take(reader.unsigned(LENGTH_BYTES)), 1, 0, values)) throw new EndOfBytes()
  const bits = new Uint8Array(Math.ceil(count / 8))
  for (let index = 0; index < count; index++) if (values[index]) bits[index >>> 3] |= 1 << (index & 7)
  return bits
}

/** Stream `n` holds byte `n` of every value. */
function joinStreams(bytes: Uint8Array, count: number, width: number): Uint8Array {
  // Only its length tells where each stream starts, so any other length would shuffle the bytes.
  if (bytes.length !== count * width) throw new Error('its length is not that of its values')
  const plain = pageBytes(bytes.length)
  for (let byte = 0, read = 0; byte < width; byte++) {
    for (let written = byte; written < plain.length; written += width) plain[written] = bytes[read++]
  }
  return plain
}

function decoderOf(encoding: Encoding, bytes: Uint8Array, count: number, leaf: Leaf): (() => Uint8Array) | undefined {
  const { type } = leaf.element
  const reader = new ByteReader(bytes)
  if (type === 'BOOLEAN') return encoding === 'RLE' ? () => runsToBits(reader, count) : undefined
  const width = type === 'BYTE_ARRAY' ? undefined : plainWidth(leaf)
  if (encoding === 'BYTE_STREAM_SPLIT' && width !== undefined) return () => joinStreams(bytes, count, width)
  if (encoding === 'DELTA_BINARY_PACKED' && (type === 'INT32' || type === 'INT64')) return () => bytesOf(deltaIntegers(reader, count, type === 'INT32' ? 1 : 2))
  if ((encoding === 'DELTA_BYTE_ARRAY' || encoding === 'DELTA_LENGTH_BYTE_ARRAY') && type?.endsWith('BYTE_ARRAY')) {
    return () => deltaByteArrays(reader, count, encoding === 'DELTA_BYTE_ARRAY', width)
  }
  if (encoding === 'ALP' && (type === 'FLOAT' || type === 'DOUBLE')) {
    return () => bytesOf(alpDecode({ view: viewOf(bytes), offset: 0 }, count, type) as Float32Array | Float64Array)
  }
  return undefined
}

/** Decodes the `count` values of a page in any other encoding, one at least, and lays them out as PLAIN. */
export function toPlain(bytes: Uint8Array, encoding: Encoding, count: number, leaf: Leaf): Uint8Array {
  const decode = decoderOf(encoding, bytes, count, leaf)
  if (!decode) throw new Error(`The encoding ${encoding} is not supported for ${leaf.element.type} values.`)
  return decoding(`a page in the ${encoding} encoding`, decode)
}
