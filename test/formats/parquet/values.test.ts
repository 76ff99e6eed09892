import { formatValue } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { readFileSync } from 'node:fs'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { duckFile, EVERY_TYPE } from '../../support/files.ts'
import { oracleRows } from '../../support/oracle.ts'
import { readRows } from '../../support/readRows.ts'
import { bytes, element, int32s, int64s, page, readCrafted, runs, sized } from './craft.ts'

const open = async query => parquetDataFrame(readFileSync(await duckFile(query)))

describe('a file that DuckDB wrote', () => {
  const codecs = ['uncompressed', 'snappy', 'zstd', 'gzip', 'brotli', 'lz4']
  it.each([...codecs.map(codec => `COMPRESSION ${codec}`), 'PARQUET_VERSION v2', 'ROW_GROUP_SIZE 2048'])('equals DuckDB in every cell with %s', async options => {
    const path = await duckFile(EVERY_TYPE, options)
    const frame = await parquetDataFrame(readFileSync(path))
    expect(frame.numRows).toBe(5000)
    expect(await readRows(frame)).toEqual(await oracleRows(path))
  })

  it('gives the type of each column', async () => {
    expect((await open(EVERY_TYPE)).columnTypes).toMatchObject({
      flag: { kind: 'boolean' },
      i8: { kind: 'integer', bits: 8, signed: true },
      u64: { kind: 'integer', bits: 64, signed: false },
      f32: { kind: 'float', bits: 32 },
      d128: { kind: 'decimal', precision: 38, scale: 6 },
      clock: { kind: 'time', unit: 'us' },
      nanos: { kind: 'timestamp', unit: 'ns', utc: false },
      instant: { kind: 'timestamp', utc: true },
      blob: { kind: 'binary' },
      list: { kind: 'list', children: [{ name: 'element', type: { kind: 'decimal' } }] },
      map: { kind: 'map', children: [{ name: 'key', type: { kind: 'string' } }, { name: 'value', type: { kind: 'struct' } }] },
    })
  })

  it('keeps intervals, long JSON numbers and prototype keys', async () => {
    const frame = await open(`SELECT INTERVAL '14 months 3 days 4.5 seconds', '{"id": 9007199254740993}'::JSON, MAP {'__proto__': 1}`)
    const [[interval, json, map]] = await readRows(frame)
    expect([interval, json, Object.entries(map)]).toEqual(['P1Y2M3DT4.500S', { id: 9007199254740993n }, [['__proto__', 1]]])
  })

  it('equals DuckDB in arrays of a fixed size, null ones too', async () => {
    const path = await duckFile(`SELECT COLUMNS('fixed_.*array|.*_of_fixed_.*') FROM test_all_types() ORDER BY int NULLS FIRST`)
    expect(await readRows(await parquetDataFrame(readFileSync(path)))).toEqual(await oracleRows(path))
  })

  it('keeps a byte-order mark that starts a value', async () => {
    expect(await readRows(await open('SELECT chr(65279) || \'x\''))).toEqual([['\ufeffx']])
  })

  it('opens with no rows', async () => {
    const frame = await open('SELECT 1 AS a WHERE false')
    expect([frame.header, frame.numRows, await readRows(frame)]).toEqual([['a'], 0, []])
  })
})

it('gives each oddly named column its own data', async () => {
  const names = ['a', 'Z', 'a_1', 'A', 'x.y', 'K/L', '__proto__', 'constructor', '']
  const bytes = Buffer.from(parquetWriteBuffer({ columnData: names.map((name, index) => ({ name, data: [index], type: 'INT32' })) }))
  // The writer refuses a repeated name, so Z is renamed in the footer.
  for (let at = bytes.indexOf('\x01Z'); at >= 0; at = bytes.indexOf('\x01Z')) bytes.write('a', at + 1)
  const frame = await parquetDataFrame(bytes)
  expect(frame.header).toEqual(names.with(1, 'a_2'))
  expect(await readRows(frame)).toEqual([names.map((_, index) => index)])
  expect(Object.keys(frame.columnTypes)).toEqual(frame.header)
})

const bigEndian = (value, length) => bytes(Buffer.from(BigInt.asUintN(length * 8, value).toString(16).padStart(length * 2, '0'), 'hex'))
const fixed = length => ({ type: 'FIXED_LEN_BYTE_ARRAY', length })
const readOne = async (column, stored) => (await readCrafted(1, { ...column, pages: [page(1, stored)] }))[0]

describe.each([
  ['INT32', { type: 'INT32' }, 9, value => int32s(Number(value))],
  ['INT64', { type: 'INT64' }, 18, int64s],
  ['FIXED_LEN_BYTE_ARRAY', fixed(16), 38, value => bigEndian(value, 16)],
  ['BYTE_ARRAY', { type: 'BYTE_ARRAY' }, 38, value => sized(bigEndian(value, value === -1n ? 1 : 17))],
])('a decimal stored as %s', (_, physical, precision, store) => {
  const decimal = { ...physical, converted: 'DECIMAL', precision, scale: 6 }
  const largest = 10n ** BigInt(precision) - 1n
  const stored = bytes([largest, -largest, -1n, 0n].map(value => store(value)))
  const digits = `${'9'.repeat(precision - 6)}.999999`
  const texts = [digits, `-${digits}`, '-0.000001', '0.000000']

  it('keeps every digit', async () => {
    expect(await readCrafted(4, { ...decimal, pages: [page(4, stored)] })).toEqual(texts)
  })

  it('keeps every digit inside a list', async () => {
    const pages = [page(4, bytes(runs([1, 0], [3, 1]), runs([4, 1]), stored))]
    expect(await readCrafted(1, { ...decimal, repetition: 'REPEATED', entries: 4, pages })).toEqual([texts])
  })
})

it.each([['America/Los_Angeles', 8], ['Pacific/Auckland', -13]])('shows the same day and the same noon in %s', async (zone, hoursBehind) => {
  vi.stubEnv('TZ', zone)
  onTestFinished(() => vi.unstubAllEnvs())
  expect(new Date('2025-01-01').getTimezoneOffset()).toBe(hoursBehind * 60)
  const frame = await open('SELECT DATE \'2025-01-01\' AS day, TIMESTAMP \'2025-01-01 12:00:00\' AS noon')
  const [[day, noon]] = await readRows(frame)
  expect([formatValue(day, frame.columnTypes.day), formatValue(noon, frame.columnTypes.noon)]).toEqual(['2025-01-01', '2025-01-01T12:00:00'])
})

const [MILLIS, MICROS, NANOS] = [{ 1: {} }, { 2: {} }, { 3: {} }]
const timestamp = (unit, utc) => ({ logical: { 8: { 1: utc, 2: unit } } })
const UNKNOWN = { 2555: {} }

it.each([
  ['a timestamp', { type: 'INT64', ...timestamp(NANOS, true) }, int64s(1700000000000000001n), '2023-11-14T22:13:20.000000001Z'],
  ['a timestamp before 1970', { type: 'INT64', ...timestamp(NANOS, false) }, int64s(-1), '1969-12-31T23:59:59.999999999'],
  ['the last INT96 of 9999', { type: 'INT96' }, bytes(int64s(86_399_999_999_999), int32s(5_373_484)), '9999-12-31T23:59:59.999999999'],
  ['a 96-bit timestamp', { ...fixed(12), ...timestamp(NANOS, true) }, bigEndian(-62135596800n * 10n ** 9n + 1n, 12).reverse(), '0001-01-01T00:00:00.000000001Z'],
  ['a 96-bit timestamp past any calendar', { ...fixed(12), ...timestamp(MILLIS, true) }, new Uint8Array(12).fill(1), new Uint8Array(12).fill(1)],
  ['a time in nanoseconds', { type: 'INT64', logical: { 7: { 1: false, 2: NANOS } } }, int64s(45_296_000_000_001), '12:34:56.000000001'],
  ['the least half float', { ...fixed(2), logical: { 15: {} } }, bytes(1, 0x80), -(2 ** -24)],
  ['an interval of the greatest parts', { ...fixed(12), converted: 'INTERVAL' }, int32s(-1, -1, -1), 'P357913941Y3M4294967295DT1193H2M47.295S'],
  ['BSON that is valid UTF-8', { type: 'BYTE_ARRAY', converted: 'BSON' }, sized(bytes(5, 0, 0, 0, 0)), bytes(5, 0, 0, 0, 0)],
  ['text that is not UTF-8', { type: 'BYTE_ARRAY', converted: 'UTF8' }, sized(bytes(0xe9)), bytes(0xe9)],
  ['only a logical type', { type: 'INT32', logical: { 6: {} } }, int32s(20_089), '2025-01-01'],
  ['only a converted type', { type: 'INT64', converted: 'TIMESTAMP_MILLIS' }, int64s(1), '1970-01-01T00:00:00.001Z'],
  ['both, by the logical one', { type: 'INT64', converted: 'TIMESTAMP_MICROS', ...timestamp(MICROS, false) }, int64s(1), '1970-01-01T00:00:00.000001'],
  ['an unknown logical type, by the converted one', { type: 'INT32', converted: 'UINT_32', logical: UNKNOWN }, int32s(-1), 2 ** 32 - 1],
  ['an unknown logical type alone', { type: 'INT64', logical: UNKNOWN }, int64s(7), 7n],
  ['an unknown converted type', { type: 'INT32', converted: 99 }, int32s(7), 7],
  ['an unknown unit of time', { type: 'INT64', ...timestamp({ 9: {} }, true) }, int64s(7), 7n],
  ['an annotation that does not fit', { type: 'INT32', logical: { 14: {} } }, int32s(7), 7],
])('reads %s', async (_, column, stored, value) => {
  expect(await readOne(column, stored)).toEqual(value)
})

describe('a list in an older layout', () => {
  const list = element('x', { converted: 'LIST', children: 1 })
  const repeated = (name, more) => element(name, { repetition: 'REPEATED', children: 1, ...more })
  const number = element('n', { type: 'INT32' })
  const numbers = element('n', { type: 'INT32', repetition: 'REPEATED' })

  it.each([
    ['of bare values', [list, numbers], 1, [1, 2]],
    ['of groups named array', [list, repeated('array'), number], 1, [{ n: 1 }, { n: 2 }]],
    ['of groups named after it', [list, repeated('x_tuple'), number], 1, [{ n: 1 }, { n: 2 }]],
    ['of three levels with other names', [list, repeated('bag'), number], 1, [1, 2]],
    ['of lists of bare values', [list, repeated('array', { converted: 'LIST' }), numbers], 2, [[1], [2]]],
  ])('%s is read by the rules of the format', async (_, schema, depth, value) => {
    const pages = [page(2, bytes(runs([1, 0], [1, 1]), runs([2, depth]), int32s(1, 2)))]
    expect(await readCrafted(1, { schema, entries: 2, pages })).toEqual([value])
  })
})
