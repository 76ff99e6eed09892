import { describe, expect, it } from 'vitest'
import { readColumn } from '../../../support/readRows.ts'
import { columnFrame, readBack, tableFrame } from './readBack.ts'

const STRING = { kind: 'string' }
const JSON_TYPE = { kind: 'json' }
const integer = (bits, signed = true) => ({ kind: 'integer', bits, signed })
const float = bits => ({ kind: 'float', bits })
const decimal = (precision, scale) => ({ kind: 'decimal', precision, scale })
const time = unit => ({ kind: 'time', unit })
const timestamp = (unit, utc) => ({ kind: 'timestamp', unit, utc })
const parent = (kind, children) => ({ kind, children: Object.entries(children).map(([name, type]) => ({ name, type })) })
const list = element => parent('list', { element })
const map = (key, value) => parent('map', { key, value })
const point = (...coordinates) => ({ type: 'Point', coordinates })
const ring = [[0, 0], [1, 0.1], [1, 1], [0, 0]]
const bytes = (...items) => Uint8Array.from(items)

/**
 * Each case is a column of one file. `written` and `read` are its type and values when read back, where they differ.
 * `duck` is false where DuckDB, or its client, has no exact value or spells it otherwise.
 */
async function check(cases) {
  const length = Math.max(...cases.map(({ values }) => values.length)) + 1
  const padded = values => Array.from({ length }, (_, row) => values[row] ?? null)
  const { frame, duck } = await readBack(tableFrame(cases.map(({ type, values }, index) => ({ name: `c${index}`, type, values: padded(values) }))))
  const duckRows = await duck()
  for (const [index, { type, written = type, values, read = values, duck = read }] of cases.entries()) {
    expect.soft([frame.columnTypes[`c${index}`], await readColumn(frame, `c${index}`)], `case ${index}`).toEqual([written, padded(read)])
    if (duck) expect.soft(duckRows.map(row => row[index]), `case ${index} in DuckDB`).toEqual(padded(duck))
  }
}

describe('a declared type', () => {
  it('is kept for numbers, to the ends of its range', () => check([
    ...[8, 16, 32].flatMap(bits => [
      { type: integer(bits), values: [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1] },
      { type: integer(bits, false), values: [0, 2 ** bits - 1] },
    ]),
    { type: integer(64), values: [-(2n ** 63n), 2n ** 63n - 1n] },
    { type: integer(64, false), values: [0n, 2n ** 64n - 1n] },
    { type: integer(64), values: [1, '9007199254740993'], read: [1n, 9007199254740993n] },
    { type: integer(128), values: [-(10n ** 30n)], written: decimal(31, 0), read: [String(-(10n ** 30n))] },
    { type: float(16), values: [0, -0, 65504, 2 ** -24, NaN, -Infinity] },
    { type: float(32), values: [0, -0, 2 ** -149, NaN, 0.1], read: [0, -0, 2 ** -149, NaN, Math.fround(0.1)] },
    { type: float(64), values: [-0, 0, 5e-324, Number.MAX_VALUE, NaN, Infinity] },
    ...[1, 9, 10, 18, 19, 38].map(digits => ({ type: decimal(digits, 0), values: ['9'.repeat(digits), `-${'9'.repeat(digits)}`, '0'] })),
    { type: decimal(39, 0), values: ['42437', `-${'9'.repeat(38)}`], written: decimal(38, 0) },
    { type: decimal(39, 0), values: ['42437', `1${'0'.repeat(38)}`], written: STRING },
    { type: decimal(76, 10), values: ['-1.5000000000'], written: decimal(38, 10) },
    { type: decimal(76, 10), values: [`-${'9'.repeat(66)}.0000000001`], written: STRING },
    { type: decimal(76, 40), values: [`10.5${'0'.repeat(39)}`, '0'], written: decimal(38, 36), read: [`10.5${'0'.repeat(35)}`, `0.${'0'.repeat(36)}`] },
    { type: decimal(76, 40), values: [`0.${'0'.repeat(39)}1`], written: STRING },
    { type: { kind: 'decimal' }, values: ['9'.repeat(30), '0.000000001'], written: STRING },
    { type: list(decimal(39, 0)), values: [['1']], written: list(decimal(38, 0)) },
    { type: decimal(5, 2), values: ['1.5', 0.1, 7n, '-1.200', '1e2'], read: ['1.50', '0.10', '7.00', '-1.20', '100.00'] },
    { type: decimal(2, -3), values: ['99000'], written: decimal(5, 0) },
    { type: decimal(2, 4), values: ['0.0099'], written: decimal(4, 4), duck: false },
    { type: { kind: 'decimal' }, values: ['-120', '0.125'], written: decimal(6, 3), read: ['-120.000', '0.125'] },
    { type: decimal(2 ** 31 - 1, 1), values: ['1.5'], written: decimal(38, 1) },
    { type: { kind: 'decimal' }, values: ['1e1000'], written: STRING },
    { type: { kind: 'decimal' }, values: ['1.5', 'NaN'], written: STRING },
  ]))

  it('is kept for dates and times, or gives way to one that holds them', () => check([
    { type: { kind: 'date' }, values: ['0001-01-01', '1969-12-31', new Date(0)], read: ['0001-01-01', '1969-12-31', '1970-01-01'] },
    { type: { kind: 'date' }, values: ['-000044-03-15', '+300000-01-01'], duck: false },
    { type: time('s'), values: ['23:59:59'], written: time('ms') },
    { type: time('ms'), values: ['00:00:00.001'] },
    { type: time('us'), values: ['12:34:56.000789', '24:00:00'] },
    { type: time('ns'), values: ['12:34:56.000000001'], duck: false },
    { type: time('us'), values: ['-838:59:59'], written: STRING },
    { type: time('us'), values: ['12:00:00+02'], written: STRING },
    { type: timestamp('s', false), values: ['1969-12-31T23:59:59'], written: timestamp('ms', false) },
    { type: timestamp('ms', true), values: ['9999-12-31T23:59:59.999Z'] },
    { type: timestamp('us', true), values: ['2024-01-01T02:00:00.000001+02:00'], read: ['2024-01-01T00:00:00.000001Z'] },
    { type: timestamp('ns', false), values: ['1969-12-31T23:59:59.999999999'] },
    { type: timestamp('ns', true), values: ['2024-01-01T00:00:00.000000001Z'], duck: false },
    { type: timestamp('ns', false), values: ['9999-12-31T00:00:00.000001'], written: timestamp('us', false) },
    { type: timestamp('ns', false), values: ['9999-12-31T00:00:00', '2024-01-01T00:00:00.000000001'], written: STRING },
    { type: { kind: 'timestamp' }, values: ['2024-01-01T00:00:00Z'], written: timestamp('us', true) },
    { type: { kind: 'timestamp' }, values: [new Date(1)], written: timestamp('us', true), read: ['1970-01-01T00:00:00.001Z'] },
    { type: { kind: 'interval' }, values: ['P1Y2M3DT4.500S', 'PT0S', 'PT1193H2M47.295S'], duck: false },
    ...['P-1D', 'PT0.000001S', 'PT1193H2M47.296S'].map(value => ({ type: { kind: 'interval' }, values: ['P1D', value], written: STRING })),
  ]))

  it('is kept for text, bytes and nested values', () => check([
    { type: { kind: 'boolean' }, values: [true, false, null, true] },
    { type: STRING, values: ['', '🙂\0', 'x'.repeat(200_000)] },
    { type: STRING, values: ['\ufeffa'], duck: false },
    { type: STRING, values: ['a', bytes(0xff)], written: { kind: 'binary' } },
    { type: { kind: 'binary' }, values: [bytes(0xff, 0), 'é'] },
    { type: { kind: 'uuid' }, values: ['ffffffff-0000-4000-8000-0123456789ab'] },
    { type: JSON_TYPE, values: [{ a: [1, null] }, 'null', 1.5, '\\ud800'] },
    { type: JSON_TYPE, values: [[2n ** 64n + 1n]], duck: false },
    { type: { kind: 'geometry' }, values: [
      point(),
      point(1, 2, 3),
      point(1, 2, 3, 4),
      { type: 'MultiPolygon', coordinates: [[ring], [ring, ring]] },
      { type: 'MultiLineString', coordinates: [[], [[1, 2, 3], [4, 5, 6]]] },
      { type: 'GeometryCollection', geometries: [point(1, 2), { type: 'LineString', coordinates: ring }] },
    ] },
    { type: list(list(integer(8))), values: [[], [[]], [null, [null, 1], []], [[2]]] },
    { type: list({ kind: 'interval' }), values: [['P1D'], ['P-1D']], written: list(STRING) },
    { type: { kind: 'list' }, values: [[1.5]], written: list(float(64)) },
    { type: parent('struct', { constructor: STRING, 'a.b': list(STRING) }), values: [{}], read: [{ constructor: null, 'a.b': null }] },
    { type: parent('struct', {}), values: [{}], written: JSON_TYPE },
    { type: map(integer(64), map(STRING, decimal(3, 1))), values: [{}, { '9007199254740993': { a: '1.5', b: null }, '-1': null, 0: {} }] },
    { type: map({ kind: 'date' }, STRING), values: [new Map([['2025-01-01', 'a']])], read: [{ '2025-01-01': 'a' }] },
    { type: map({ kind: 'boolean' }, STRING), values: [{ true: 'a', false: 'b' }] },
    { type: map(float(32), STRING), values: [{ 0.1: 'a', NaN: 'b' }], duck: false },
    { type: map(list(integer(32)), STRING), values: [{ '[1,2]': 'a' }], written: map(STRING, STRING) },
  ]))

  it('claims no coordinate system for a geometry', async () => {
    const { frame } = await readBack(columnFrame([point(500_000, 4_649_776)], { kind: 'geometry' }))
    expect(frame.metadata.files[0].schema[0].logicalType).toContain('srid:0')
  })

  it.each([
    [integer(8), 128, '128 is not a signed 8-bit integer'],
    [integer(32, false), -1, '-1 is not an unsigned 32-bit integer'],
    [integer(32), 1.5, '1.5 is not'],
    [integer(32), '', '"" is not'],
    [integer(64), 2n ** 63n, '9223372036854775808 is not'],
    [integer(64), 2 ** 60, '1152921504606847000 is not'],
    [float(16), 1e5, '100000 is not a 16-bit float'],
    [float(32), 16777217, '16777217 is not'],
    [float(64), 2n ** 53n + 1n, '9007199254740993 is not'],
    [decimal(4, 2), '100', '"100" is not a decimal of 4 digits'],
    [decimal(4, 2), '0.001', '"0.001" is not'],
    [{ kind: 'boolean' }, 1, '1 is not true or false'],
    [{ kind: 'date' }, '2025-02-30', '"2025-02-30" is not a date'],
    [{ kind: 'date' }, new Date(1), '1970-01-01T00:00:00.001Z is not a date'],
    [timestamp('ms', false), '2025-01-01T00:00:00.0001', '"2025-01-01T00:00:00.0001" is not a timestamp in ms'],
    [timestamp('ms', false), '2025-01-01T00:00:00Z', '"2025-01-01T00:00:00Z" is not a timestamp in ms without a time zone'],
    [timestamp('us', true), new Date(NaN), 'Invalid Date is not'],
    [STRING, '\ud800', '"\\ud800" is not valid Unicode text'],
    [JSON_TYPE, ['\\\udc00'], 'is not JSON of valid Unicode text'],
    [{ kind: 'uuid' }, 'x', '"x" is not a UUID'],
    [{ kind: 'geometry' }, { ...point(1, 2), bbox: [] }, 'is not a GeoJSON geometry'],
    [{ kind: 'geometry' }, { type: 'LineString', coordinates: [[1, 2], [1, 2, 3]] }, 'is not a GeoJSON geometry'],
    [list(integer(8)), [1, 300], '300 is not'],
    [list(STRING), 'ab', '"ab" is not a list'],
    [map(STRING, STRING), new Map([[null, 'a']]), 'null is not'],
    [parent('struct', { a: STRING }), { b: 'x' }, '{"b":"x"} is not a struct of ["a"]'],
  ])('refuses a value that it does not hold, and says where (%#)', async (type, value, reason) => {
    const { message } = await readBack(columnFrame([null, value], type)).catch(error => error)
    expect(message).toContain('Column "x" cannot be written as Parquet, at row 1 of the export.')
    expect(message).toContain(reason)
  })
})

describe('a column with no type', () => {
  it('gets the narrowest that holds all its values', () => check([
    { values: [undefined], written: STRING },
    { values: [true], written: { kind: 'boolean' } },
    { values: [1, -(2 ** 31)], written: integer(32) },
    { values: [1, 2 ** 31], written: integer(64), read: [1n, 2n ** 31n] },
    { values: [1n], written: integer(64) },
    { values: [1n, 2n ** 63n], written: integer(64, false) },
    { values: [-1, 2n ** 63n], written: decimal(38, 0), read: ['-1', '9223372036854775808'] },
    ...[0.1, -0, NaN, 1e300].map(value => ({ values: [1, value], written: float(64) })),
    { values: [1n, 0.5], written: float(64), read: [1, 0.5] },
    { values: [0.5, 2n ** 53n + 1n], written: JSON_TYPE, duck: false },
    { values: ['1', '2025-01-01', new URL('http://a.example')], written: STRING, read: ['1', '2025-01-01', 'http://a.example/'] },
    { values: [1, '1', true], written: JSON_TYPE },
    { values: [new Date(-1)], written: timestamp('ms', true), read: ['1969-12-31T23:59:59.999Z'] },
    { values: [new Date(0), new Date(NaN)], written: STRING, read: ['1970-01-01T00:00:00Z', 'Invalid Date'] },
    { values: [bytes(0xff)], written: { kind: 'binary' } },
    { values: [[], [1], Float32Array.of(0.5)], written: list(float(64)), read: [[], [1], [0.5]] },
    { values: [{ a: null, b: [1n] }, { b: [], a: 'x' }], written: parent('struct', { a: STRING, b: list(integer(64)) }) },
    { values: [{ a: 1 }, { b: 1 }], written: JSON_TYPE },
    { values: [new Map([[1, 2]])], written: JSON_TYPE, read: [{ 1: 2 }] },
    { type: { kind: 'yet to come' }, values: [1], written: integer(32) },
  ]))

  it('is decided by its last row too', async () => {
    const { frame } = await readBack(columnFrame([...new Array(20_000).fill(1), 0.5]))
    expect(await readColumn(frame, 'x', { rowStart: 19_999 })).toEqual([1, 0.5])
  })

  it('refuses a value that holds itself, and takes one that is only deep', async () => {
    const loop = []
    loop.push(loop)
    await expect(readBack(columnFrame([loop]))).rejects.toThrow('at row 0 of the export. A value holds itself.')
    const deep = JSON.parse(`${'['.repeat(300)}1${']'.repeat(300)}`)
    expect(await (await readBack(columnFrame([deep]))).ours()).toEqual([[deep]])
  })
})
