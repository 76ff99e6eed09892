import { Decompress } from 'fzstd'
import type { Codec } from './codec.js'
import { StreamInto } from './streamInto.js'

export const zstdJs: Codec = {
  blockBytes: 128 * 1024,
  decompress(input, output) {
    const into = new StreamInto(input, output)
    const stream = new Decompress(into.write)
    for (const slice of into.slices()) stream.push(slice)
    return into.written
  },
}
