import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { writeParquetOnce } from '../../scripts/duckdb.ts'
import { fromRoot } from '../../scripts/paths.ts'

/** The path of a file that DuckDB writes from a query. */
export function duckFile(query, options = '') {
  const name = createHash('sha256').update(query + options).digest('hex').slice(0, 16)
  return writeParquetOnce(fromRoot('.cache/data', `${name}.parquet`), query, options)
}

/** An AsyncBuffer over a file or bytes that records what is read of it. */
export function recordedFile(source) {
  const bytes = typeof source === 'string' ? readFileSync(source) : new Uint8Array(source)
  const reads = []
  return {
    reads,
    byteLength: bytes.length,
    bytesRead: () => reads.reduce((sum, [start, end]) => sum + end - start, 0),
    slice(start, end) {
      reads.push([start, end])
      return Promise.resolve(new Uint8Array(bytes.subarray(start, end)).buffer)
    },
  }
}

/** A small file with a column of each kind, nulls among them. */
export const EVERY_TYPE = `
  SELECT i::INTEGER AS id, COLUMNS(* EXCLUDE i) FROM (SELECT i,
    CASE WHEN i % 7 > 0 THEN i % 3 = 0 END AS flag,
    (i % 256 - 128)::TINYINT AS i8,
    (4294967295 - i)::UINTEGER AS u32,
    CASE WHEN i % 5 > 0 THEN 9007199254740993 * (1 - 2 * (i % 2)) + i END AS i64,
    18446744073709551615::UBIGINT - i::UBIGINT AS u64,
    (i / 10)::FLOAT AS f32,
    CASE WHEN i % 11 = 0 THEN 'NaN'::DOUBLE WHEN i % 13 > 0 THEN i / 7 END AS f64,
    ((i - 500) * 0.01)::DECIMAL(9, 2) AS d32,
    ((i - 500) * 1000000.0001)::DECIMAL(18, 4) AS d64,
    (CASE WHEN i % 2 = 0 THEN '-' ELSE '' END || '12345678901234567890123456' || i || '.000001')::DECIMAL(38, 6) AS d128,
    DATE '1969-06-01' + i::INTEGER AS day,
    TIME '12:34:56' + to_microseconds(i * 250) AS clock,
    TIMESTAMP '1969-12-31 23:59:59' + to_microseconds(i * 500) AS naive,
    make_timestamp_ns(1700000000000000000 + i) AS nanos,
    to_timestamp(1700000000 + i) AS instant,
    md5(i::TEXT)::UUID AS uuid,
    CASE WHEN i % 4 > 0 THEN ['', 'null', 'naïve 🙂', 'two' || chr(10) || 'lines'][1 + i % 5] END AS word,
    CASE WHEN i % 9 > 0 THEN repeat(md5(i::TEXT), 1 + i % 4) END AS text,
    ('\\xFF\\x00' || i)::BLOB AS blob,
    json_object('n', i) AS doc,
    NULL::INTEGER AS nothing,
    CASE WHEN i % 6 > 0 THEN [CASE WHEN n <> 2 THEN (n * 1.5)::DECIMAL(38, 6) END FOR n IN range(i % 5)] END AS list,
    CASE WHEN i % 8 > 0 THEN {'on': DATE '2025-01-01', 'grid': [range(n) FOR n IN range(i % 4)], 'inner': CASE WHEN i % 3 > 0 THEN {'x': i} END} END AS struct,
    CASE WHEN i % 10 > 0 THEN MAP(['k' || n FOR n IN range(i % 3)], [{'v': n} FOR n IN range(i % 3)]) END AS map
  FROM range(5000) t(i))`
