export class EndOfBytes extends Error {
  constructor() {
    super('it ends early')
  }
}

/** Reads a little-endian two's complement integer of any length. */
export function littleEndianInteger(bytes: Uint8Array): bigint {
  return BigInt.asIntN(bytes.length * 8, bytes.reduceRight((value, byte) => value << 8n | BigInt(byte), 0n))
}

/** The most that a 64-bit varint takes. */
const MAX_VARINT_BYTES = 10

/** Steps through bytes. No call reaches past their end: it throws `EndOfBytes`. */
export class ByteReader {
  constructor(readonly bytes: Uint8Array, public offset = 0) {}

  /** Checks that `length` more bytes are there. */
  expect(length: number): void {
    if (!(length >= 0 && this.offset + length <= this.bytes.length)) throw new EndOfBytes()
  }

  skip(length: number): void {
    this.expect(length)
    this.offset += length
  }

  byte(): number {
    if (this.offset >= this.bytes.length) throw new EndOfBytes()
    return this.bytes[this.offset++]
  }

  /** A view, not a copy. */
  take(length: number): Uint8Array {
    this.skip(length)
    return this.bytes.subarray(this.offset - length, this.offset)
  }

  /** Little-endian, of up to 6 bytes. */
  unsigned(length: number): number {
    let value = 0
    for (let index = 0, scale = 1; index < length; index++, scale *= 256) value += this.byte() * scale
    return value
  }

  /** Exact up to 2^53. */
  varint(): number {
    let value = 0
    for (let index = 0, scale = 1; index < MAX_VARINT_BYTES; index++, scale *= 0x80) {
      const byte = this.byte()
      value += (byte & 0x7f) * scale
      if (byte < 0x80) return value
    }
    throw new Error('a number is too long')
  }

  zigzag(): number {
    const value = this.varint()
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2
  }

  bigZigzag(): bigint {
    const start = this.offset
    this.varint()
    const value = this.bytes.subarray(start, this.offset).reduceRight((high, byte) => high << 7n | BigInt(byte & 0x7f), 0n)
    return value >> 1n ^ -(value & 1n)
  }
}
