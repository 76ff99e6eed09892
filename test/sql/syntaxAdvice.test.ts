import { expect, it } from 'vitest'
import { queryRows } from './results.ts'

const tables = { t: [{ id: 1, word: 'a', at: '2024-01-31', größe: 2, flag: true, tags: ['x'], json: '{"key":1}' }] }

// What is refused, a part of the advice, and the query that follows it.
it.each([
  ['SELECT word || word FROM t', 'CONCAT', 'SELECT CONCAT(word, word) FROM t'],
  ['SELECT id::text FROM t', 'CAST', 'SELECT CAST(id AS text) FROM t'],
  ...['at::date', 'date(at)', 'CAST(at AS DATE)'].map(form => [`SELECT ${form} FROM t`, 'DATE_TRUNC', 'SELECT DATE_TRUNC(\'day\', at) FROM t']),
  ['SELECT CAST(id AS numeric) FROM t', 'DOUBLE', 'SELECT ROUND(CAST(id AS DOUBLE), 2) FROM t'],
  ['FROM t WHERE at > DATE \'2024-01-01\'', 'text alone', 'FROM t WHERE at > \'2024-01-01\''],
  ['SELECT at - INTERVAL \'30 days\' FROM t', 'INTERVAL 30 DAY', 'SELECT at - INTERVAL 30 DAY FROM t'],
  ['FROM t WHERE word ILIKE \'A\'', 'Write LIKE', 'FROM t WHERE word LIKE \'A\''],
  ['FROM t WHERE word ~ \'a\'', 'REGEXP_MATCHES', 'FROM t WHERE REGEXP_MATCHES(word, \'a\')'],
  ['SELECT json->>\'key\' FROM t', 'JSON_VALUE', 'SELECT JSON_VALUE(json, \'$.key\') FROM t'],
  ['FROM t WHERE flag IS TRUE', 'COALESCE', 'SELECT COALESCE(NOT flag, FALSE) FROM t WHERE COALESCE(flag, FALSE)'],
  ...['t', 't b'].map(right => [`FROM t a JOIN ${right} USING (id)`, 'Write ON', 'FROM t a JOIN t b ON a.id = b.id']),
  ['FROM t JOIN (FROM t) b ON true', 'WITH', 'WITH b AS (FROM t) SELECT * FROM t JOIN b ON true'],
  ['FROM read_parquet(\'t\')', 'path alone', 'FROM \'t\''],
  ['SELECT year(at) FROM t', 'EXTRACT', 'SELECT EXTRACT(YEAR FROM at) FROM t'],
  ['SELECT EXTRACT(quarter FROM at) FROM t', 'DATE_PART', 'SELECT DATE_PART(\'quarter\', at) FROM t'],
  ['SELECT id FROM t GROUP BY ALL', 'by position', 'SELECT id FROM t GROUP BY 1'],
  ...['SELECT TOP 1 * FROM t', 'FROM t ORDER BY id FETCH FIRST 1 ROWS ONLY'].map(query => [query, 'LIMIT', 'FROM t LIMIT 1']),
  ['FROM t OFFSET 1 LIMIT 1', 'LIMIT before', 'FROM t LIMIT 1 OFFSET 1'],
  ['SELECT substring(word FROM 1 FOR 2) FROM t', 'SUBSTRING(x,', 'SELECT SUBSTRING(word, 1, 2) FROM t'],
  ['SELECT now()', '"now". Write CURRENT_TIMESTAMP', 'SELECT CURRENT_TIMESTAMP'],
  ['SELECT ifnull(1, 2)', 'COALESCE', 'SELECT COALESCE(1, 2)'],
  ['SELECT if(true, 1, 2)', 'CASE', 'SELECT CASE WHEN true THEN 1 ELSE 2 END'],
  ['SELECT stddev(id) FROM t', 'STDDEV_SAMP', 'SELECT STDDEV_SAMP(id) FROM t'],
  ['SELECT strftime(at, \'%Y-%m\') FROM t', 'LEFT', 'SELECT LEFT(CAST(at AS TEXT), 7) FROM t'],
  ['SELECT datediff(\'day\', at, at) FROM t', 'EPOCH', 'SELECT EXTRACT(EPOCH FROM at) - EXTRACT(EPOCH FROM at) FROM t'],
  ['FROM t WHERE id IS DISTINCT FROM 2', 'COALESCE(a = b', 'FROM t WHERE NOT COALESCE(id = 2, id IS NULL AND 2 IS NULL)'],
  ...['tags[1]', 't.tags[1]'].map(form => [`SELECT ${form} FROM t`, '$[0]', 'SELECT JSON_VALUE(tags, \'$[0]\') FROM t']),
  ...['VALUES (1), (2)', 'FROM (VALUES (1), (2)) v'].map(query => [query, 'UNION ALL', 'SELECT 1 AS a UNION ALL SELECT 2']),
  ['SELECT * EXCLUDE (id) FROM t', 'List the columns', 'SELECT word FROM t'],
  ['SELECT try_cast(word AS INT) FROM t', 'Test the text', 'SELECT CASE WHEN REGEXP_MATCHES(word, \'^[0-9]+$\') THEN CAST(word AS BIGINT) END FROM t'],
  ['SELECT split_part(word, \',\', 1) FROM t', 'REGEXP_EXTRACT', 'SELECT REGEXP_EXTRACT(word, \'^[^,]*\') FROM t'],
  ['DESCRIBE t', 'LIMIT 0', 'SELECT * FROM t LIMIT 0'],
  ['SELECT ‘a’', 'straight quotes', 'SELECT \'a\''],
  ...['größe', '`größe`'].map(name => [`SELECT ${name} FROM t`, 'double quotes', 'SELECT "größe" FROM t']),
  ...['data/t.csv', '/data/t.csv', 'my-t.csv'].map(path => [`FROM ${path}`, 'path in quotes', 'FROM \'t\'']),
])('says what to write for %s', async (refused, advice, mended) => {
  await expect(queryRows(refused, tables)).rejects.toMatchObject({ message: expect.stringContaining(advice), position: { start: expect.any(Number) } })
  await queryRows(mended, tables)
})
