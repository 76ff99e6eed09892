import fc from 'fast-check'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { duckFile, EVERY_TYPE, recordedFile } from '../../support/files.ts'
import { boundsOf, expectBoundsHold } from './boundsOf.ts'
import { bytes, craft, doubles, int32s, page, sized } from './craft.ts'

it('hold for each type that DuckDB writes, and are there for those with an order', async () => {
  const bounded = await expectBoundsHold(readFileSync(await duckFile(EVERY_TYPE, 'ROW_GROUP_SIZE 2048')))
  expect(bounded).toEqual(expect.arrayContaining(['id', 'flag', 'u32', 'i64', 'u64', 'f32', 'd32', 'd128', 'day', 'clock', 'nanos', 'instant', 'uuid', 'word']))
  expect(bounded.filter(name => ['f64', 'doc', 'nothing', 'list', 'struct'].includes(name))).toEqual([])
})

it('rule out NaN in the row groups to which DuckDB gives bounds', async () => {
  const query = 'SELECT CASE WHEN i = 3000 THEN \'NaN\'::DOUBLE ELSE i % 3 END AS x, CASE WHEN i = 3000 THEN \'NaN\'::FLOAT ELSE i END AS y FROM range(4096) t(i)'
  const file = readFileSync(await duckFile(query, 'ROW_GROUP_SIZE 2048'))
  expect(await boundsOf(file)).toEqual([{ rowStart: 0, rowEnd: 2048, nulls: 0, min: 0, max: 2 }, { rowStart: 2048, rowEnd: 4096, nulls: 0 }])
  await expectBoundsHold(file)
})

it('hold for any floats and text that hyparquet writes', () => fc.assert(fc.asyncProperty(
  fc.array(fc.tuple(fc.option(fc.oneof(fc.double(), fc.constantFrom(NaN, 0, -0))), fc.option(fc.string({ unit: 'binary' }))), { minLength: 1, maxLength: 40 }),
  async rows => {
    const columnData = ['DOUBLE', 'STRING'].map((type, index) => ({ name: type, type, data: rows.map(row => row[index]), columnIndex: true }))
    await expectBoundsHold(parquetWriteBuffer({ columnData, pageSize: 30, rowGroupSize: 10 }))
  },
), { numRuns: 20 }))

describe('by page', () => {
  const data = Array.from({ length: 6000 }, (_, row) => row % 10 === 0 || row > 5000 ? null : row)
  const columnData = [{ name: 'x', data, type: 'INT32' }, { name: 'y', data: data.map(row => row && `${'é'.repeat(row % 12)}${row}`), type: 'STRING' }]
  const write = columnIndex => parquetWriteBuffer({ columnData: columnData.map(column => ({ ...column, columnIndex })), pageSize: 2000, rowGroupSize: 3000 })

  it('are finer where there is a column index, which is read only then', async () => {
    const file = recordedFile(write(true))
    expect(await boundsOf(file)).toMatchObject([{ min: 1, max: 2999, nulls: 300 }, { min: 3001, max: 4999 }])
    expect(file.reads).toHaveLength(1)
    const pages = await boundsOf(file, 'x', 'page')
    expect(Math.max(...pages.map(({ min = 0, max = 0 }) => max - min))).toBeLessThan(1000)
    expect(await expectBoundsHold(file)).toEqual(['x', 'y'])
  })

  it('are those of the row group where there is none', async () => {
    expect(await boundsOf(write(false), 'x', 'page')).toEqual(await boundsOf(write(false)))
  })

  const indexed = columnIndex => craft(2, [{
    type: 'INT32',
    repetition: 'OPTIONAL',
    pages: [page(1, bytes()), page(1, bytes())],
    statistics: { 5: int32s(9), 6: int32s(1) },
    firstRows: [0, 1],
    columnIndex,
  }])

  it('do not take a page with no statistics for one of nulls', async () => {
    const file = indexed({ 1: [true, false], 2: [bytes(), int32s(2)], 3: [bytes(), int32s(3)], 5: [-1n, 0n] })
    expect(await boundsOf(file, 'x', 'page')).toStrictEqual([{ rowStart: 0, rowEnd: 1, min: 1, max: 9 }, { rowStart: 1, rowEnd: 2, nulls: 0, min: 2, max: 3 }])
  })

  it('pass over an index with the wrong number of pages', async () => {
    expect(await boundsOf(indexed({ 1: [false], 2: [int32s(2)], 3: [int32s(3)] }), 'x', 'page')).toEqual([{ rowStart: 0, rowEnd: 2, min: 1, max: 9 }])
  })
})

describe('from the statistics of a row group', () => {
  const [DOUBLE, TEXT] = [{ type: 'DOUBLE' }, { type: 'BYTE_ARRAY', converted: 'UTF8' }]
  const DECIMAL = { type: 'FIXED_LEN_BYTE_ARRAY', length: 2, converted: 'DECIMAL', precision: 4, scale: 2 }
  const current = (min, max, more) => ({ 6: bytes(min), 5: bytes(max), ...more })
  const signed = (min, max) => ({ 2: bytes(min), 1: bytes(max) })
  const noOrders = { 7: undefined }

  it.each([
    ['floats, which may hide a NaN', DOUBLE, current(doubles(1), doubles(2)), { min: 1, maxExceptNaN: 2 }],
    ['floats with no NaN counted', DOUBLE, current(doubles(1), doubles(2), { 9: 0n }), { min: 1, max: 2 }, { 7: [{ 2: {} }] }],
    ['a NaN maximum', DOUBLE, current(doubles(1), doubles(NaN)), {}],
    ['a NaN minimum', DOUBLE, current(doubles(NaN), doubles(1)), {}],
    ['floats from a writer that compared NaN', DOUBLE, signed(doubles(1), doubles(2)), {}, { 6: 'parquet-mr version 1.8.1 (build 0)' }],
    ['floats from Polars', DOUBLE, current(doubles(1), doubles(2)), {}, { 6: 'Polars' }],
    ['text that is marked exact', TEXT, current('a', 'é', { 7: true }), { min: 'a', max: 'é' }],
    ['text that may be cut short', TEXT, current('ab', 'ab'), { min: 'ab', max: 'ac' }],
    ['text cut inside a character', TEXT, current(['a', 0xc3], ['b', 0xc3], { 7: false }), { min: bytes('a', 0xc3), max: bytes('b', 0xc4) }],
    ['bytes that nothing lies above', TEXT, current('a', [0xff, 0xff]), {}],
    ['an empty maximum', TEXT, current('', ''), {}],
    ['text in the old signed order', TEXT, signed('a', 'z'), {}],
    ['text with no stated order', TEXT, current('a', 'z'), {}, noOrders],
    ['text in an unknown order', TEXT, current('a', 'z'), {}, { 7: [{ 9: {} }] }],
    ['a minimum above the maximum', TEXT, current('é', 'a'), {}],
    ['signed integers in the old order', { type: 'INT32' }, signed(int32s(-1), int32s(1)), { min: -1, max: 1 }, noOrders],
    ['unsigned integers in the old order', { type: 'INT32', converted: 'UINT_32' }, signed(int32s(1), int32s(2)), {}],
    ['an integer cut short', { type: 'INT64' }, current(int32s(1), int32s(2)), {}],
    ['an unknown type', { type: 'INT32', logical: { 99: {} } }, current(int32s(1), int32s(2)), {}],
    ['INT96', { type: 'INT96' }, current(int32s(0, 0, 1), int32s(0, 0, 2)), {}],
    ['decimals', DECIMAL, current([0xff, 0xff], [1, 0]), { min: '-0.01', max: '2.56' }],
    ['decimals in the old order', DECIMAL, signed([0, 1], [1, 0]), {}],
    ['decimals from early Arrow', DECIMAL, current([0, 1], [1, 0]), {}, { 6: 'parquet-cpp version 1.5.1-SNAPSHOT' }],
    ['decimals of varying length', { ...DECIMAL, type: 'BYTE_ARRAY' }, current([0, 1], [1, 0]), {}],
    ['more nulls than rows', TEXT, { 3: 3n }, {}],
    ['only nulls', TEXT, current('', '', { 3: 2n }), { nulls: 2 }],
    ['only nulls, and yet values', TEXT, current('a', 'a', { 3: 2n, 7: true }), { min: 'a', max: 'a' }],
    ['nulls as Polars counts them', TEXT, { 3: 1n }, {}, { 6: 'Polars' }],
    ['no nulls, from Polars', TEXT, { 3: 0n }, { nulls: 0 }, { 6: 'Polars' }],
  ].map(([name, column, statistics, known, footer]) => ({ name, column, statistics, known, footer })))('of $name', async ({ column, statistics, known, footer }) => {
    const file = craft(2, [{ ...column, repetition: 'OPTIONAL', statistics, pages: [page(2, sized(''))] }], footer)
    expect(await boundsOf(file)).toStrictEqual([{ rowStart: 0, rowEnd: 2, ...known }])
  })
})
