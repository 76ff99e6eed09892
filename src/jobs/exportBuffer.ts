import type { ColumnBatch } from '../columns/batch.js'

const FIRST_BYTES = 1024
/** Up to this length a loop is quicker than a call into the browser. */
const SHORT_TEXT = 128
const encoder = /* @__PURE__ */ new TextEncoder()

/** By byte: whether it is ASCII that needs no quotes and no escape, in any of our formats. */
const IS_PLAIN = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) => Number(byte >= 32 && byte < 127 && !'",\\'.includes(String.fromCharCode(byte))))
/** All that can begin a formula lies at or below `@`, and so do the digits. */
const isPlainStart = (byte: number): boolean => byte > 64 || byte >= 48 && byte <= 57

/** Collects text as UTF-8, with no string made of a line or a chunk. */
export class ExportBuffer {
  length = 0
  private bytes = new Uint8Array(FIRST_BYTES)

  add(text: string): void {
    this.reserve(3 * text.length)
    const { bytes, length } = this
    let at = 0
    if (text.length <= SHORT_TEXT) for (let code; at < text.length && (code = text.charCodeAt(at)) < 128; at++) bytes[length + at] = code
    this.length += at === text.length ? at : encoder.encodeInto(text, bytes.subarray(length)).written
  }

  /** Copies a stored string between two `quote`s, if every format would write it unchanged. Tells whether it did. */
  addPlainSlot({ type, vector, validity }: ColumnBatch, index: number, quote: string): boolean {
    if (type.kind !== 'string' || validity?.[index] === 0 || vector.layout !== 'bytes' && vector.layout !== 'dictionary') return false
    const { data, offsets } = vector.layout === 'bytes' ? vector : vector.dictionary
    const slot = vector.layout === 'bytes' ? index : vector.indices[index]
    const start = offsets[slot]
    const end = offsets[slot + 1]
    if (start === end || !isPlainStart(data[start])) return false
    this.reserve(quote.length + end - start)
    const { bytes } = this
    const shift = this.length + quote.length - start
    for (let at = start; at < end; at++) {
      if (IS_PLAIN[data[at]] === 0) return false
      bytes[at + shift] = data[at]
    }
    this.add(quote)
    this.length += end - start
    this.add(quote)
    return true
  }

  /** Gives what was added since the last call, in a buffer of its own. */
  drain(): Uint8Array<ArrayBuffer> {
    const bytes = this.bytes.slice(0, this.length)
    this.length = 0
    return bytes
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return
    const { bytes } = this
    this.bytes = new Uint8Array(Math.max(2 * bytes.length, this.length + count))
    this.bytes.set(bytes)
  }
}
