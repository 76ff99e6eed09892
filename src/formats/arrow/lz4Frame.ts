const MAGIC = 0x184d2204
const FLAG = { blockChecksum: 0x10, contentSize: 0x08, contentChecksum: 0x04, dictionary: 0x01 }
const MIN_MATCH = 4

/** A block may copy from those before it, as pyarrow's do, so all of them are written into one `output`. Gives the new end. */
function decodeBlock(block: Uint8Array, output: Uint8Array, written: number): number {
  let at = 0
  function lengthFrom(nibble: number): number {
    for (let more = nibble === 15; more; more = block[at++] === 255) nibble += block[at]
    return nibble
  }
  for (;;) {
    const token = block[at++]
    const literals = lengthFrom(token >> 4)
    if (!(at + literals <= block.length)) throw new Error('an LZ4 block ends early')
    output.set(block.subarray(at, at += literals), written)
    written += literals
    if (at === block.length) return written
    const distance = block[at++] | block[at++] << 8
    const end = written + lengthFrom(token & 15) + MIN_MATCH
    if (distance === 0 || distance > written || !(end <= output.length)) throw new Error('an LZ4 block copies from outside its buffer')
    for (; written < end; written++) output[written] = output[written - distance]
  }
}

/** The LZ4 frame format, which is not the LZ4 of Parquet. Fills `output`, and gives the number of bytes written. */
export function decodeLz4Frames(input: Uint8Array, output: Uint8Array): number {
  const view = new DataView(input.buffer, input.byteOffset, input.length)
  let written = 0
  for (let at = 0; at < input.length;) {
    if (view.getUint32(at, true) !== MAGIC) throw new Error('a buffer is not an LZ4 frame')
    const flags = input[at + 4]
    at += 7 + (flags & FLAG.contentSize ? 8 : 0) + (flags & FLAG.dictionary ? 4 : 0)
    for (let header = view.getInt32(at, true); header !== 0; header = view.getInt32(at, true)) {
      const block = input.subarray(at += 4, at += header & 0x7fffffff)
      // The top bit marks a block that is stored as it is.
      if (header < 0) output.set(block, written)
      written = header < 0 ? written + block.length : decodeBlock(block, output, written)
      if (flags & FLAG.blockChecksum) at += 4
    }
    at += flags & FLAG.contentChecksum ? 8 : 4
  }
  return written
}
