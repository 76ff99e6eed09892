import { CompressionType, getCompressionCodec, setCompressionCodec, tableFromIPC, type Codec, type Field } from '@uwdata/flechette'
import type { ByteSource } from '../../io/byteSource.js'
import { loadCodec, type LoadCodecModule } from '../../io/codecs/loadCodec.js'
import { decodeLz4Frames } from '../../io/codecs/lz4.js'
import type { IndexedBatch } from './arrowIndex.js'
import { damaged, decoding, MAX_BATCH_BYTES, type ArrowMessage } from './arrowMessage.js'
import type { ArrowArray } from './arrowValues.js'

/** flechette makes every value of a dictionary when it decodes one. */
const MAX_DICTIONARY_VALUES = 2 ** 25
/** With these, flechette converts no number. */
const EXACT = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true }

export interface DecodedBatch { columns: ArrowArray[], bytes: number }

export function decodeFields(schema: Uint8Array): Field[] {
  return decoding(() => tableFromIPC([schema]).schema.fields)
}

/** flechette's codecs are global, and the page may have set its own. */
function withCodecs<Result>(codecs: Map<0 | 1, Codec>, work: () => Result): Result {
  const before = [...codecs.keys()].map(type => [type, getCompressionCodec(type)] as const)
  for (const [type, codec] of codecs) setCompressionCodec(type, codec)
  try {
    return work()
  } finally {
    for (const [type, codec] of before) setCompressionCodec(type, codec as Codec)
  }
}

/** Typed arrays need the body at a multiple of 8 in memory. */
async function readMessage(source: ByteSource, { start, bodyStart, end }: ArrowMessage, signal: AbortSignal): Promise<Uint8Array> {
  const bytes = await source.read(start, end, signal)
  if ((bytes.byteOffset + bodyStart - start) % 8 === 0) return bytes
  const shift = (8 - (bodyStart - start) % 8) % 8
  const aligned = new Uint8Array(shift + bytes.length)
  aligned.set(bytes, shift)
  return aligned.subarray(shift)
}

export async function decodeBatch(
  source: ByteSource,
  schema: Uint8Array,
  batch: IndexedBatch,
  loadModule: LoadCodecModule,
  signal: AbortSignal,
): Promise<DecodedBatch> {
  const messages = [...batch.dictionaries, batch]
  if (batch.dictionaries.reduce((count, { rowCount }) => count + rowCount, 0) > MAX_DICTIONARY_VALUES) {
    throw new Error('This Arrow file has dictionaries of more than 33 million values, which is the limit.')
  }
  const zstd = messages.some(({ codec }) => codec === 'zstd') ? await loadCodec('ZSTD', loadModule) : undefined
  const parts = await Promise.all(messages.map(message => readMessage(source, message, signal)))
  let unpacked = 0

  const codecOf = (decompress: (input: Uint8Array, output: Uint8Array) => number): Codec => ({
    encode: bytes => bytes,
    decode(input, length = 0) {
      unpacked += length
      if (unpacked > MAX_BATCH_BYTES) throw new Error('This Arrow file has a batch that unpacks to more than 1 GiB, which is the limit.')
      const output = new Uint8Array(length)
      if (decompress(input, output) !== length) throw damaged('a buffer is shorter than it claims')
      return output
    },
  })
  const codecs = new Map<0 | 1, Codec>([[CompressionType.LZ4_FRAME, codecOf(decodeLz4Frames)]])
  if (zstd) codecs.set(CompressionType.ZSTD, codecOf((input, output) => zstd.decompress(input, output)))

  const table = decoding(() => withCodecs(codecs, () => tableFromIPC([schema, ...parts], EXACT)))
  const columns = table.children.map(({ data }) => data.at(0) as ArrowArray | undefined)
  if (!columns.every(column => column?.length === batch.rowCount)) throw damaged('a column does not have the rows of its batch')
  return { columns: columns as ArrowArray[], bytes: parts.reduce((bytes, { length }) => bytes + length, unpacked) }
}
