import { parquetDataFrame } from 'hightable/parquet'
import { describe, expect, it } from 'vitest'
import { readColumn } from '../../support/readRows.ts'
import { bytes, craft, dictionaryPage, element, int32s, page, readCrafted, runs, varint } from './craft.ts'

const INT32 = { type: 'INT32' }

describe('a footer', () => {
  it('over the limit is refused before it is read', async () => {
    const lengths = []
    function slice(start, end) {
      lengths.push(end - start)
      return bytes(new Uint8Array(end - start - 8), int32s(2 ** 28 + 1), 'PAR1').buffer
    }
    await expect(parquetDataFrame({ byteLength: 2 ** 30, slice })).rejects.toThrow('The footer, of 268435457 bytes, is over the limit of 256 MiB.')
    expect(lengths).toEqual([65_536])
  })

  const withFooter = (...footer) => bytes('PAR1', ...footer, int32s(bytes(...footer).length), 'PAR1')
  /** Field 2 is a list of structs. */
  const schemaOf = length => bytes(0x29, 0xfc, varint(length))

  it.each([
    ['lists too many entries', withFooter(schemaOf(5e6), new Uint8Array(5e6)), 'The footer is over the limit of 4,194,304 entries.'],
    ['claims a list of two billion', withFooter(schemaOf(2e9)), 'its footer cannot be decoded (it ends early)'],
    ['nests without end', withFooter(new Uint8Array(1e5).fill(0xfc)), 'its structures nest without end'],
    ['has a number without end', withFooter(0x15, new Uint8Array(1e5).fill(0xff)), 'a number is too long'],
    ['claims two billion columns', craft(1, [], { 2: [{ 4: 'root', 5: 2e9 }] }), 'its schema has fewer fields than it says'],
    ['has a negative row count', craft(-1, []), 'its row count is impossible'],
  ])('that %s is refused', async (_, file, message) => {
    await expect(parquetDataFrame(file)).rejects.toThrow(message)
  })

  it('of 30,000 columns opens', async () => {
    const schema = Array.from({ length: 30_000 }, (_, index) => element(`c${index}`, INT32))
    const file = craft(1, [{ ...INT32, pages: [page(1, int32s(7))] }], { 2: [{ 4: 'root', 5: schema.length }, ...schema] })
    const frame = await parquetDataFrame(file)
    expect([frame.header.length, await readColumn(frame, 'c0')]).toEqual([30_000, [7]])
  })
})

describe('nesting', () => {
  function nested(depth) {
    const groups = Array.from({ length: depth - 1 }, () => element('x', { repetition: 'OPTIONAL', children: 1 }))
    const deep = { schema: [...groups, element('x', { ...INT32, repetition: 'OPTIONAL' })], pages: [page(1, bytes(runs([1, 255]), int32s(7)))] }
    return parquetDataFrame(craft(1, [deep, { ...INT32, pages: [page(1, int32s(8))] }]))
  }

  it('is read to the limit', async () => {
    expect(JSON.stringify(await readColumn(await nested(255), 'x'))).toBe(`[${'{"x":'.repeat(254)}7${'}'.repeat(254)}]`)
  })

  it.each([256, 20_000])('of %i levels fails its column alone', async depth => {
    const frame = await nested(depth)
    await expect(readColumn(frame, 'x')).rejects.toThrow('Column "x" cannot be read. Its nesting is over the limit of 255 levels.')
    expect(await readColumn(frame, 'y')).toEqual([8])
  })
})

const MANY = 2 ** 25 + 1
/** A header of DELTA_BINARY_PACKED for 100,000 values, and one block in which each is `step` more than the last. */
const counting = (first, step) => bytes(varint(2 ** 17), 1, varint(100_000), 2 * first, 2 * step, 0)

it.each([
  ['A page is over the limit of 1024 MiB.', 1, { ...INT32, codec: 'SNAPPY', pages: [page(1, bytes(0), { header: { 2: 2 ** 30 + 1 } })] }],
  ['A page is over the limit of 268,435,456 values.', 2 ** 29, { ...INT32, repetition: 'OPTIONAL', pages: [page(2 ** 29, runs([2 ** 29, 0]))] }],
  ['The scale of a decimal is over the limit of 1,000 digits.', 1, { ...INT32, converted: 'DECIMAL', scale: 2 ** 30, pages: [page(1, int32s(1))] }],
  ['A decoded page is over the limit of 1024 MiB.', 100_000, {
    type: 'BYTE_ARRAY',
    pages: [page(100_000, bytes(counting(0, 1), counting(1, 0), new Uint8Array(100_000)), { encoding: 'DELTA_BYTE_ARRAY' })],
  }],
  ['A decoded page is over the limit of 1024 MiB.', 1000, {
    type: 'FIXED_LEN_BYTE_ARRAY',
    length: 2 ** 21,
    meta: { 6: 1n },
    pages: [dictionaryPage(1, new Uint8Array(2 ** 21)), page(1000, bytes(0), { encoding: 'RLE_DICTIONARY' })],
  }],
])('a small file that would unfold is refused: %s', async (message, rows, column) => {
  const frame = await parquetDataFrame(craft(rows, [column]))
  await expect(frame.fetch({ rowStart: 0, rowEnd: 1 })).rejects.toThrow(`Column "x" cannot be read. ${message}`)
})

it('a list of too many items is refused', async () => {
  const pages = [page(MANY, bytes(runs([1, 0], [MANY - 1, 1]), runs([MANY, 1])))]
  await expect(readCrafted(1, { ...INT32, repetition: 'REPEATED', entries: MANY, pages })).rejects.toThrow('A list is over the limit of 33,554,432 items.')
})
