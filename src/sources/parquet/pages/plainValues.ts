import type { BytesVector, NumberArray, NumberVector } from '../../../columns/batch.js'
import { damaged } from '../damage.js'
import { pageBytes } from '../limits.js'
import type { Leaf } from '../schema/fields.js'
import type { PageBody, ReadContext } from './pageBody.js'

/** Each BYTE_ARRAY value follows its length. */
export const LENGTH_BYTES = 4

export function readLength(bytes: Uint8Array, offset: number): number {
  return (bytes[offset] | bytes[offset + 1] << 8 | bytes[offset + 2] << 16 | bytes[offset + 3] << 24) >>> 0
}

/** Bytes for each value, of any type but BOOLEAN and BYTE_ARRAY. */
export function plainWidth({ element: { type, typeLength = 0 } }: Leaf): number {
  if (type === 'FIXED_LEN_BYTE_ARRAY') return typeLength
  return type === 'INT96' ? 12 : type === 'INT64' || type === 'DOUBLE' ? 8 : 4
}

export function numberArray({ element, type }: Leaf, length: number): NumberArray | undefined {
  switch (element.type) {
    case 'INT32': return type.signed === false ? new Uint32Array(length) : new Int32Array(length)
    case 'INT64': return type.signed === false ? new BigUint64Array(length) : new BigInt64Array(length)
    case 'FLOAT': return new Float32Array(length)
    case 'DOUBLE': return new Float64Array(length)
    default: return undefined
  }
}

/** PLAIN-encoded values, kept as bytes and picked out by index. */
export class PlainValues {
  /** Where each BYTE_ARRAY value's length stands. Known for the first `scanned` + 1. */
  private starts: Uint32Array | undefined
  private scanned = 0

  constructor(
    private readonly leaf: Leaf,
    private readonly body: PageBody,
    /** Of the first value, in the body. */
    private readonly offset: number,
    private readonly count: number,
  ) {}

  /** Apart from the body. */
  get heldBytes(): number {
    return this.starts?.byteLength ?? 0
  }

  /** A vector with one slot for each index. The slot of a -1 is left empty. */
  async gather(indexes: Int32Array, context: ReadContext): Promise<NumberVector | BytesVector> {
    let end = 0
    let isRun = indexes[0] >= 0
    for (let slot = 0; slot < indexes.length; slot++) {
      if (indexes[slot] >= end) end = indexes[slot] + 1
      if (indexes[slot] !== indexes[0] + slot) isRun = false
    }
    if (end > this.count) throw damaged('a page refers to a value that its dictionary does not have')
    const { type } = this.leaf.element

    if (type === 'BOOLEAN') {
      const bytes = await this.body.prefix(this.offset + Math.ceil(end / 8), context)
      const data = Uint8Array.from(indexes, index => index < 0 ? 0 : bytes[this.offset + (index >>> 3)] >>> (index & 7) & 1)
      return { layout: 'numbers', data }
    }

    if (type === 'BYTE_ARRAY') {
      const { bytes, starts } = await this.scan(end, context)
      return gatherBytes(bytes, indexes, index => starts[index] + LENGTH_BYTES, index => starts[index + 1])
    }

    const data = numberArray(this.leaf, indexes.length)
    const width = plainWidth(this.leaf)
    const bytes = await this.body.prefix(this.offset + end * width, context)
    const startOf = (index: number): number => this.offset + index * width
    if (!data) return gatherBytes(bytes, indexes, startOf, index => startOf(index + 1))
    // Values are little-endian, as typed arrays are on every machine that runs a browser, but they are not aligned.
    const target = new Uint8Array(data.buffer)
    if (isRun) target.set(bytes.subarray(startOf(indexes[0]), startOf(end)))
    else for (let slot = 0; slot < indexes.length; slot++) if (indexes[slot] >= 0) copyBytes(bytes, startOf(indexes[slot]), width, target, slot * width)
    return { layout: 'numbers', data }
  }

  /** Follows the lengths as far as value `end`. */
  private async scan(end: number, context: ReadContext): Promise<{ bytes: Uint8Array, starts: Uint32Array }> {
    if (this.offset + this.count * LENGTH_BYTES > this.body.length) throw damaged('a page is shorter than its values')
    const starts = this.starts ??= new Uint32Array(this.count + 1).fill(this.offset, 0, 1)
    let offset = starts[this.scanned]
    let bytes = await this.body.prefix(offset, context)
    while (this.scanned < end) {
      const average = (this.body.length - offset) / (this.count - this.scanned)
      const guess = Math.min(this.body.length, offset + Math.ceil(1.05 * average * (end - this.scanned)))
      const next = offset + LENGTH_BYTES + (offset + LENGTH_BYTES <= bytes.length ? readLength(bytes, offset) : 0)
      if (next > bytes.length) bytes = await this.body.prefix(Math.max(guess, next), context)
      let { scanned } = this
      while (scanned < end && offset + LENGTH_BYTES <= bytes.length) {
        const valueEnd = offset + LENGTH_BYTES + readLength(bytes, offset)
        if (valueEnd > bytes.length) break
        starts[++scanned] = offset = valueEnd
      }
      this.scanned = scanned
    }
    return { bytes, starts }
  }
}

export function copyBytes(source: Uint8Array, start: number, length: number, target: Uint8Array, targetStart: number): void {
  // For short values, making a view costs more than the loop.
  if (length > 48) target.set(source.subarray(start, start + length), targetStart)
  else for (let byte = 0; byte < length; byte++) target[targetStart + byte] = source[start + byte]
}

function gatherBytes(bytes: Uint8Array, indexes: Int32Array, startOf: (index: number) => number, endOf: (index: number) => number): BytesVector {
  const offsets = new Uint32Array(indexes.length + 1)
  let total = 0
  for (let slot = 0; slot < indexes.length; slot++) {
    if (indexes[slot] >= 0) total += endOf(indexes[slot]) - startOf(indexes[slot])
    offsets[slot + 1] = total
  }
  const data = pageBytes(total)
  for (let slot = 0; slot < indexes.length; slot++) {
    if (indexes[slot] >= 0) copyBytes(bytes, startOf(indexes[slot]), offsets[slot + 1] - offsets[slot], data, offsets[slot])
  }
  return { layout: 'bytes', data, offsets }
}
