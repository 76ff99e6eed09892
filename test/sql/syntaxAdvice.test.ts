import { DuckDBInstance } from '@duckdb/node-api'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { parquetDataFrame } from 'hightable/parquet'
import { sqlString } from '../../scripts/duckdb.ts'
import { duckFile, recordedFile } from '../support/files.ts'
import { cellValue } from '../support/oracle.ts'
import { queryRows } from './results.ts'

// Every pair of nulls and values, and values at the edges of each recipe.
const TABLE = `SELECT *, id AS größe FROM (VALUES
  (1, 1, 1, 'ab', 'a', true, TIMESTAMP '2024-01-31 23:59:59.9', TIMESTAMP '2024-02-01 00:00:00.1', ['x', 'y'], '{"key":"v"}', 1.234),
  (2, 1, 2, 'a,b', NULL, false, '2024-01-31 00:00:00', '2024-01-30 12:00:00', ['z'], '{"key":null}', -2.567),
  (3, NULL, 2, '-5', 'b', NULL, '1969-12-31 23:59:58.5', '2024-12-31 00:00:00', [], '{}', 0),
  (4, 1, NULL, '12', '', true, '2023-12-01 05:06:07', NULL, [NULL], '{"key":"12"}', 10),
  (5, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (6, 3, 2, '', 'A', false, '2024-04-01 00:00:01', '2024-04-01 00:00:01', ['a'], '{"other":1}', 3.5),
  (7, 0, 0, 'A', ',', true, '2024-02-29 12:00:00', '2025-02-28 12:00:00', ['b'], '{"key":""}', 0.004),
  (8, 2, 5, '+7', 'a', true, '2024-01-31 00:00:01', '2024-01-31 00:00:00', ['c'], '{"key":"w"}', 99.999),
  (9, 2, 2, 'a', 'a', true, '2025-01-01 00:00:00', '2025-01-01 00:00:00', ['d'], '{"key":"x"}', 1)
) v(id, m, n, word, other, flag, began, ended, tags, doc, price)`

let instance
let duck
const tables = {}

beforeAll(async () => {
  const path = await duckFile(TABLE)
  tables.t = await parquetDataFrame(recordedFile(path))
  instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false', threads: '1' })
  duck = await instance.connect()
  await duck.run(`CREATE TABLE t AS FROM ${sqlString(path)}`)
})

afterAll(() => {
  tables.t.close()
  duck.closeSync()
  instance.closeSync()
})

async function duckRows(query) {
  const result = await duck.runAndReadAll(query)
  return result.getRows().map(row => row.map((value, index) => cellValue(value, result.columnType(index))))
}

/** A number by its value, whatever its type, and a day as its midnight. */
function comparable(value) {
  if (typeof value === 'number' || typeof value === 'bigint') return Number(Number(value).toPrecision(12))
  return typeof value === 'string' ? value.replace(/T00:00:00$/, '') : value
}

async function expectAdvice(refused, advice, mended, original) {
  const { message, position } = await queryRows(refused, tables).catch(error => error)
  expect([message, position?.start]).toEqual([expect.stringContaining(advice), expect.any(Number)])
  const expected = await duckRows(original)
  expect((await queryRows(mended, tables)).map(row => row.map(comparable))).toEqual(expected.map(row => row.map(comparable)))
}

const selecting = (expression, names) => `SELECT ${expression} FROM (SELECT ${names} FROM t) v`
const FIELDS = ['year', 'month', 'day', 'hour', 'minute', 'second']

// What is refused, the recipe as the advice spells it, and what its names stand for. Then, if they differ, what DuckDB and we are to run.
it.each([
  ['a || b', 'CONCAT(a, b)', 'word AS a, other AS b'],
  ['x::text', 'CAST(x AS type)', 'm AS x', { mended: 'CAST(x AS text)' }],
  ...['x::date', 'date(x)', 'CAST(x AS DATE)'].map(form => [form, 'DATE_TRUNC(\'day\', x)', 'began AS x']),
  ['CAST(x AS numeric(9, 2))', 'Cast to DOUBLE, and use ROUND(x, digits)', 'price AS x', {
    original: 'CAST(x AS numeric(9, 2))::DOUBLE',
    mended: 'ROUND(CAST(x AS DOUBLE), 2)',
  }],
  ...['DATE', 'TIMESTAMP'].map(type => [`x > ${type} '2024-01-31'`, 'x > \'2024-01-31\'', 'began AS x']),
  ['x - INTERVAL \'30 days\'', 'INTERVAL 30 DAY', 'began AS x', { mended: 'x - INTERVAL 30 DAY' }],
  ['x ILIKE \'a%\'', 'Write LIKE', 'word AS x', { mended: 'x LIKE \'a%\'' }],
  ['x NOT ILIKE \'a%\'', 'Write NOT LIKE', 'word AS x', { mended: 'x NOT LIKE \'a%\'' }],
  ['x ~ \'a|b\'', 'Write REGEXP_MATCHES(x, \'^(pattern)$\')', 'word AS x', { mended: 'REGEXP_MATCHES(x, \'^(a|b)$\')' }],
  ['x !~ \'a|b\'', 'Write NOT REGEXP_MATCHES(x, \'^(pattern)$\')', 'word AS x', { mended: 'NOT REGEXP_MATCHES(x, \'^(a|b)$\')' }],
  ['x ~~* \'a%\'', 'Write LIKE', 'word AS x', { mended: 'x LIKE \'a%\'' }],
  ['x !~~* \'a%\'', 'Write NOT LIKE', 'word AS x', { mended: 'x NOT LIKE \'a%\'' }],
  ['x->>\'key\'', 'JSON_VALUE(x, \'$.key\')', 'doc AS x'],
  ['x IS TRUE', 'Write COALESCE(x, FALSE)', 'flag AS x'],
  ['x IS FALSE', 'Write COALESCE(NOT x, FALSE)', 'flag AS x'],
  ['x IS NOT TRUE', 'Write COALESCE(NOT x, TRUE)', 'flag AS x'],
  ['x IS NOT FALSE', 'Write COALESCE(x, TRUE)', 'flag AS x'],
  ['a IS DISTINCT FROM b', 'Write COALESCE(a <> b, a IS NOT NULL OR b IS NOT NULL)', 'm AS a, n AS b'],
  ['a IS NOT DISTINCT FROM b', 'Write COALESCE(a = b, a IS NULL AND b IS NULL)', 'm AS a, n AS b'],
  ...['x[1]', 'v.x[1]'].map(form => [form, 'JSON_VALUE(x, \'$[0]\')', 'tags AS x']),
  ['try_cast(x AS BIGINT)', 'CASE WHEN REGEXP_MATCHES(x, \'^[-+]?[0-9]+$\') THEN CAST(x AS BIGINT) END', 'word AS x'],
  ['split_part(x, \',\', 1)', 'REGEXP_EXTRACT(x, \'^[^,]*\')', 'word AS x'],
  ...FIELDS.map(field => [`${field}(x)`, 'EXTRACT(YEAR FROM x), or the same', 'began AS x', { mended: `EXTRACT(${field} FROM x)` }]),
  ['EXTRACT(quarter FROM x)', 'DATE_PART(\'quarter\', x)', 'began AS x'],
  ['substring(x FROM start FOR length)', 'SUBSTRING(x, start, length)', 'word AS x, n + 1 AS start, m AS length'],
  ['now() > x', '"now". Write CURRENT_TIMESTAMP', 'began AS x', { original: 'now()::TIMESTAMP > x', mended: 'CURRENT_TIMESTAMP > x' }],
  ['ifnull(a, b)', 'Write COALESCE', 'm AS a, n AS b', { mended: 'COALESCE(a, b)' }],
  ['if(x, 1, 2)', 'CASE WHEN … THEN … ELSE … END', 'flag AS x', { mended: 'CASE WHEN x THEN 1 ELSE 2 END' }],
  ['stddev(x)', 'Write STDDEV_SAMP', 'm AS x', { mended: 'STDDEV_SAMP(x)' }],
  ['strftime(x, \'%Y-%m\')', 'LEFT(CAST(x AS TEXT), 7)', 'began AS x'],
  ['strftime(x, \'%Y-%m-01\')', 'DATE_TRUNC(\'month\', x)', 'began AS x'],
  ['datediff(\'second\', a, b)', 'FLOOR(EXTRACT(EPOCH FROM b)) - FLOOR(EXTRACT(EPOCH FROM a))', 'began AS a, ended AS b'],
])('gives a recipe for %s that has DuckDB\'s answer', async (refused, advice, names, { original = refused, mended = advice.replace(/^Write /, '') } = {}) => {
  await expectAdvice(selecting(refused, names), advice, selecting(mended, names), selecting(original, names))
})

const JOINED = 'SELECT a.id, b.word FROM t a JOIN t b ON a.id = b.id ORDER BY 1'
const FIRST = 'SELECT id FROM t ORDER BY id LIMIT 1'
const IDS = 'SELECT id FROM t'

// What is refused, a part of the advice, and the query that follows it. Then, if DuckDB refuses it too, what was meant.
it.each([
  ['SELECT a.id, b.word FROM t a JOIN t b USING (id) ORDER BY 1', 'ON a.id = b.id', JOINED],
  ['SELECT a.id, t.word FROM t a JOIN t USING (id) ORDER BY 1', 'ON a.id = b.id', JOINED],
  ['SELECT count(*) FROM t JOIN (FROM t) b ON t.m = b.n', 'WITH b AS', 'WITH b AS (FROM t) SELECT count(*) FROM t JOIN b ON t.m = b.n'],
  ...['', 'NOT '].map(not => [`${IDS} WHERE word ${not}ILIKE 'A'`, `Write ${not}LIKE`, `${IDS} WHERE word ${not}LIKE 'A'`]),
  ['SELECT id FROM read_parquet(\'t\')', 'path alone', 'SELECT id FROM \'t\'', IDS],
  ['SELECT m, count(*) FROM t GROUP BY ALL ORDER BY 1', 'by position', 'SELECT m, count(*) FROM t GROUP BY 1 ORDER BY 1'],
  ['SELECT m, n FROM t ORDER BY ALL', 'by position', 'SELECT m, n FROM t ORDER BY 1, 2'],
  ['SELECT TOP 1 id FROM t ORDER BY id', 'LIMIT', FIRST, FIRST],
  ['SELECT id FROM t ORDER BY id FETCH FIRST 1 ROWS ONLY', 'LIMIT', FIRST],
  ['SELECT id FROM t OFFSET 2 LIMIT 3', 'LIMIT before', 'SELECT id FROM t LIMIT 3 OFFSET 2'],
  ...['VALUES (1), (2)', 'FROM (VALUES (1), (2)) v'].map(query => [query, 'SELECT 1 AS a UNION ALL SELECT 2', 'SELECT 1 AS a UNION ALL SELECT 2']),
  ['SELECT * EXCLUDE (id) FROM (SELECT id, word FROM t) v', 'List the columns', 'SELECT word FROM t'],
  ['DESCRIBE t', 'LIMIT 0', 'SELECT * FROM t LIMIT 0', 'FROM t LIMIT 0'],
  ['SELECT ‘a’', 'straight quotes', 'SELECT \'a\'', 'SELECT \'a\''],
  ...['größe', '`größe`'].map(name => [`SELECT ${name} FROM t`, 'double quotes', 'SELECT "größe" FROM t', 'SELECT größe FROM t']),
  ...['data/t.csv', '/data/t.csv', 'my-t.csv'].map(path => [`FROM ${path}`, 'path in quotes', 'SELECT id FROM \'t\'', IDS]),
])('says how to write %s, with DuckDB\'s answer', async (refused, advice, mended, original = refused) => {
  await expectAdvice(refused, advice, mended, original)
})
