import fc from 'fast-check'
import { parquetDataFrame } from 'hightable/parquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { crc32, gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { readColumn } from '../../support/readRows.ts'
import { bytes, craft, dictionaryPage, doubles, element, int32s, page, readCrafted, runs, sized, thrift } from './craft.ts'

const INT32 = { type: 'INT32' }
const int64 = fc.oneof(fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }), fc.bigInt({ min: 2n ** 32n - 9n, max: 2n ** 32n + 9n }))
const text = fc.tuple(fc.constantFrom('', 'a shared start '), fc.string({ unit: 'grapheme' })).map(parts => parts.join(''))

it.each([
  ['DELTA_BINARY_PACKED', 'INT32', fc.integer()],
  ['DELTA_BINARY_PACKED', 'INT64', int64],
  ['DELTA_LENGTH_BYTE_ARRAY', 'STRING', text],
  ['DELTA_BYTE_ARRAY', 'STRING', text],
  ['BYTE_STREAM_SPLIT', 'INT64', int64],
  ['BYTE_STREAM_SPLIT', 'FLOAT', fc.float()],
  ['BYTE_STREAM_SPLIT', 'UUID', fc.uuid()],
])('reads back %s of %s', (encoding, type, value) => fc.assert(fc.asyncProperty(
  fc.array(fc.option(value), { minLength: 1, maxLength: 300, size: 'max' }),
  async data => {
    const frame = await parquetDataFrame(parquetWriteBuffer({ columnData: [{ name: 'x', data, type, encoding }], pageSize: 2000 }))
    expect(await readColumn(frame, 'x')).toEqual(data)
  },
), { numRuns: 15 }))

describe('a page', () => {
  it('may be in the ALP encoding', async () => {
    // One vector with an exponent of 1, a base of 15, and offsets of 8 bits.
    const body = bytes(0, 0, 10, int32s(2, 4), 1, 0, 0, 0, int32s(15, 0), 8, 0, 10)
    expect(await readCrafted(2, { type: 'DOUBLE', pages: [page(2, body, { encoding: 'ALP' })] })).toEqual([1.5, 2.5])
  })

  it('may hold values of a fixed length in the DELTA_BYTE_ARRAY encoding', async () => {
    // The prefixes are 0 and 1 long, and the suffixes 2 and 1.
    const body = bytes(0x80, 1, 4, 2, 0, 2, 0, 0, 0, 0, 0x80, 1, 4, 2, 4, 1, 0, 0, 0, 0, 'abc')
    const pages = [page(2, body, { encoding: 'DELTA_BYTE_ARRAY' })]
    expect(await readCrafted(2, { type: 'FIXED_LEN_BYTE_ARRAY', length: 2, pages })).toEqual([bytes('ab'), bytes('ac')])
  })

  it('may have levels in the BIT_PACKED encoding, across bytes', async () => {
    const optional = { repetition: 'OPTIONAL', children: 1 }
    const schema = [...['x', 'w', 'a', 'b'].map(name => element(name, optional)), element('c', { ...INT32, repetition: 'OPTIONAL' })]
    // The levels 5, 0, 5 and 1, in three bits each.
    const pages = [page(4, bytes(0b10100010, 0b10010000, int32s(7, 8)), { levels: 'BIT_PACKED' })]
    const value = c => ({ w: { a: { b: { c } } } })
    expect(await readCrafted(4, { schema, pages })).toEqual([value(7), null, value(8), { w: null }])
  })

  it('may be empty, or of a kind that holds no values', async () => {
    const pages = [page(0, bytes()), page(1, int32s(1)), bytes(thrift({ 1: 1, 2: 1, 3: 1, 6: {} }), 0), page(0, bytes()), page(1, int32s(2))]
    expect(await readCrafted(2, { ...INT32, pages })).toEqual([1, 2])
  })

  it('may end in the middle of a row', async () => {
    const part = (repetition, ...values) => page(values.length, bytes(runs(...repetition), runs([values.length, 1]), int32s(...values)))
    const pages = [part([[1, 0]], 1), part([[1, 1]], 2), part([[1, 1], [1, 0]], 3, 4)]
    expect(await readCrafted(2, { ...INT32, repetition: 'REPEATED', entries: 4, pages })).toEqual([[1, 2, 3], [4]])
  })

  it('may have a header with long statistics', async () => {
    const header = { 5: { 1: 1, 2: 0, 5: { 5: new Uint8Array(100_000) } } }
    expect(await readCrafted(1, { ...INT32, pages: [page(1, int32s(7), { header })] })).toEqual([7])
  })

  it('may be compressed though it says that it is not, as from early Arrow', async () => {
    const header = { 1: 3, 2: 4, 5: undefined, 8: { 1: 1, 4: 0, 5: 0, 6: 0, 7: false } }
    expect(await readCrafted(1, { ...INT32, codec: 'GZIP', pages: [page(1, gzipSync(int32s(7)), { header })] })).toEqual([7])
  })

  it('may reach past its chunk, but only if early parquet-mr wrote it', async () => {
    const pages = [dictionaryPage(1, int32s(7)), page(2, bytes(0), { encoding: 'PLAIN_DICTIONARY' })]
    const column = { ...INT32, pages, meta: { 7: BigInt(4 + pages[1].length) } }
    expect(await readCrafted(2, column, { 6: 'parquet-mr' })).toEqual([7, 7])
    await expect(readCrafted(2, column, { 6: 'parquet-mr version 1.12.0 (build 0)' })).rejects.toThrow('damaged')
  })

  const block = content => bytes(content.length << 4, content)
  const length = count => int32s(count).reverse()

  it.each([
    ['bare', block(int32s(1, 2))],
    ['in two Hadoop frames', bytes(length(4), length(5), block(int32s(1)), length(4), length(5), block(int32s(2)))],
    ['in one Hadoop frame of two blocks', bytes(length(8), length(5), block(int32s(1)), length(5), block(int32s(2)))],
  ])('may be LZ4 that is %s', async (_, body) => {
    expect(await readCrafted(2, { ...INT32, codec: 'LZ4', pages: [page(2, body, { header: { 2: 8 } })] })).toEqual([1, 2])
  })
})

describe('a checksum', () => {
  const body = bytes(sized('some text'), sized('more'))
  const header = { 4: crc32(body) | 0 }

  it.each([
    ['data page', [page(2, body, { header })]],
    ['dictionary', [dictionaryPage(2, body, header), page(2, bytes(1, 3, 2), { encoding: 'RLE_DICTIONARY' })]],
  ])('of a %s catches a changed value, unless told not to', async (_, pages) => {
    const file = Buffer.from(craft(2, [{ type: 'BYTE_ARRAY', pages }]))
    expect(await readColumn(await parquetDataFrame(file), 'x')).toEqual(['some text', 'more'])
    file.write('c', file.indexOf('some'))
    await expect(readColumn(await parquetDataFrame(file), 'x')).rejects.toThrow('a page does not match its checksum')
    expect(await readColumn(await parquetDataFrame(file, { verifyChecksums: false }), 'x')).toEqual(['come text', 'more'])
  })
})

it.each([[[0, 9000, 18_000]], [[0, 10_000, 25_000]], [[0, 20_000, 10_000]]])('passes over an offset index that gives the wrong rows %j', async firstRows => {
  const pages = [0, 1, 2].map(index => page(10_000, doubles(...Array.from({ length: 10_000 }, (_, row) => index * 10_000 + row))))
  const frame = await parquetDataFrame(craft(30_000, [{ type: 'DOUBLE', pages, firstRows }]))
  expect(await readColumn(frame, 'x', { rowStart: 26_000, rowEnd: 26_001 })).toEqual([26_000])
})

describe('a column that cannot be read', () => {
  const two = [page(2, int32s(1, 2))]
  const list = { repetition: 'REPEATED', entries: 9 }
  const deltas = (...start) => page(2, bytes(0x80, 1, 4, 2, ...start), { encoding: 'DELTA_BYTE_ARRAY' })

  it.each([
    [{ codec: 'LZO' }, 'The compression codec LZO is not supported'],
    [{ codec: 42 }, 'The compression codec #42 is not supported'],
    [{ type: 42 }, 'Its physical type, #42, is not supported'],
    [{ pages: [page(2, bytes(0), { encoding: 42 })] }, 'The encoding #42 is not supported for INT32 values'],
    [{ chunk: { 8: { 1: {} } } }, 'It is encrypted'],
    [{ chunk: { 1: 'part-0.parquet' } }, 'Its data is in another file, part-0.parquet'],
    [{ chunk: { 3: undefined } }, 'a row group lacks this column'],
    [{ meta: { 9: 2n ** 40n } }, 'a column lies outside the file'],
    [{ type: 'FIXED_LEN_BYTE_ARRAY' }, 'a fixed-length type has no length'],
    [{ pages: [page(1, int32s(1))] }, 'a column has 1 rows in a row group of 2'],
    [{ pages: [page(1, int32s(1)), ...two] }, 'a column has more rows than its row group of 2'],
    [{ pages: [page(2, int32s(1))] }, 'a page is shorter than its values'],
    [{ pages: [page(1, int32s(1), { header: { 5: undefined } }), ...two] }, 'a page is not of the kind that it says'],
    [{ pages: [page(2, bytes(0), { encoding: 'RLE_DICTIONARY' })] }, 'a page needs a dictionary'],
    [{ pages: [dictionaryPage(1, int32s(1)), page(2, bytes(1, 4, 1), { encoding: 'RLE_DICTIONARY' })] }, 'a value that its dictionary does not have'],
    [{ pages: [page(2, int32s(1, 2, 3), { encoding: 'BYTE_STREAM_SPLIT' })] }, 'its length is not that of its values'],
    [{ type: 'BYTE_ARRAY', pages: [deltas(10, 0, 0, 0, 0, 0, 0x80, 1, 4, 2, 0, 0, 0, 0, 0, 0)] }, 'a value has an impossible length'],
    [{ codec: 'LZ4_RAW', pages: [page(2, bytes(4 << 4, int32s(1)), { header: { 2: 8 } })] }, 'a page is shorter than its header says'],
    [{ repetition: 'OPTIONAL', pages: [page(2, runs([1, 0]))] }, 'a page has fewer levels than values'],
    [{ repetition: 'OPTIONAL', pages: [page(2, runs([2, 5]))] }, 'a value lies deeper than its schema goes'],
    [{ ...list, pages: [page(3, bytes(runs([1, 1], [2, 0]), runs([3, 1]), int32s(1, 2, 3)))] }, 'a column starts in the middle of a row'],
  ].map(([fault, message]) => ({ fault, message })))('fails alone: $message', async ({ fault, message }) => {
    const frame = await parquetDataFrame(craft(2, [{ ...INT32, pages: two, ...fault }, { ...INT32, pages: two }]))
    const error = await frame.fetch({ rowStart: 0, rowEnd: 2 }).catch(error => error)
    expect(error.message).toMatch(/^Column "x" cannot be read\. /)
    expect(error.message).toContain(message)
    expect(frame.getCell({ row: 1, column: 'y' })).toEqual({ value: 2 })
  })
})

it('steps over fields of the footer that it does not know', async () => {
  const later = { 90: [{ 1: true, 2: [false, true], 3: 1.5, 4: 'text' }], 91: [[2n ** 62n]] }
  expect(await readCrafted(1, { ...INT32, pages: [page(1, int32s(7))], meta: { 11: 'not a number', ...later } }, later)).toEqual([7])
})
