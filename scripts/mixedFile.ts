import { existsSync } from 'node:fs'
import { writeParquetOnce } from './duckdb.ts'
import { writePagedCopy } from './pagedFile.ts'
import { fromRoot } from './paths.ts'

const MIXED = `
  SELECT
    i AS id,
    (hash(i, 1) % 100000)::INTEGER AS count,
    (hash(i, 2) >> 1)::BIGINT AS big,
    hash(i, 3) % 1000000007 / 1000.0 AS score,
    CASE WHEN hash(i, 4) % 10 > 0 THEN hash(i, 5) / 1e19 END AS ratio,
    TIMESTAMP '2020-01-01' + to_microseconds((hash(i, 6) % 100000000000000)::BIGINT) AS seen_at,
    ((hash(i, 7) % 100000000)::DECIMAL(18, 0) * 0.01)::DECIMAL(18, 2) AS price,
    ['north', 'south', 'east', 'west', 'upper', 'lower', 'inner', 'outer'][1 + (hash(i, 8) % 8)::INTEGER] AS zone,
    md5(i::TEXT) AS token,
    'entry ' || i || ' of batch ' || md5((i * 7)::TEXT) || ' was checked' AS remark`

/** DuckDB's options for each way to lay the file out. */
export const LAYOUTS = {
  'snappy-groups': '',
  'zstd-one-group': 'COMPRESSION zstd, ROW_GROUP_SIZE 1000000',
}

/** `snappy-pages` is one row group of 1 MB pages with no page index. */
export type Layout = keyof typeof LAYOUTS | 'snappy-pages'

/** The path of a file of 10 mixed columns, which is written on first use. */
export async function mixedFile(layout: Layout, rows = 1_000_000): Promise<string> {
  const path = fromRoot('.cache/data', `mixed-${layout}-${rows}.parquet`)
  if (layout !== 'snappy-pages') return writeParquetOnce(path, `${MIXED} FROM range(${rows}) t(i)`, LAYOUTS[layout])
  if (!existsSync(path)) await writePagedCopy(await mixedFile('snappy-groups', rows), path)
  return path
}
