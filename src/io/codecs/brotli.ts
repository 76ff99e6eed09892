import { decompressBrotli } from 'hyparquet-compressors/src/brotli.js'
import type { Codec } from './codec.js'

export const brotli: Codec = {
  blockBytes: Infinity,
  decompress(input, output) {
    output.set(decompressBrotli(input, output.length))
    return output.length
  },
}
