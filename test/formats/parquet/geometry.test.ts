import { parquetDataFrame } from 'hightable/parquet'
import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { duckFile } from '../../support/files.ts'
import { oracleRows } from '../../support/oracle.ts'
import { readRows } from '../../support/readRows.ts'
import { bytes, doubles, int32s, page, readCrafted, sized } from './craft.ts'

const SHAPES = [
  'POINT (0.1 -2)',
  'POINT EMPTY',
  'POINT Z (1 2 3)',
  'LINESTRING Z (1 2 3, 4 5 6)',
  'POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))',
  'MULTIPOINT (1 2, 3 4)',
  'MULTILINESTRING ((1 2, 3 4))',
  'MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)))',
  'GEOMETRYCOLLECTION (POINT (1 2), GEOMETRYCOLLECTION (LINESTRING EMPTY))',
]

it.each(['V1', 'V2'])('gives the GeoJSON of each shape in GeoParquet %s', async version => {
  const path = await duckFile(`SELECT unnest(['${SHAPES.join('\', \'')}', NULL])::GEOMETRY AS shape`, `GEOPARQUET_VERSION '${version}'`)
  const frame = await parquetDataFrame(readFileSync(path))
  const rows = await readRows(frame)
  expect([frame.columnTypes.shape, rows[0]]).toEqual([{ kind: 'geometry' }, [{ type: 'Point', coordinates: [0.1, -2] }]])
  expect(rows).toEqual(await oracleRows(path))
})

const readGeography = async stored => (await readCrafted(1, { type: 'BYTE_ARRAY', logical: { 18: {} }, pages: [page(1, sized(stored))] }))[0]
const point = bytes(1, int32s(1), doubles(1, 2))

it.each([
  ['big-endian', bytes(0, int32s(1).reverse(), doubles(2, 1).reverse()), [1, 2]],
  ['with the flags and system of PostGIS', bytes(1, int32s(0xa0000001, 4326), doubles(1, 2, 3)), [1, 2, 3]],
])('reads a point that is %s', async (_, stored, coordinates) => {
  expect(await readGeography(stored)).toEqual({ type: 'Point', coordinates })
})

it.each([
  ['a curve', bytes(1, int32s(8, 0))],
  ['a line of two billion points', bytes(1, int32s(2, 2 ** 31 - 1))],
  ['a point with more after it', bytes(point, 0)],
  ['a point among polygons', bytes(1, int32s(6, 1), point)],
  ['collections 5,000 deep', bytes(Array.from({ length: 5000 }, () => bytes(1, int32s(7, 1))), point)],
])('leaves %s as bytes', async (_, stored) => {
  expect(await readGeography(stored)).toEqual(stored)
})
