import * as arrow from '@uwdata/flechette'
import { openDataFrame } from 'hightable/files'
import { expect, it, onTestFinished } from 'vitest'
import { decodeLz4Frames } from '../../src/io/codecs/lz4.ts'
import { recordedFile } from '../support/files.ts'
import { readColumn } from '../support/readRows.ts'
import { tableOf, warningsLike } from './tables.ts'

const { IntervalUnit, TimeUnit, UnionMode } = arrow

/** A column whose stored values are set one by one, since flechette's builders round some. */
function stored(type, values, filler = 0) {
  const column = arrow.columnFromArray(values.map(() => filler), type, { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true })
  column.data[0].values.set(values)
  return column
}

const built = (type, values) => arrow.columnFromArray(values, type, { useBigInt: true, useDecimalInt: true })
const fileOf = (columns, format = 'file', options = {}) => arrow.tableToIPC(arrow.tableFromColumns(columns), { format, ...options })
const plain = (name, type, values) => [name, built(type, values), values]
const MONEY = arrow.decimal(38, 6)
const HUGE = -12345678901234567890123456789012000001n

it.each([
  plain('boolean', arrow.bool(), [true, null, false]),
  plain('integer 8', arrow.int8(), [-128, null]),
  plain('integer 32', arrow.uint32(), [4294967295]),
  plain('integer 64', arrow.int64(), [-9007199254740993n, null]),
  plain('integer 64', arrow.uint64(), [18446744073709551615n]),
  plain('float 16', arrow.float16(), [1.5, 0, -Infinity]),
  plain('float 32', arrow.float32(), [Math.fround(0.1), NaN]),
  plain('float 64', arrow.float64(), [-0, 5e-324]),
  plain('string', arrow.utf8(), ['\ufeffZoë', '', null]),
  plain('string', arrow.largeUtf8(), ['a', 'bc']),
  plain('string', arrow.dictionary(arrow.utf8()), ['a', null, 'b', 'a']),
  plain('string', arrow.runEndEncoded(arrow.int64(), arrow.utf8()), ['a', 'a', null, 'b', 'b']),
  plain('binary', arrow.binary(), [Uint8Array.of(97, 255), null]),
  plain('binary', arrow.fixedSizeBinary(1), [Uint8Array.of(1), Uint8Array.of(2)]),
  plain('integer 32', arrow.nullType(), [null, null]),
  plain('json', arrow.union(UnionMode.Dense, [arrow.int32(), arrow.utf8()], null, value => Number(typeof value === 'string')), [1, 'a', 2]),
  plain('json', arrow.union(UnionMode.Sparse, [arrow.int32(), arrow.utf8()], null, value => Number(typeof value === 'string')), [1, 'a', 2]),
  plain('list', arrow.list(arrow.list(arrow.int64())), [[[9007199254740993n], null, []], null, []]),
  plain('list', arrow.fixedSizeList(arrow.int32(), 2), [[1, 2], [3, null]]),
  plain('struct', arrow.struct({ a: arrow.int32(), b: arrow.largeList(arrow.utf8()) }), [{ a: 1, b: ['x'] }, null, { a: null, b: [] }]),
  ['map', built(arrow.map(arrow.utf8(), arrow.int32()), [[['__proto__', 1]], []]), [Object.fromEntries([['__proto__', 1]]), {}]],
  ['decimal 38 6', built(MONEY, [HUGE, null]), ['-12345678901234567890123456789012.000001', null]],
  ['decimal 4 2', stored(arrow.decimal32(4, 2), [-1990]), ['-19.90']],
  ['list', built(arrow.list(MONEY), [[HUGE]]), [['-12345678901234567890123456789012.000001']]],
  ['date', stored(arrow.dateDay(), [-1, 20_089]), ['1969-12-31', '2025-01-01']],
  ['date', stored(arrow.dateMillisecond(), [-86_400_000n]), ['1969-12-31']],
  ['time s', stored(arrow.timeSecond(), [45_296]), ['12:34:56']],
  ['time ns', stored(arrow.timeNanosecond(), [45_296_000_000_001n]), ['12:34:56.000000001']],
  ['timestamp ns', stored(arrow.timestamp(TimeUnit.NANOSECOND), [-1n, 1700000000000000001n]), ['1969-12-31T23:59:59.999999999', '2023-11-14T22:13:20.000000001']],
  ['timestamp s utc', stored(arrow.timestamp(TimeUnit.SECOND, 'Asia/Tokyo'), [0n]), ['1970-01-01T00:00:00Z']],
  ['interval', stored(arrow.duration(TimeUnit.NANOSECOND), [-90_000_000_001n, 0n, 90_000_000_000_000n]), ['PT-1M-30.000000001S', 'PT0S', 'PT25H']],
  ['interval', built(arrow.interval(IntervalUnit.YEAR_MONTH), [14]), ['P1Y2M']],
  ['interval', built(arrow.interval(IntervalUnit.DAY_TIME), [[1, 1500]]), ['P1DT1.500S']],
  ['interval', built(arrow.interval(IntervalUnit.MONTH_DAY_NANO), [[1, -2, 3]]), ['P1M-2DT0.000000003S']],
])('reads %s exactly (%#)', async (type, column, values) => {
  for (const format of ['file', 'stream']) {
    expect(await tableOf(fileOf({ a: column }, format))).toEqual({ header: ['a'], types: [type], rows: values.map(value => [value]), warnings: [] })
  }
})

it('knows the canonical extension types, and repeated names', async () => {
  const columns = [built(arrow.fixedSizeBinary(16), [new Uint8Array(16).fill(0xab)]), built(arrow.utf8(), ['[9007199254740993]']), built(arrow.int8(), [2])]
  const fields = ['uuid', 'json', 'bool8'].map((name, index) => arrow.field('a', columns[index].type, true, new Map([['ARROW:extension:name', `arrow.${name}`]])))
  expect(await tableOf(arrow.tableToIPC(new arrow.Table({ fields }, columns), {}))).toMatchObject({
    header: ['a', 'a_1', 'a_2'],
    rows: [['abababab-abab-abab-abab-abababababab', [9007199254740993n], true]],
  })
})

const manyBatches = format => arrow.tableToIPC(arrow.tableFromArrays(
  { id: Array.from({ length: 200_000 }, (_, row) => row + 0.5), word: Array.from({ length: 200_000 }, (_, row) => `w${row % 7}`) },
  { maxBatchRows: 40_000 },
), { format })

it.each(['file', 'stream'])('reads only the batch of a %s that is asked for', async format => {
  const file = recordedFile(manyBatches(format))
  const frame = await openDataFrame(file)
  expect([frame.numRows, frame.complete, frame.metadata.format]).toEqual([200_000, true, 'arrow'])
  expect(await readColumn(frame, 'word', { rowStart: 199_999 })).toEqual([`w${199_999 % 7}`])
  expect(file.bytesRead()).toBeLessThan(file.byteLength / 2)
  expect(await readColumn(frame, 'id', { rowStart: 39_999, rowEnd: 40_001 })).toEqual([39_999.5, 40_000.5])
})

it('shows the whole batches of a stream that is cut short, and refuses such a file', async () => {
  const frame = await openDataFrame(manyBatches('stream').subarray(0, -1000))
  expect([frame.numRows, frame.warnings]).toEqual([160_000, warningsLike(/cut short/)])
  await expect(openDataFrame(manyBatches('file').subarray(0, -1000))).rejects.toThrow('its footer is missing')
})

it('joins files by the names of their columns, and names a clash of types', async () => {
  const first = fileOf({ a: built(arrow.int32(), [1]), b: built(arrow.nullType(), [null]) })
  const second = fileOf({ b: built(arrow.utf8(), ['x']) }, 'stream')
  expect(await tableOf([first, second])).toMatchObject({ types: ['integer 32', 'string'], rows: [[1, null], [null, 'x']] })
  await expect(tableOf([first, fileOf({ a: built(arrow.utf8(), ['x']) })])).rejects.toThrow('column "a" is string in File 2, but 32-bit integer before it')
  expect((await tableOf([first, fileOf({ a: built(arrow.int64(), [2n]) })])).rows).toEqual([[1n, null], [2n, null]])
  await expect(tableOf([first, 'a\n1\n'])).rejects.toThrow('File 2: This is not an Arrow file.')
  await expect(tableOf(['a\n1\n', first])).rejects.toThrow('File 2: It is Arrow')
})

/** Each codec's frame for `length` bytes of 7. */
const FRAMES = {
  LZ4_FRAME: length => [4, 0x22, 0x4d, 0x18, 0x40, 0x40, 0, 7, 0, 0, 0, 0x1f, 7, 1, 0, length - 21, 0x10, 7, 0, 0, 0, 0],
  ZSTD: length => [0x28, 0xb5, 0x2f, 0xfd, 0x20, length, (length << 3 | 3) & 255, length >> 5, 0, 7],
}

it.each(Object.keys(FRAMES))('reads buffers compressed with %s, and leaves flechette\'s own codec in place', async name => {
  const codec = arrow.CompressionType[name]
  const own = { encode: bytes => Uint8Array.from(FRAMES[name](bytes.length)), decode: () => { throw new Error('not this one') } }
  arrow.setCompressionCodec(codec, own)
  onTestFinished(() => arrow.setCompressionCodec(codec, undefined))
  const file = fileOf({ a: built(arrow.uint8(), Array(200).fill(7)) }, 'file', { codec })
  expect(Buffer.from(file).includes(Buffer.alloc(20, 7))).toBe(false)
  expect((await tableOf(file)).rows).toEqual(Array(200).fill([7]))
  expect(arrow.getCompressionCodec(codec)).toBe(own)
})

it('lets an LZ4 block copy from the block before it', () => {
  const storedBlock = [4, 0, 0, 0x80, 1, 2, 3, 4]
  const linkedBlock = [5, 0, 0, 0, 0x02, 4, 0, 0x10, 9]
  const output = new Uint8Array(11)
  expect(decodeLz4Frames(Uint8Array.from([4, 0x22, 0x4d, 0x18, 0x40, 0x40, 0, ...storedBlock, ...linkedBlock, 0, 0, 0, 0]), output)).toBe(11)
  expect([...output]).toEqual([1, 2, 3, 4, 1, 2, 3, 4, 1, 2, 9])
})

it.each([
  ['ends within its literals', [0x30, 7], 8],
  ['ends with a copy', [0x10, 7, 1, 0], 5],
  ['has more literals than its buffer holds', [0x30, 7, 7, 7], 2],
  ['copies past the end of its buffer', [0x10, 7, 1, 0, 0], 3],
])('refuses an LZ4 block that %s', (_, block, length) => {
  const frame = Uint8Array.from([4, 0x22, 0x4d, 0x18, 0x40, 0x40, 0, block.length, 0, 0, 0, ...block, 0, 0, 0, 0])
  expect(() => decodeLz4Frames(frame, new Uint8Array(length))).toThrow('An LZ4 block')
})
