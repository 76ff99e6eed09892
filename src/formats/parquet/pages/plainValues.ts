import type { BytesVector, NumberArray, NumberVector } from '../../../columns/batch.js'
import { borrowBytes } from '../../../columns/spareBytes.js'
import { copyShort, SHORT_BYTES, viewOf } from '../../../values/bytes.js'
import { damaged, pageBytes } from '../refusals.js'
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

type NumberArrayClass = new (buffer: ArrayBuffer, byteOffset: number, length: number) => NumberArray

function numberClass({ element, type }: Leaf): NumberArrayClass | undefined {
  switch (element.type) {
    case 'INT32': return type.signed === false ? Uint32Array : Int32Array
    case 'INT64': return type.signed === false ? BigUint64Array : BigInt64Array
    case 'FLOAT': return Float32Array
    case 'DOUBLE': return Float64Array
    default: return undefined
  }
}

export function numberArray(leaf: Leaf, length: number, allocate = pageBytes): NumberArray | undefined {
  const Numbers = numberClass(leaf)
  return Numbers && new Numbers(allocate(length * plainWidth(leaf)).buffer as ArrayBuffer, 0, length)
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

  /** The values from `start` up to `end`, with no list of their indexes. Gives nothing for the types that only `gather` reads. */
  async run(start: number, end: number, context: ReadContext): Promise<NumberVector | BytesVector | undefined> {
    const allocate = context.borrows ? borrowBytes : pageBytes
    if (this.leaf.element.type === 'BYTE_ARRAY') {
      const { bytes, starts } = await this.scan(end, context)
      return withoutLengths(bytes, starts.subarray(start, end + 1), allocate)
    }
    if (!numberClass(this.leaf)) return undefined
    const width = plainWidth(this.leaf)
    const bytes = await this.body.prefix(this.offset + end * width, context)
    const data = numberArray(this.leaf, end - start, allocate)
    // Values are little-endian, as typed arrays are on every machine that runs a browser, but they are not aligned.
    if (data) new Uint8Array(data.buffer).set(bytes.subarray(this.offset + start * width, this.offset + end * width))
    return data && { layout: 'numbers', data }
  }

  /** A vector with one slot for each index. The slot of a -1 is left empty. */
  async gather(indexes: Int32Array, context: ReadContext): Promise<NumberVector | BytesVector> {
    let end = 0
    for (let slot = 0; slot < indexes.length; slot++) if (indexes[slot] >= end) end = indexes[slot] + 1
    if (end > this.count) throw damaged('a page refers to a value that its dictionary does not have')
    const { type } = this.leaf.element

    if (type === 'BOOLEAN') {
      const bytes = await this.body.prefix(this.offset + Math.ceil(end / 8), context)
      const data = Uint8Array.from(indexes, index => index < 0 ? 0 : bytes[this.offset + (index >>> 3)] >>> (index & 7) & 1)
      return { layout: 'numbers', data }
    }

    if (type === 'BYTE_ARRAY') {
      const { bytes, starts } = await this.scan(end, context)
      return gatherBytes(bytes, indexes, index => starts[index], LENGTH_BYTES)
    }

    const data = numberArray(this.leaf, indexes.length)
    const width = plainWidth(this.leaf)
    const bytes = await this.body.prefix(this.offset + end * width, context)
    const startOf = (index: number): number => this.offset + index * width
    if (!data) return gatherBytes(bytes, indexes, startOf, 0)
    gatherFixed(viewOf(bytes.subarray(this.offset)), indexes, width, new DataView(data.buffer))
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

/** The values whose lengths stand at `starts`, end to end. The last of `starts` is where they end. */
function withoutLengths(bytes: Uint8Array, starts: Uint32Array, allocate: (length: number) => Uint8Array): BytesVector {
  const count = starts.length - 1
  const offsets = new Uint32Array(count + 1)
  const data = allocate(starts[count] - starts[0] - LENGTH_BYTES * count)
  const [source, target] = [viewOf(bytes), viewOf(data)]
  for (let slot = 0, written = 0; slot < count; slot++) {
    const start = starts[slot] + LENGTH_BYTES
    const length = starts[slot + 1] - start
    if (length > SHORT_BYTES) data.set(bytes.subarray(start, start + length), written)
    else copyShort(source, start, length, target, written)
    offsets[slot + 1] = written += length
  }
  return { layout: 'bytes', data, offsets }
}

function gatherFixed(source: DataView, indexes: Int32Array, width: number, target: DataView): void {
  for (let slot = 0; slot < indexes.length; slot++) if (indexes[slot] >= 0) copyShort(source, indexes[slot] * width, width, target, slot * width)
}

/** A value lies from its own start up to that of the next, but for `leadBytes` in front. */
function gatherBytes(bytes: Uint8Array, indexes: Int32Array, startOf: (index: number) => number, leadBytes: number): BytesVector {
  const offsets = new Uint32Array(indexes.length + 1)
  let total = 0
  for (let slot = 0; slot < indexes.length; slot++) {
    if (indexes[slot] >= 0) total += startOf(indexes[slot] + 1) - startOf(indexes[slot]) - leadBytes
    offsets[slot + 1] = total
  }
  const data = pageBytes(total)
  const [source, target] = [viewOf(bytes), viewOf(data)]
  for (let slot = 0; slot < indexes.length; slot++) {
    if (indexes[slot] < 0) continue
    const start = startOf(indexes[slot]) + leadBytes
    const length = offsets[slot + 1] - offsets[slot]
    if (length > SHORT_BYTES) data.set(bytes.subarray(start, start + length), offsets[slot])
    else copyShort(source, start, length, target, offsets[slot])
  }
  return { layout: 'bytes', data, offsets }
}
