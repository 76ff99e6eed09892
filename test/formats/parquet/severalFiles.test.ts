import { sortableDataFrame } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { readFileSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { describe, expect, it, vi } from 'vitest'
import { duckFile } from '../../support/files.ts'
import { oracleRows } from '../../support/oracle.ts'
import { readColumn, readRows } from '../../support/readRows.ts'
import { boundsOf, expectBoundsHold } from './boundsOf.ts'
import { bytes, craft, int32s, page, runs } from './craft.ts'

const fileOf = async (query, name = '') => new File([readFileSync(await duckFile(query))], name)
const filesOf = values => Promise.all(values.map((value, index) => fileOf(`SELECT ${value} AS x`, `${'abc'[index]}.parquet`)))

describe('several files', () => {
  it('are one table, with columns matched by name and null where they are missing', async () => {
    const paths = await Promise.all([
      'SELECT i AS id, md5(i::TEXT) AS text FROM range(1500) t(i)',
      'SELECT 1::BIGINT AS id, true AS unused WHERE false',
      'SELECT [i] AS list, i / 2 AS half, -i AS id FROM range(1500) t(i)',
      'SELECT -i AS id, md5((-i)::TEXT) AS text FROM range(1500) t(i)',
    ].map(query => duckFile(query)))
    const onProgress = vi.fn()
    const sources = paths.map(path => readFileSync(path))
    const frame = await parquetDataFrame(sources, { onProgress })
    expect(frame.header).toEqual(['id', 'text', 'unused', 'list', 'half'])
    expect(await readRows(frame)).toEqual(await oracleRows(paths))
    expect(frame.metadata.rowGroups).toMatchObject([{ file: 0, rowStart: 0 }, { file: 2, rowStart: 1500 }, { file: 3, rowStart: 3000 }])
    expect((await frame.columnChunks('text')).map(({ rowGroup }) => rowGroup)).toEqual([0, 2])
    expect(onProgress).toHaveBeenLastCalledWith({ task: 'open', done: 4, total: 4 })
    await expectBoundsHold(sources)
  })

  it.each([
    [['7::INTEGER', '-9007199254740993'], { kind: 'integer', bits: 64 }, [7n, -9007199254740993n]],
    [['4294967295::UINTEGER', '-1::TINYINT'], { bits: 64, signed: true }, [4294967295n, -1n]],
    [['255::UTINYINT', '-1::TINYINT'], { bits: 16, signed: true }, [255, -1]],
    [['1::INTEGER', '0.5::FLOAT'], { kind: 'float', bits: 64 }, [1, 0.5]],
    [['123.5', '-0.125', '-7::DECIMAL(20, 0)'], { precision: 23, scale: 3 }, ['123.500', '-0.125', '-7.000']],
    [['\'9999-01-01\'::TIMESTAMP_MS', 'make_timestamp_ns(1)'], { unit: 'ns' }, ['9999-01-01T00:00:00', '1970-01-01T00:00:00.000000001']],
    [['\'\\xFF\'::BLOB', '\'text\''], { kind: 'binary' }, [bytes(0xff), 'text']],
    [['[{a: 2}, NULL]', '[{b: true, a: 1::BIGINT}]'], { kind: 'list' }, [[{ a: 2n, b: null }, null], [{ a: 1n, b: true }]]],
    [['MAP {\'k\': 2}', 'MAP {\'k\': 1::BIGINT}'], { kind: 'map' }, [{ k: 2n }, { k: 1n }]],
  ])('widen %j with no loss, and sort as one column', async (values, type, cells) => {
    const files = await filesOf(values)
    const frame = await parquetDataFrame(files)
    expect(frame.columnTypes.x).toMatchObject(type)
    expect(await readColumn(frame, 'x')).toStrictEqual(cells)
    expect(await readColumn(sortableDataFrame(frame), 'x', { orderBy: { column: 'x' } })).toEqual(cells.toReversed())
    await expectBoundsHold(files)
  })

  it('take the type of a column from the files in which it is more than null', async () => {
    const nulls = craft(1, [{ type: 'INT32', repetition: 'OPTIONAL', logical: { 11: {} }, pages: [page(1, runs([1, 0]))] }])
    const frame = await parquetDataFrame([nulls, await fileOf('SELECT \'text\' AS x')])
    expect([frame.columnTypes.x, await readColumn(frame, 'x')]).toEqual([{ kind: 'string' }, [null, 'text']])
  })

  it.each([
    [['1', '2', '\'text\''], '32-bit integer in file 1 (a.parquet), but string in file 3 (c.parquet)'],
    [['1::BIGINT', '1::DOUBLE'], '64-bit integer in file 1 (a.parquet), but 64-bit float in file 2 (b.parquet)'],
    [['1::UBIGINT', '1'], 'unsigned 64-bit integer in file 1 (a.parquet), but 32-bit integer'],
    [['to_timestamp(1)', 'make_timestamp(1)'], 'timestamp in UTC in file 1 (a.parquet), but timestamp with no zone'],
    [['{a: [1.5]}', '{a: [true]}'], 'struct<a: list<decimal(2, 1)>> in file 1 (a.parquet), but struct<a: list<boolean>>'],
  ])('name the clash of %j', async (values, message) => {
    await expect(parquetDataFrame(await filesOf(values))).rejects.toThrow(`column "x" is ${message}`)
  })

  it('name the file that does not open, and the one whose column cannot be read', async () => {
    const [good] = await filesOf(['1'])
    await expect(parquetDataFrame([good, new File([], '_SUCCESS')])).rejects.toThrow('Could not open file 2 (_SUCCESS). This is not a Parquet file: it is empty.')
    const frame = await parquetDataFrame([good, craft(1, [{ type: 42, pages: [page(1, int32s(1))] }])])
    await expect(readColumn(frame, 'x', { rowStart: 1 })).rejects.toThrow('Column "x" of file 2 cannot be read.')
    expect(await readColumn(frame, 'x', { rowEnd: 1 })).toEqual([1])
  })

  it('keep their order however they arrive', async () => {
    const files = Array.from({ length: 50 }, (_, index) => craft(1, [{ type: 'INT32', pages: [page(1, int32s(index))] }]))
    const late = (file, index) => ({ byteLength: file.length, slice: (...range) => setTimeout(index * 7 % 5, file.slice(...range).buffer) })
    expect(await readColumn(await parquetDataFrame(files.map(late)), 'x')).toEqual(files.map((_, index) => index))
  })

  it('are one at least', async () => {
    await expect(parquetDataFrame([])).rejects.toThrow('empty')
  })
})

describe('Hive folders', () => {
  const plain = craft(1, [{ type: 'INT32', pages: [page(1, int32s(7))] }])
  const at = (...paths) => paths.map(path => new File([plain], path))

  it('become columns after the stored ones, with bounds', async () => {
    const files = at('data/year=2024/day=2024-02-29/a.parquet', 'data/year=-5/day=__HIVE_DEFAULT_PARTITION__/a.parquet', 'data/a.parquet')
    const frame = await parquetDataFrame(files)
    expect(frame.columnTypes).toMatchObject({ year: { kind: 'integer', bits: 64 }, day: { kind: 'date' } })
    expect(await readRows(frame)).toEqual([[7, 2024n, '2024-02-29'], [7, -5n, null], [7, null, null]])
    expect(await boundsOf(files, 'day')).toMatchObject([{ nulls: 0, min: '2024-02-29', max: '2024-02-29' }, { nulls: 1 }, { nulls: 1 }])
  })

  it.each([
    [['01', '12'], ['01', '12']],
    [['9223372036854775808'], ['9223372036854775808']],
    [['2023-02-30'], ['2023-02-30']],
    [['2023-13-01'], ['2023-13-01']],
    [['a%2Fb%3D%C3%A9', '100%', '%FF', '', 'NULL'], ['a/b=é', '100%', '%FF', '', 'NULL']],
  ])('keep %j as text', async (texts, values) => {
    const frame = await parquetDataFrame(at(...texts.map(text => `k=${text}/a.parquet`)))
    expect([frame.columnTypes.k.kind, await readColumn(frame, 'k')]).toEqual(['string', values])
  })

  it('read NULL as DuckDB means it, in its own files', async () => {
    expect(await readRows(await parquetDataFrame(await fileOf('SELECT 1 AS x', 'k=NULL/a.parquet')))).toEqual([[1, null]])
  })

  it('yield to a stored column, and are not read into a file\'s name or a token', async () => {
    const frame = await parquetDataFrame(at('x=1/dG9rZW4==/k=1.parquet'))
    expect([frame.header, await readRows(frame)]).toEqual([['x'], [[7]]])
  })
})
