import { ZSTDDecoder } from 'zstddec/stream'
import type { Codec } from './codec.js'
import { StreamInto } from './streamInto.js'
import { zstdJs } from './zstdJs.js'

/**
 * The decoder never frees the memory of a stream that it is stuck on, and all decoders of a thread share one heap.
 * After this many, the one in JavaScript takes over.
 */
const MAX_STUCK_STREAMS = 4
let stuckStreams = 0

/** Rejects where a content security policy forbids WebAssembly. */
export async function loadZstdWasm(): Promise<Codec> {
  const decoder = new ZSTDDecoder()
  await decoder.init()
  return {
    blockBytes: 128 * 1024,
    decompress(input, output) {
      if (stuckStreams >= MAX_STUCK_STREAMS) return zstdJs.decompress(input, output)
      const into = new StreamInto(input, output)
      // A sound stream yields at most one empty chunk for each slice, frame and block header.
      // On a damaged one the decoder reports nothing, and yields them for ever.
      let emptyChunksLeft = 1000 + input.length / 8
      try {
        for (const chunk of decoder.decodeStreaming(into.slices())) {
          into.write(chunk)
          if (chunk.length > 0 || --emptyChunksLeft >= 0) continue
          stuckStreams++
          throw new Error('The zstd stream is not valid.')
        }
      } catch (error) {
        // The decoder frees its memory, then objects that the stream was not read to its end.
        if (!(error instanceof Error && error.message.startsWith('Incomplete stream'))) throw error
      }
      return into.written
    },
  }
}
