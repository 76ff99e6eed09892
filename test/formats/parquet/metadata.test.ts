import { parquetDataFrame } from 'hightable/parquet'
import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { sqlString, withDuckDb } from '../../../scripts/duckdb.ts'
import { duckFile, EVERY_TYPE, recordedFile } from '../../support/files.ts'

const OPTIONS = 'ROW_GROUP_SIZE 2048, COMPRESSION zstd, KV_METADATA {owner: \'é\', __proto__: \'x\'}, FIELD_IDS {id: 7}'
const everyType = () => duckFile(EVERY_TYPE, OPTIONS)

it('describes the file and its schema as it is stored', async () => {
  const bytes = readFileSync(await everyType())
  const [file] = (await parquetDataFrame(new File([bytes], 'a.parquet'))).metadata.files
  expect(file).toMatchObject({ path: 'a.parquet', bytes: bytes.length, numRows: 5000, createdBy: expect.stringContaining('DuckDB'), codecs: ['ZSTD'] })
  expect(Object.entries(file.keyValue)).toEqual([['owner', 'é'], ['__proto__', 'x']])
  expect(file.schema[0]).toStrictEqual({ name: 'id', repetition: 'OPTIONAL', physicalType: 'INT32', logicalType: 'INT_32', fieldId: 7 })
  expect(Object.fromEntries(file.schema.map(field => [field.name, field]))).toMatchObject({
    instant: { physicalType: 'INT64', logicalType: 'TIMESTAMP(MICROS, UTC)' },
    nanos: { logicalType: 'TIMESTAMP(NANOS)' },
    list: {
      logicalType: 'LIST',
      children: [{ name: 'list', repetition: 'REPEATED', children: [{ physicalType: 'FIXED_LEN_BYTE_ARRAY(16)', logicalType: 'DECIMAL(38, 6)' }] }],
    },
  })
})

it('describes each row group and column chunk as DuckDB does, and reads nothing for that', async () => {
  const path = await everyType()
  const query = `SELECT row_group_id::INT, path_in_schema, compression, encodings, total_compressed_size::INT, total_uncompressed_size::INT, num_values::INT
    FROM parquet_metadata(${sqlString(path)}) ORDER BY row_group_id, column_id`
  const expected = await withDuckDb(async connection => (await connection.runAndReadAll(query)).getRows())
  const file = recordedFile(path)
  const frame = await parquetDataFrame(file)
  file.reads.length = 0
  const chunks = (await Promise.all(frame.header.map(frame.columnChunks))).flat().sort((a, b) => a.rowGroup - b.rowGroup)
  expect(chunks.map(({ rowGroup, path, codec, encodings, compressedBytes, uncompressedBytes, numValues }) =>
    [rowGroup, path.join(', '), codec, encodings.join(', '), compressedBytes, uncompressedBytes, numValues])).toEqual(expected)

  const total = (group, index) => expected.filter(row => row[0] === group).reduce((sum, row) => sum + row[index], 0)
  expect(frame.metadata.rowGroups).toEqual([2048, 2048, 904].map((numRows, group) =>
    ({ file: 0, rowStart: group * 2048, numRows, compressedBytes: total(group, 4), uncompressedBytes: total(group, 5) })))
  expect(file.reads).toEqual([])
})

it.each([
  ['u64', { nulls: 0, min: 18446744073709549568n, max: 18446744073709551615n }],
  ['d128', { nulls: 0, min: '-123456789012345678901234562046.000001', max: '123456789012345678901234562047.000001' }],
  ['nanos', { nulls: 0, min: '2023-11-14T22:13:20', max: '2023-11-14T22:13:20.000002047' }],
  ['word', { nulls: 818, min: '', max: 'two\nlines' }],
  ['nothing', { nulls: 2048 }],
])('gives the statistics of %s as exact values', async (column, statistics) => {
  const [first] = await (await parquetDataFrame(readFileSync(await everyType()))).columnChunks(column)
  expect(first.statistics).toEqual(statistics)
})

it('refuses to describe an unknown column, or any after close()', async () => {
  const frame = await parquetDataFrame(readFileSync(await everyType()))
  await expect(frame.columnChunks('nope')).rejects.toThrow('"nope"')
  frame.close()
  await expect(frame.columnChunks('id')).rejects.toThrow('closed')
})
