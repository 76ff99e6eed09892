import { decompressBrotli } from 'hyparquet-compressors/src/brotli.js'
import type { Codec } from './codec.js'
import { wholeCodec } from './wholeCodec.js'

export const brotli: Codec = wholeCodec(decompressBrotli)
