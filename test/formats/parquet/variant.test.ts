import { parquetDataFrame } from 'hightable/parquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { duckFile } from '../../support/files.ts'
import { oracleRows } from '../../support/oracle.ts'
import { readColumn, readRows } from '../../support/readRows.ts'
import { bytes, editFooter, int32s } from './craft.ts'

const VALUES = [
  'true',
  '-127::TINYINT',
  '-300::SMALLINT',
  '70000',
  '9007199254740993',
  '0.1::DOUBLE',
  '0.1::FLOAT',
  '-19.90',
  '1234567890.123',
  '-12345678901234567890123456789012.000001::DECIMAL(38, 6)',
  'DATE \'1969-12-31\'',
  'TIME \'12:34:56.000789\'',
  'TIMESTAMP \'2024-01-01 12:00:00.000001\'',
  'to_timestamp(1700000000)',
  'make_timestamp_ns(1700000000000000001)',
  '\'\\xFF\\x00\'::BLOB',
  '\'naïve\'',
  'repeat(\'long \', 40)',
  'md5(\'a\')::UUID',
  'NULL',
  '[1, NULL, 3]',
  '[]::INTEGER[]',
  'range(300)',
  '{a: 1, b: [1.5]}',
  '{a: \'text\', c: {d: NULL}}',
  '{b: [2.5, NULL], z: true}',
  '[{a: 1}, {a: 2}]',
]
const QUERY = `SELECT unnest([${VALUES.map(value => `(${value})::VARIANT`).join()}]) AS v`

describe('a variant that DuckDB wrote', () => {
  it.each(['BIGINT', 'VARCHAR', 'DECIMAL(4, 2)', 'INTEGER[]', 'STRUCT(a INTEGER, b DECIMAL(2, 1)[])', 'STRUCT(a INTEGER)[]'])('equals DuckDB when shredded as %s', async type => {
    const path = await duckFile(QUERY, `SHREDDING {v: '${type}'}`)
    const frame = await parquetDataFrame(readFileSync(path))
    expect(frame.columnTypes.v).toEqual({ kind: 'json' })
    expect(frame.metadata.files[0].schema[0]).toMatchObject({ logicalType: 'VARIANT', children: { length: 3 } })
    expect(await readRows(frame)).toEqual(await oracleRows(path))
  })
})

describe('a variant as it is stored', () => {
  const binary = name => ({ name, type: 'BYTE_ARRAY', repetition_type: 'OPTIONAL' })
  const group = (name, children, more) => ({ name, num_children: children, repetition_type: 'OPTIONAL', ...more })
  /** Names the fields `b` and `__proto__`. */
  const metadata = bytes(1, 2, 0, 1, 10, 'b__proto__')
  const [INT8, OBJECT, ARRAY] = [3 << 2, 2, 3]

  /** A struct that holds a variant. It is annotated afterwards, so that the writer does not encode it. */
  async function read(stored, typed = []) {
    const schema = [{ name: 'root', num_children: 1 }, group('x', 1), group('v', typed.length ? 3 : 2), binary('value'), binary('metadata'), ...typed]
    const file = bytes(new Uint8Array(parquetWriteBuffer({ schema, columnData: [{ name: 'x', data: [{ v: { metadata, ...stored } }] }] })))
    const frame = await parquetDataFrame(editFooter(file, footer => { footer.field_2[2].field_10 = { 16: {} } }))
    return (await readColumn(frame, 'x'))[0].v
  }
  const shreddedField = [group('typed_value', 1), group('a', 2, { repetition_type: 'REQUIRED' }), binary('value'), binary('typed_value')]

  it('is read inside a struct, with its fields in any order and under any name', async () => {
    expect(Object.entries(await read({ value: bytes(OBJECT, 2, 1, 0, 2, 0, 4, INT8, 1, INT8, 2) }))).toEqual([['__proto__', 2], ['b', 1]])
  })

  it('is read with wide counts and offsets', async () => {
    expect(await read({ value: bytes(ARRAY | 0b110 << 2, int32s(1), 0, 0, 0, 2, 0, 0, INT8, 0xff) })).toEqual([-1])
  })

  it('keeps shredded binary as bytes', async () => {
    expect(await read({ typed_value: bytes('abc') }, [binary('typed_value')])).toEqual(bytes('abc'))
  })

  it('tells a missing field from a null one, and joins both parts of an object', async () => {
    expect(await read({ typed_value: { a: {} } }, shreddedField)).toStrictEqual({})
    expect(await read({ value: bytes(OBJECT, 1, 0, 0, 2, INT8, 7), typed_value: { a: { value: bytes(0) } } }, shreddedField)).toStrictEqual({ a: null, b: 7 })
  })

  const nested = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, bytes(0))

  it.each([
    ['is cut short', { value: bytes(INT8) }, 'a variant cannot be decoded (it ends early)'],
    ['has a type from a later format', { value: bytes(63 << 2) }, 'unknown type 63'],
    ['has a later version', { value: bytes(0), metadata: bytes(2, 0, 0) }, 'its version is 2'],
    ['has a field with no name', { value: bytes(OBJECT, 1, 9, 0, 1, 0) }, 'a field has no name'],
    ['claims four billion items', { value: bytes(ARRAY | 0b100 << 2, int32s(-1)) }, 'it ends early'],
    ['would unfold into 2^40 items', { value: nested(40, inner => bytes(ARRAY, 2, 0, 0, inner.length, inner)) }, 'its items overlap'],
    ['nests too deep', { value: nested(300, inner => bytes(ARRAY | 3 << 2, 1, int32s(0, inner.length), inner)) }, 'over the limit of 255 levels'],
    ['has two values', { value: bytes(INT8, 1), typed_value: bytes(1) }, 'it has two values', [binary('typed_value')]],
    ['is a number with fields', { value: bytes(INT8, 1), typed_value: { a: {} } }, 'both an object and something else', shreddedField],
  ].map(([name, stored, message, typed]) => ({ name, stored, message, typed })))('is refused if it $name', async ({ stored, message, typed }) => {
    await expect(read(stored, typed)).rejects.toThrow(message)
  })
})
