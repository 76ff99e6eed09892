import type { ByteWriter } from 'hyparquet-writer/src/bytewriter.js'
import type { ChunkStatistics } from 'hyparquet-writer/src/types.js'
import { unconvertFloat16 } from 'hyparquet-writer/src/unconvert.js'
import type { Form, Stored } from './form.js'

/** Bounds stay in memory until the footer is written, so longer ones are left out. */
const MAX_BOUND_BYTES = 256

const encoder = /* @__PURE__ */ new TextEncoder()

type Bound = Exclude<Stored, string>

function isBelow(a: Bound, b: Bound): boolean {
  if (typeof a !== 'object' || typeof b !== 'object') return a < b
  const length = Math.min(a.length, b.length)
  for (let at = 0; at < length; at++) if (a[at] !== b[at]) return a[at] < b[at]
  return a.length < b.length
}

/** Gives a view of the bytes that it wrote after their length. */
function appendText(writer: ByteWriter, text: string): Uint8Array {
  writer.ensure(4 + 3 * text.length)
  const start = writer.index + 4
  const { written } = encoder.encodeInto(text, new Uint8Array(writer.buffer, start))
  writer.appendUint32(written)
  writer.index += written
  writer.offset += written
  return new Uint8Array(writer.buffer, start, written)
}

function appendBigEndian(writer: ByteWriter, value: bigint, length: number): void {
  for (let shift = 8 * (length - 1); shift >= 0; shift -= 8) writer.appendUint8(Number(value >> BigInt(shift) & 255n))
}

/** Writes the values of one column chunk in the PLAIN encoding, and keeps their bounds. */
export class PlainEncoder {
  private min: Bound | undefined
  private max: Bound | undefined
  private hasNaN = false

  constructor(private readonly element: Form['element']) {}

  /** What is written must not be written over, since a bound may be a view of it. A boolean takes a byte, and its page packs it. */
  append(writer: ByteWriter, value: Stored): void {
    const bound = typeof value === 'string' ? appendText(writer, value) : value
    if (typeof value !== 'string') this.appendOther(writer, value)
    if (Number.isNaN(bound)) this.hasNaN = true
    if (this.min === undefined || isBelow(bound, this.min)) this.min = bound
    if (this.max === undefined || isBelow(this.max, bound)) this.max = bound
  }

  /** A reader that is not told of NaN would skip its rows by any bounds, so there are none then. */
  bounds(): ChunkStatistics {
    const { min, max, element: { type, converted_type: converted, logical_type: logical } } = this
    const hasOrder = converted !== 'INTERVAL' && converted !== 'JSON' && logical?.type !== 'GEOMETRY'
    if (min === undefined || max === undefined || this.hasNaN || !hasOrder) return {}
    const exact = { is_min_value_exact: true, is_max_value_exact: true }
    if (typeof min === 'object' && typeof max === 'object') {
      return Math.max(min.length, max.length) > MAX_BOUND_BYTES ? {} : { ...exact, min_value: new Uint8Array(min), max_value: new Uint8Array(max) }
    }
    if (type === 'FLOAT' || type === 'DOUBLE' || logical?.type === 'FLOAT16') {
      return { min_value: min === 0 ? -0 : min, max_value: max === 0 ? 0 : max, nan_count: 0n }
    }
    // hyparquet-writer would scale a decimal that is a number.
    return converted === 'DECIMAL' ? { ...exact, min_value: BigInt(min as number), max_value: BigInt(max as number) } : { ...exact, min_value: min, max_value: max }
  }

  private appendOther(writer: ByteWriter, value: Bound): void {
    const { type, type_length: length = 0 } = this.element
    if (typeof value === 'object') {
      if (type === 'BYTE_ARRAY') writer.appendUint32(value.length)
      writer.appendBytes(value)
    } else if (typeof value === 'bigint') {
      if (type === 'INT64') writer.appendInt64(value)
      else appendBigEndian(writer, value, length)
    } else if (typeof value === 'boolean') writer.appendUint8(Number(value))
    else if (type === 'INT32') writer.appendInt32(value)
    else if (type === 'DOUBLE') writer.appendFloat64(value)
    else if (type === 'FLOAT') writer.appendFloat32(value)
    else writer.appendBytes(unconvertFloat16(value) ?? new Uint8Array())
  }
}
