import { ZSTDDecoder } from 'zstddec/stream'
import type { Codec } from './codec.js'

/** The reference decoder's own functions. Sizes come back signed, and an error is a negative one. */
interface Library {
  memory: WebAssembly.Memory
  malloc(bytes: number): number
  free(address: number): void
  ZSTD_createDCtx(): number
  ZSTD_freeDCtx(context: number): number
  ZSTD_decompressStream(context: number, output: number, input: number): number
}

const BLOCK_BYTES = 128 * 1024
/** ZSTD_inBuffer and ZSTD_outBuffer are each an address, a size and a position. */
const BUFFER_WORDS = 3

let library: Library | undefined

/**
 * zstddec's own methods allocate for each block and take an error for progress, so we only have it load the library.
 * It hands that to this hook, unbound, once for each thread. Its version is pinned for that.
 */
const loader = Object.assign(new ZSTDDecoder(), {
  _init(loaded: WebAssembly.WebAssemblyInstantiatedSource): void {
    library = loaded.instance.exports as unknown as Library
    new ZSTDDecoder()._init(loaded)
  },
})

function codecOf(zstd: Library): Codec {
  return {
    blockBytes: BLOCK_BYTES,
    decompress(input, output) {
      const buffers = zstd.malloc(2 * BLOCK_BYTES + 8 * BUFFER_WORDS)
      const inputAt = buffers + 8 * BUFFER_WORDS
      const outputAt = inputAt + BLOCK_BYTES
      const context = zstd.ZSTD_createDCtx()
      // The memory may grow in any call, which empties every view of it.
      const words = (): Uint32Array => new Uint32Array(zstd.memory.buffer, buffers, 2 * BUFFER_WORDS)
      let read = 0
      let written = 0
      try {
        if (buffers === 0 || context === 0) throw new Error('The zstd decoder is out of memory.')
        for (let held = 0, used = 0; written < output.length;) {
          if (used === held) {
            const part = input.subarray(read, read += BLOCK_BYTES)
            new Uint8Array(zstd.memory.buffer).set(part, inputAt)
            held = part.length
            used = 0
          }
          words().set([inputAt, held, used, outputAt, Math.min(BLOCK_BYTES, output.length - written), 0])
          if (zstd.ZSTD_decompressStream(context, buffers + 4 * BUFFER_WORDS, buffers) < 0) throw new Error('The zstd stream is not valid.')
          const [, , nowUsed, , , made] = words()
          if (made === 0 && nowUsed === used) break
          output.set(new Uint8Array(zstd.memory.buffer, outputAt, made), written)
          written += made
          used = nowUsed
        }
      } finally {
        zstd.ZSTD_freeDCtx(context)
        zstd.free(buffers)
      }
      return written
    },
  }
}

/** Rejects where a content security policy forbids WebAssembly, or other code on this thread has loaded zstddec first. */
export async function loadZstdWasm(): Promise<Codec> {
  await loader.init()
  if (!library) throw new Error('The zstd library was loaded by other code.')
  return codecOf(library)
}
