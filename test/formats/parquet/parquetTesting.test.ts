import { parquetDataFrame } from 'hightable/parquet'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { fromRoot } from '../../../scripts/paths.ts'
import { oracleRows } from '../../support/oracle.ts'
import { readColumn, readRows } from '../../support/readRows.ts'
import { expectBoundsHold } from './boundsOf.ts'

const folder = fromRoot('../shared/parquet-testing')
if (!existsSync(folder)) console.log('Skipping the files of apache/parquet-testing: ../shared/parquet-testing is absent.')

describe.skipIf(!existsSync(folder))('apache/parquet-testing', () => {
  const openShared = name => parquetDataFrame(readFileSync(`${folder}/${name}.parquet`))
  const ownAnswers = ['hadoop_lz4_compressed', 'map_no_value', 'int96_from_spark']
  const names = existsSync(folder) ? readdirSync(folder).flatMap(file => /^(.*)\.parquet$/.exec(file)?.[1] ?? []) : []

  it.each(names.filter(name => !ownAnswers.includes(name)))('%s equals DuckDB', async name => {
    expect(await readRows(await openShared(name))).toEqual(await oracleRows(`${folder}/${name}.parquet`))
  })

  it('reads Hadoop\'s LZ4 as the same rows in raw LZ4', async () => {
    expect(await readRows(await openShared('hadoop_lz4_compressed'))).toEqual(await oracleRows(`${folder}/lz4_raw_compressed.parquet`))
  })

  it('reads a map with no values as one of nulls', async () => {
    const [first] = await readRows(await openShared('map_no_value'))
    expect(first).toEqual([{ 1: null, 2: null, 3: null }, { 1: null, 2: null, 3: null }, [1, 2, 3]])
  })

  it('reads INT96 past the range of 64-bit nanoseconds', async () => {
    expect(await readColumn(await openShared('int96_from_spark'), 'a')).toEqual([
      '2024-01-01T20:34:56.123456',
      '2024-01-01T01:00:00',
      '9999-12-31T03:00:00',
      '2024-12-30T23:00:00',
      null,
      '+290000-12-30T23:00:00',
    ])
  })

  it('gives the key-value metadata of a column chunk', async () => {
    const [{ keyValue }] = await (await openShared('column_chunk_key_value_metadata')).columnChunks('column1')
    expect(keyValue).toEqual({ foo: 'bar', thisiskeywithoutvalue: null })
  })

  it.each(names)('%s has no value outside the bounds that a filter is given', async name => {
    await expectBoundsHold(readFileSync(`${folder}/${name}.parquet`))
  })
})
