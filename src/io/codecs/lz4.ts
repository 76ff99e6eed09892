import { SHORT_BYTES, viewOf } from '../../values/bytes.js'
import type { Codec } from './codec.js'

/** A length field of 15 goes on in further bytes. */
const LONG = 15
const MIN_MATCH = 4
const HADOOP_LENGTH_BYTES = 4
const FRAME_MAGIC = 0x184d2204
const FRAME_FLAG = { blockChecksum: 0x10, contentSize: 0x08, contentChecksum: 0x04, dictionary: 0x01 }

/**
 * Decodes one block into `output` from `start`, and gives the offset that it reached. A block of a frame has to be whole, and may
 * copy from those before it, as pyarrow's do. Any other stands alone, and is read only until it or `output` ends.
 */
function decompressBlock(input: Uint8Array, output: Uint8Array, start: number, isOfFrame = false): number {
  const first = isOfFrame ? 0 : start
  let read = 0
  let written = start
  while (read < input.length) {
    const token = input[read++]
    let literals = token >>> 4
    if (literals === LONG) for (let byte = 255; byte === 255 && read < input.length;) literals += byte = input[read++]
    const taken = Math.min(literals, input.length - read, output.length - written)
    if (taken > SHORT_BYTES) output.set(input.subarray(read, read + taken), written)
    else for (let index = 0; index < taken; index++) output[written + index] = input[read + index]
    read += taken
    written += taken
    if (taken === literals && read === input.length) return written
    if (read + 2 > input.length || written === output.length) break

    const distance = input[read++] | input[read++] << 8
    if (distance === 0 || distance > written - first) throw new Error('An LZ4 copy points outside the data.')
    let length = token & LONG
    if (length === LONG) for (let byte = 255; byte === 255 && read < input.length;) length += byte = input[read++]
    const end = written + length + MIN_MATCH
    // Byte by byte, since a copy may overlap its own output.
    for (const stop = Math.min(end, output.length); written < stop; written++) output[written] = output[written - distance]
    if (written < end) break
  }
  if (isOfFrame) throw new Error('An LZ4 block ends early, or is longer than its buffer.')
  return written
}

/** Hadoop's frames: a decompressed length, then as many blocks as make it up, each after its own length. Throws on anything else. */
function decompressHadoop(input: Uint8Array, output: Uint8Array): number {
  const view = viewOf(input)
  let read = 0
  let written = 0
  const nextLength = (): number => view.getUint32((read += HADOOP_LENGTH_BYTES) - HADOOP_LENGTH_BYTES)
  while (written < output.length) {
    const frameEnd = written + nextLength()
    while (written < frameEnd) {
      const length = nextLength()
      if (frameEnd > output.length || read + length > input.length) throw new Error('An LZ4 frame is longer than its page.')
      written = decompressBlock(input.subarray(read, read += length), output.subarray(0, frameEnd), written)
    }
  }
  return written
}

export const lz4Raw: Codec = { blockBytes: 0, decompress: (input, output) => decompressBlock(input, output, 0) }

/** Parquet's older LZ4 is framed by Hadoop's writers and bare in others. Nothing but an attempt tells which. */
export const lz4Hadoop: Codec = {
  blockBytes: Infinity,
  decompress(input, output) {
    try {
      return decompressHadoop(input, output)
    } catch {
      return decompressBlock(input, output, 0)
    }
  },
}

/** The LZ4 frame format, which Arrow has and Parquet has not. Fills `output`, and gives the number of bytes written. */
export function decodeLz4Frames(input: Uint8Array, output: Uint8Array): number {
  const view = viewOf(input)
  let written = 0
  for (let at = 0; at < input.length;) {
    if (view.getUint32(at, true) !== FRAME_MAGIC) throw new Error('a buffer is not an LZ4 frame')
    const flags = input[at + 4]
    at += 7 + (flags & FRAME_FLAG.contentSize ? 8 : 0) + (flags & FRAME_FLAG.dictionary ? 4 : 0)
    for (let header = view.getInt32(at, true); header !== 0; header = view.getInt32(at, true)) {
      const block = input.subarray(at += 4, at += header & 0x7fffffff)
      // The top bit marks a block that is stored as it is.
      if (header < 0) output.set(block, written)
      written = header < 0 ? written + block.length : decompressBlock(block, output, written, true)
      if (flags & FRAME_FLAG.blockChecksum) at += 4
    }
    at += flags & FRAME_FLAG.contentChecksum ? 8 : 4
  }
  return written
}
