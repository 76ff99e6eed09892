import { parquetDataFrame } from 'hightable/parquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { fromRoot } from '../../scripts/paths.ts'
import { duckFile, EVERY_TYPE } from '../support/files.ts'
import { oracleRows } from '../support/oracle.ts'
import { readColumn, readRows } from '../support/readRows.ts'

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

const folder = fromRoot('../shared/parquet-testing')
if (!existsSync(folder)) console.log('Skipping the files of apache/parquet-testing: ../shared/parquet-testing is absent.')

describe.skipIf(!existsSync(folder))('apache/parquet-testing', () => {
  const openShared = name => parquetDataFrame(readFileSync(`${folder}/${name}.parquet`))
  const ownAnswers = ['hadoop_lz4_compressed', 'map_no_value', 'int96_from_spark', 'geospatial']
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

  it('reads geometry as GeoJSON', async () => {
    const rows = await readRows(await openShared('geospatial'), { columns: ['wkt', 'geometry'] })
    expect(rows).toContainEqual(['POINT (30 10)', { type: 'Point', coordinates: [30, 10] }])
  })
})
