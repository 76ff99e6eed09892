import { decompressLz4, decompressLz4Raw } from 'hyparquet-compressors/src/lz4.js'
import type { Codec } from './codec.js'
import { wholeCodec } from './wholeCodec.js'

export const lz4Hadoop: Codec = wholeCodec(decompressLz4)
export const lz4Raw: Codec = wholeCodec(decompressLz4Raw)
