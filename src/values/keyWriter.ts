import { copyShort, SHORT_BYTES } from './bytes.js'

/** Spare bytes after the last key, so that a reader may take four at a time. */
const SLACK = 4

/** A growing buffer of keys: byte strings whose plain order, the shorter first, is the order of their values. */
export class KeyWriter {
  bytes = new Uint8Array(256)
  view = new DataView(this.bytes.buffer)
  length = 0

  /** Makes room for `count` more bytes. It may replace `bytes` and `view`. */
  reserve(count: number): void {
    const needed = this.length + count + SLACK
    if (needed <= this.bytes.length) return
    const bytes = new Uint8Array(Math.max(needed, Math.ceil(this.bytes.length * 1.5)))
    bytes.set(this.bytes.subarray(0, this.length))
    this.bytes = bytes
    this.view = new DataView(bytes.buffer)
  }

  byte(value: number): void {
    this.reserve(1)
    this.bytes[this.length++] = value
  }

  uint32(value: number): void {
    this.reserve(4)
    this.view.setUint32(this.length, value)
    this.length += 4
  }

  /** Both zeros give one key, and every NaN one key above infinity. */
  double(value: number): void {
    this.reserve(8)
    const { view, length } = this
    view.setFloat64(length, value)
    if (value >= 0) {
      this.bytes[length] |= 0x80
    } else {
      view.setInt32(length, value < 0 ? ~view.getInt32(length) : -1)
      view.setInt32(length + 4, value < 0 ? ~view.getInt32(length + 4) : -1)
    }
    this.length += 8
  }

  /** `view` is of `from`. With it a short value is copied faster. */
  copy(from: Uint8Array, start: number, end: number, view?: DataView): void {
    this.reserve(end - start)
    const { bytes } = this
    if (view && end - start <= SHORT_BYTES) copyShort(view, start, end - start, this.view, this.length)
    else if (end - start > 48) bytes.set(from.subarray(start, end), this.length)
    else for (let index = start, at = this.length; index < end; index++) bytes[at++] = from[index]
    this.length += end - start
  }

  /** UTF-8, whose order is that of code points. Unlike TextEncoder, it keeps lone surrogates apart. */
  text(text: string): void {
    this.reserve(text.length * 3)
    const { bytes } = this
    let at = this.length
    for (let index = 0; index < text.length; index++) {
      let code = text.charCodeAt(index)
      if (code < 0x80) {
        bytes[at++] = code
        continue
      }
      code = text.codePointAt(index) ?? code
      const following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3
      if (following === 3) index++
      bytes[at++] = 0xff80 >> following | code >> 6 * following
      for (let shift = 6 * following - 6; shift >= 0; shift -= 6) bytes[at++] = 0x80 | code >> shift & 0x3f
    }
    this.length = at
  }

  /** Ends the key that began at `start` so that another may follow: each 0 in it becomes 0, 255, and a 0 closes it. */
  seal(start: number): void {
    let zeros = 0
    for (let at = start; at < this.length; at++) if (this.bytes[at] === 0) zeros++
    this.reserve(zeros + 1)
    const { bytes } = this
    for (let from = this.length - 1, to = from + zeros; to !== from; from--) {
      if (bytes[from] === 0) bytes[to--] = 0xff
      bytes[to--] = bytes[from]
    }
    this.length += zeros
    bytes[this.length++] = 0
  }

  /** Negative if all that is written comes before `key`, and 0 if the two are equal. */
  compare(key: Uint8Array): number {
    return compareKeys(this.bytes, key, this.length)
  }

  compareWith(other: KeyWriter): number {
    return compareKeys(this.bytes, other.bytes, this.length, other.length)
  }

  /** Replaces all that is written with what `other` has. */
  become(other: KeyWriter): void {
    this.length = 0
    this.copy(other.bytes, 0, other.length)
  }

  /** A copy of all that is written. */
  take(): Uint8Array {
    return this.bytes.slice(0, this.length)
  }
}

export function compareKeys(a: Uint8Array, b: Uint8Array, aLength = a.length, bLength = b.length): number {
  const shared = Math.min(aLength, bLength)
  for (let index = 0; index < shared; index++) if (a[index] !== b[index]) return a[index] - b[index]
  return aLength - bLength
}

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8))

/** The inverse of `KeyWriter.double`. */
export function readDouble(view: DataView, at: number): number {
  const high = view.getInt32(at)
  scratch.setInt32(0, high < 0 ? high & 0x7fffffff : ~high)
  scratch.setInt32(4, high < 0 ? view.getInt32(at + 4) : ~view.getInt32(at + 4))
  return scratch.getFloat64(0)
}
