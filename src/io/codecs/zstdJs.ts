import { Decompress, ZstdErrorCode } from 'fzstd'
import { StreamInto, type Codec } from './codec.js'

/** The decoder waits for this much input, the longest header, unless it is told that no more will come. */
const HEADER_BYTES = 18
/** As in the reference decoder. This one allocates whatever window a header asks for. */
const MAX_WINDOW_BYTES = 2 ** 27

/** Of the first frame. A frame of one segment has no window but its content. */
function windowBytes(input: Uint8Array): number {
  const [flags = 0, descriptor = 0] = input.subarray(4, 6)
  if ((flags & 0x20) === 0) return 2 ** (10 + (descriptor >>> 3))
  const start = 5 + [0, 1, 2, 4][flags & 3]
  return input.subarray(start, start + (1 << (flags >>> 6))).reduceRight((size, byte) => size * 256 + byte, 0)
}

export const zstdJs: Codec = {
  blockBytes: 128 * 1024,
  decompress(input, output) {
    if (windowBytes(input) > MAX_WINDOW_BYTES) throw new Error('The zstd stream asks for a window of over 128 MiB.')
    const into = new StreamInto(input, output)
    const stream = new Decompress(into.write)
    try {
      for (const slice of into.slices()) stream.push(slice, input.length < HEADER_BYTES)
    } catch (error) {
      // The input may be just the start of a stream.
      if ((error as { code?: number }).code !== ZstdErrorCode.UnexpectedEOF) throw error
    }
    return into.written
  },
}
