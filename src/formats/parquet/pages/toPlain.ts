import { alpDecode } from 'hyparquet/src/alp.js'
import { viewOf } from '../../../values/bytes.js'
import { ByteReader, EndOfBytes } from '../format/byteReader.js'
import type { Encoding } from '../format/structures.js'
import { decoding, pageBytes } from '../refusals.js'
import type { Leaf } from '../schema/fields.js'
import { readHybrid } from './hybrid.js'
import { LENGTH_BYTES, plainWidth } from './plainValues.js'

// The three delta encodings. Each is laid out as PLAIN.

function copyBytes(source: Uint8Array, start: number, length: number, target: Uint8Array, targetStart: number): void {
  // For short values, making a view costs more than the loop.
  if (length > 48) target.set(source.subarray(start, start + length), targetStart)
  else for (let byte = 0; byte < length; byte++) target[targetStart + byte] = source[start + byte]
}

/** Up to 32 bits, from the lowest, starting `shift` bits into the byte at `offset`. */
function readBits(bytes: Uint8Array, offset: number, shift: number, width: number): number {
  let value = bytes[offset] >>> shift
  for (let have = 8 - shift; have < width; have += 8) value |= bytes[++offset] << have
  return (value & -1 >>> 32 - width) >>> 0
}

function halves(value: bigint): [low: number, high: number] {
  return [Number(BigInt.asUintN(32, value)), Number(BigInt.asIntN(32, value >> 32n))]
}

/**
 * DELTA_BINARY_PACKED, as one 32-bit word for each value or as two. Sums are kept in halves, since bigints are slow,
 * and wrap around as they do in writers. DuckDB gives 32-bit values deltas of more than 32 bits.
 */
function deltaIntegers(reader: ByteReader, count: number, words: 1 | 2): Int32Array {
  const blockValues = reader.varint()
  const miniblocks = reader.varint()
  const miniblockValues = blockValues / miniblocks
  const stored = reader.varint()
  if (!(miniblockValues > 0 && miniblockValues % 8 === 0)) throw new Error('its blocks have an impossible size')
  if (stored < count) throw new Error('it has too few values')
  let [low, high] = halves(reader.bigZigzag())
  const output = new Int32Array(pageBytes(count * words * 4).buffer)
  output.set([low, high].slice(0, words))
  const { bytes } = reader
  // Values past `count` are stepped over all the same, since more may follow them.
  for (let index = 1; index < stored;) {
    const [minLow, minHigh] = halves(reader.bigZigzag())
    for (const width of reader.take(miniblocks)) {
      if (index >= stored) break
      if (width > 64) throw new Error('a delta is wider than 64 bits')
      const used = Math.min(miniblockValues, count - index)
      reader.expect(Math.max(0, Math.ceil(used * width / 8)))
      for (let slot = 0, { offset } = reader, shift = 0; slot < used; slot++, shift += width, offset += shift >>> 3, shift &= 7) {
        const sum = low + minLow + (width > 0 ? readBits(bytes, offset, shift, Math.min(width, 32)) : 0)
        output[(index + slot) * words] = low = sum >>> 0
        if (words === 1) continue
        high = high + minHigh + (width > 32 ? readBits(bytes, offset + 4, shift, width - 32) : 0) + (sum - low) / 2 ** 32 | 0
        output[(index + slot) * 2 + 1] = high
      }
      index += miniblockValues
      reader.offset += miniblockValues * width / 8
    }
  }
  return output
}

/**
 * DELTA_LENGTH_BYTE_ARRAY, or with `hasPrefixes` DELTA_BYTE_ARRAY, where each value begins with a part of the one before.
 * PLAIN puts no length before a value of `fixedLength`.
 */
function deltaByteArrays(reader: ByteReader, count: number, hasPrefixes: boolean, fixedLength: number | undefined): Uint8Array {
  const prefixes = hasPrefixes ? deltaIntegers(reader, count, 1) : undefined
  const suffixes = deltaIntegers(reader, count, 1)
  const lengthBytes = fixedLength === undefined ? LENGTH_BYTES : 0
  let total = 0
  let suffixTotal = 0
  for (let index = 0, length = 0; index < count; index++) {
    const prefix = prefixes?.[index] ?? 0
    if (prefix < 0 || prefix > length || suffixes[index] < 0) throw new Error('a value has an impossible length')
    length = prefix + suffixes[index]
    if (length !== (fixedLength ?? length)) throw new Error('a value does not have the length of its type')
    total += lengthBytes + length
    suffixTotal += suffixes[index]
  }
  const source = reader.take(suffixTotal)
  const plain = pageBytes(total)
  const view = new DataView(plain.buffer)
  for (let index = 0, read = 0, start = lengthBytes, previous = 0; index < count; index++) {
    const prefix = prefixes?.[index] ?? 0
    if (lengthBytes > 0) view.setUint32(start - lengthBytes, prefix + suffixes[index], true)
    copyBytes(plain, previous, prefix, plain, start)
    copyBytes(source, read, suffixes[index], plain, start + prefix)
    read += suffixes[index]
    previous = start
    start += prefix + suffixes[index] + lengthBytes
  }
  return plain
}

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
