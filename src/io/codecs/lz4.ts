import type { Codec } from './codec.js'

/** A length field of 15 goes on in further bytes. */
const LONG = 15
const MIN_MATCH = 4
const HADOOP_LENGTH_BYTES = 4

/** Decodes one block into `output` from `start`, until either ends, and gives the offset that it reached. */
function decompressBlock(input: Uint8Array, output: Uint8Array, start: number): number {
  let read = 0
  let written = start
  while (read < input.length && written < output.length) {
    const token = input[read++]
    let literals = token >>> 4
    if (literals === LONG) for (let byte = 255; byte === 255 && read < input.length;) literals += byte = input[read++]
    literals = Math.min(literals, input.length - read, output.length - written)
    for (const end = written + literals; written < end;) output[written++] = input[read++]
    if (read + 2 > input.length || written === output.length) break

    const distance = input[read++] | input[read++] << 8
    if (distance === 0 || distance > written - start) throw new Error('An LZ4 copy points outside the data.')
    let length = token & LONG
    if (length === LONG) for (let byte = 255; byte === 255 && read < input.length;) length += byte = input[read++]
    // Byte by byte, since a copy may overlap its own output.
    for (const end = Math.min(written + length + MIN_MATCH, output.length); written < end; written++) output[written] = output[written - distance]
  }
  return written
}

/** Hadoop's frames: a decompressed length, then as many blocks as make it up, each after its own length. Throws on anything else. */
function decompressFrames(input: Uint8Array, output: Uint8Array): number {
  const view = new DataView(input.buffer, input.byteOffset, input.byteLength)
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
      return decompressFrames(input, output)
    } catch {
      return decompressBlock(input, output, 0)
    }
  },
}
