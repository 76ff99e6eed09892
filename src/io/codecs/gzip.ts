import { Gunzip } from 'fflate'
import { StreamInto, type Codec } from './codec.js'

/** Not DecompressionStream: browsers reject a stream of several gzip members, which Parquet allows. */
export const gzip: Codec = {
  blockBytes: 0,
  decompress(input, output) {
    const into = new StreamInto(input, output)
    const stream = new Gunzip(into.write)
    for (const slice of into.slices()) stream.push(slice)
    return into.written
  },
}
