import fc from 'fast-check'
import { parquetMetadata } from 'hyparquet'
import { compressors } from 'hyparquet-compressors'
import { parquetHeader } from 'hyparquet/src/column.js'
import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { gzip } from '../../src/io/codecs/gzip.js'
import { lz4Raw } from '../../src/io/codecs/lz4.js'
import { loadSnappyWasm, snappyJs } from '../../src/io/codecs/snappy.js'
import { zstdJs } from '../../src/io/codecs/zstdJs.js'
import { loadZstdWasm } from '../../src/io/codecs/zstdWasm.js'
import { duckFile } from '../support/files.ts'

async function pageOf(codec) {
  const query = 'SELECT CASE WHEN i % 50 = 0 THEN repeat(\'ab\', i % 300) ELSE \'\' END || md5(i::TEXT) FROM range(20000) t(i)'
  const file = readFileSync(await duckFile(query, `COMPRESSION ${codec}`))
  const reader = { view: new DataView(file.buffer, file.byteOffset), offset: Number(parquetMetadata(file).row_groups[0].columns[0].meta_data.data_page_offset) }
  const header = parquetHeader(reader)
  const input = new Uint8Array(file.subarray(reader.offset, reader.offset + header.compressed_page_size))
  return { input, whole: compressors[codec](input, header.uncompressed_page_size) }
}

it.each([
  ['snappy in WebAssembly', 'SNAPPY', loadSnappyWasm],
  ['snappy in JavaScript', 'SNAPPY', () => snappyJs],
  ['gzip', 'GZIP', () => gzip],
  ['LZ4', 'LZ4_RAW', () => lz4Raw],
  ['zstd in WebAssembly', 'ZSTD', loadZstdWasm],
  ['zstd in JavaScript', 'ZSTD', () => zstdJs],
])('%s turns the start of a stream into the start of its data', async (_, name, load) => {
  const codec = await load()
  const { input, whole } = await pageOf(name)
  fc.assert(fc.property(fc.nat(input.length), fc.nat(whole.length), (inputLength, outputLength) => {
    const output = new Uint8Array(outputLength)
    const written = codec.decompress(input.subarray(0, inputLength), output)
    expect(Buffer.compare(output.subarray(0, written), whole.subarray(0, written))).toBe(0)
    expect(written).toBeGreaterThanOrEqual(Math.min(outputLength, 0.8 * whole.length * inputLength / input.length - codec.blockBytes - 1000))
  }), { numRuns: 40, examples: [[input.length, whole.length]] })
  expect(codec.decompress(input, new Uint8Array(whole.length))).toBe(whole.length)
})

/** One frame with one block that is stored as it is. */
const zstdFrame = (header, ...content) => new Uint8Array([0x28, 0xb5, 0x2f, 0xfd, ...header, content.length << 3 | 1, 0, 0, ...content])

it.each([['WebAssembly', loadZstdWasm], ['JavaScript', () => zstdJs]])('zstd in %s reads a stream of a few bytes', async (_, load) => {
  const output = new Uint8Array(2)
  expect([(await load()).decompress(zstdFrame([0x20, 2], 7, 8), output), ...output]).toEqual([2, 7, 8])
})

it.each([[[0, 20 << 3]], [[0xa0, 0, 0, 0, 0x40]]])('zstd in JavaScript refuses the header %j, which asks for a gigabyte', header => {
  expect(() => zstdJs.decompress(zstdFrame(header, 7), new Uint8Array(1))).toThrow('a window of over 128 MiB')
})

it('zstd in WebAssembly takes no more memory for each damaged stream', async () => {
  const codec = await loadZstdWasm()
  // A window of 8 MiB, and then a block of a type that does not exist.
  const damaged = new Uint8Array([0x28, 0xb5, 0x2f, 0xfd, 0, 13 << 3, 0x0f, 0, 0, ...new Uint8Array(20)])
  const fail = () => expect(() => codec.decompress(damaged, new Uint8Array(9))).toThrow()
  const heapBytes = () => process.memoryUsage().external - process.memoryUsage().arrayBuffers
  const before = heapBytes()
  for (let attempt = 0; attempt < 40; attempt++) fail()
  expect(heapBytes() - before).toBeLessThan(100e6)
})
