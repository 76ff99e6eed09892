// The tables and queries of the differential test.

export const TABLES = {
  t: `SELECT i::INTEGER AS id,
    CASE WHEN i % 7 > 0 THEN (i * 13 % 11 - 3)::INTEGER END AS k,
    CASE WHEN i % 5 > 0 THEN (9007199254740990 + i % 9) * (1 - 2 * (i % 4 = 3)::INTEGER) END AS big,
    CASE WHEN i % 17 = 0 THEN 'NaN'::DOUBLE WHEN i % 41 = 0 THEN 'Infinity'::DOUBLE WHEN i % 13 > 0 THEN (i * 7 % 40 - 12) / 4 END AS x,
    CASE WHEN i % 6 > 0 THEN (i % 23 / 10)::FLOAT END AS f,
    CASE WHEN i % 8 > 0 THEN ((i * 37 % 211 - 90) * 0.55)::DECIMAL(9, 2) END AS price,
    CASE WHEN i % 9 > 0 THEN ('12345678901234567890.00000' || i % 7)::DECIMAL(38, 6) END AS wide,
    CASE WHEN i % 10 > 0 THEN TIMESTAMP '2019-12-31 23:59:59' + to_microseconds(i % 4 * 500001) + to_days((i % 45 * 2)::INTEGER) END AS ts,
    to_timestamp(1577836800 + i * 3600) AS instant,
    CASE WHEN i % 11 > 0 THEN DATE '2020-01-25' + (i % 40)::INTEGER END AS d,
    TIME '12:00:00' + to_microseconds(i * 100500) AS clock,
    CASE WHEN i % 12 > 0 THEN ['pear', 'fig', '', 'a|b', 'a', 'NULL', 'two' || chr(10) || 'lines', '🙂', '～', '10', '9'][1 + i % 11] END AS word,
    ['b|c', 'c', 'pear'][1 + i % 3] AS tag,
    CASE WHEN i % 4 > 0 THEN i % 3 = 0 END AS flag,
    md5((i % 5)::TEXT)::UUID AS uuid,
    CASE WHEN i % 6 > 0 THEN [(n * 4.5)::DECIMAL(9, 1) FOR n IN range(i % 4, 0, -1)] END AS list,
    {'a': i % 3, 'on': DATE '2020-01-01' + (i % 2)::INTEGER} AS s
  FROM range(240) r(i)`,
  u: `SELECT i AS uid, CASE WHEN i % 5 > 0 THEN i % 9 END AS k, (i % 9)::DECIMAL(20, 3) AS dk, ['pear', 'fig', NULL, 'NULL'][1 + i % 4] AS name,
    9007199254740991 + i AS big, (DATE '2020-01-25' + i::INTEGER)::TIMESTAMP AS midnight, i AS "a.b", i + 1 AS "__proto__", i + 2 AS "Year"
  FROM range(14) r(i)`,
}

const lines = text => text.trim().split('\n').map(line => line.trim())

/** One whose last ORDER BY is outside all brackets has a total order. The rows of any other are compared as a set. */
export const AGREEING = lines(String.raw`
  SELECT * FROM t
  FROM u
  SELECT id, id FROM t
  SELECT ID, T.Word FROM T
  SELECT "a.b", "__proto__", u.year FROM u WHERE "a.b" > 3
  SELECT id FROM t LIMIT 5 OFFSET 230
  SELECT id FROM t LIMIT 0
  SELECT id FROM t OFFSET 500
  SELECT id, big FROM t WHERE big = 9007199254740993
  SELECT id FROM t WHERE big IN (9007199254740993, -9007199254740995)
  SELECT id FROM t WHERE big + 1 = 9007199254740993
  SELECT id, big % 10, big - 9007199254740990, -big, abs(big) FROM t
  SELECT id, big + (k * 2 + 1), big - abs(k), big + -k FROM t
  SELECT 9007199254740993, 12345678901234567890.000001, 99999999999999999999, 1.5, -2, 1e3 FROM u
  SELECT id FROM t WHERE wide = 12345678901234567890.000003
  SELECT id FROM t WHERE NOT (x > 2)
  SELECT id FROM t WHERE k NOT IN (3)
  SELECT id FROM t WHERE k NOT IN (3, NULL)
  SELECT id FROM t WHERE k = NULL OR k + 1 NOT IN (id, 2)
  SELECT id, k > 2, NOT flag, flag AND k > 2, flag OR k > 2, k IN (1, NULL), k BETWEEN 0 AND 3, word LIKE 'p%' FROM t
  SELECT id FROM t WHERE flag
  SELECT id FROM t WHERE k
  SELECT id FROM t WHERE ts > '2020-01-01'
  SELECT id FROM t WHERE ts = '2020-01-02 23:59:59.500001'
  SELECT id FROM t WHERE instant >= '2020-01-05T02:00:00+02:00'
  SELECT id FROM t WHERE d BETWEEN '2020-02-01' AND '2020-02-29'
  SELECT id FROM t WHERE d < ts
  SELECT id FROM t WHERE clock > '12:00:10.05'
  SELECT id FROM t WHERE uuid = 'CFCD2084-95D5-65EF-66E7-DFF9F98764DA'
  SELECT id FROM t WHERE k = '3' OR flag = 'true'
  SELECT id FROM t WHERE f = 0.1 OR f >= 2.1
  SELECT id FROM t WHERE 9.35 <= price
  SELECT id FROM t WHERE x = 'NaN'
  SELECT id FROM t WHERE x = x AND price > k
  SELECT id FROM t WHERE word LIKE '%e%'
  SELECT id FROM t WHERE word LIKE 'two%s' OR word LIKE '_' OR word LIKE ''
  SELECT id FROM t WHERE word NOT LIKE '%|_'
  SELECT id FROM t WHERE word LIKE 'p_a%' AND k > 0
  SELECT id, s.a, s.on FROM t WHERE s.on > '2020-01-01'
  SELECT id, k FROM t ORDER BY k, id
  SELECT id, x FROM t ORDER BY x DESC, id
  SELECT id, word FROM t ORDER BY word, id DESC
  SELECT id, price FROM t WHERE flag ORDER BY price DESC, id LIMIT 7 OFFSET 3
  SELECT id FROM t ORDER BY big DESC NULLS FIRST, ts NULLS FIRST, id
  SELECT id FROM t WHERE id % 3 = 0 ORDER BY wide, price, id LIMIT 20
  SELECT * FROM t ORDER BY 4, 1
  SELECT *, -id FROM u JOIN t ON uid = id ORDER BY 2, 1
  SELECT id, -k AS k FROM t ORDER BY k, id
  SELECT id, k * 2 AS twice, twice + 1 FROM t WHERE twice > 4 ORDER BY twice DESC, id
  SELECT id FROM t ORDER BY list, id
  SELECT count(*), count(k), count(DISTINCT word), count(DISTINCT x) FROM t
  SELECT count(*) FROM t WHERE k > 2
  SELECT count(*) FROM t WHERE k + 1 > 2
  SELECT sum(k), sum(big), sum(price), sum(wide), sum(x), sum(f) FROM t
  SELECT avg(k), avg(price), avg(x) FROM t
  SELECT min(price), max(price), min(word), max(word), max(x), min(x), max(big), min(ts), max(flag), max(f) FROM t
  SELECT count(*), sum(k), min(word), array_agg(k), median(k) FROM t WHERE id < 0
  SELECT sum(DISTINCT k), avg(DISTINCT k), sum(k) FILTER (WHERE flag), count(*) FILTER (WHERE NOT flag) FROM t
  SELECT stddev_samp(k), stddev_pop(price), median(k), median(x), percentile_cont(0.3) WITHIN GROUP (ORDER BY id) FROM t
  SELECT k, count(*), sum(price) FROM t GROUP BY k
  SELECT word, tag, count(*) FROM t GROUP BY word, tag
  SELECT x, count(*) FROM t GROUP BY x
  SELECT big, wide, count(*) FROM t GROUP BY 1, 2
  SELECT k % 3 AS bucket, max(ts) FROM t GROUP BY bucket HAVING count(*) > 20 ORDER BY 1
  SELECT (k + id % 2) * 2, k, count(*) FROM t GROUP BY k, k + id % 2
  SELECT word, sum(k) AS k FROM t GROUP BY word HAVING k > 30 ORDER BY k DESC, word
  SELECT word FROM t GROUP BY word ORDER BY max(price) DESC, word LIMIT 4
  SELECT k, string_agg(word, ';'), array_agg(price) FROM t WHERE id < 30 GROUP BY k
  SELECT count(*) FROM t HAVING count(*) > 1000
  SELECT 1 FROM t HAVING count(*) > 10
  SELECT DISTINCT word, tag FROM t
  SELECT DISTINCT x FROM t ORDER BY x DESC
  SELECT DISTINCT k % 2, flag FROM t
  SELECT t.id, u.uid FROM t JOIN u ON t.k = u.k
  SELECT id, uid FROM t JOIN u ON u.dk = t.k WHERE id < 50 AND name = 'fig'
  SELECT id, uid FROM t JOIN u ON t.big = u.big
  SELECT id, uid FROM t JOIN u ON d = midnight
  SELECT id, uid FROM t LEFT JOIN u ON word = name
  SELECT id, uid FROM t LEFT JOIN u ON t.k = u.k WHERE uid IS NULL
  SELECT id, uid FROM t LEFT JOIN u ON t.k = u.k AND flag AND uid > 4
  SELECT id, uid FROM t LEFT JOIN u ON t.k = u.k AND id < uid * 9
  SELECT id, uid FROM t RIGHT JOIN u ON t.k = u.k AND word = name WHERE id IS NULL OR id > 100
  SELECT id, uid FROM t FULL JOIN u ON id = uid + 230 AND uid > 2
  SELECT id, uid FROM t JOIN u ON id < uid AND uid = u.k
  SELECT a.uid, b.uid FROM u a JOIN u b ON a.uid = a.k
  SELECT a.*, b.* FROM u a JOIN u b ON a.uid = b.k JOIN t ON t.id = b.uid
  SELECT id, uid FROM t, u WHERE id < 3
  SELECT id, uid FROM t, u WHERE u.k = t.k AND word = name
  SELECT id, uid FROM 't', 'u' AS v WHERE t.k = v.k OR id = uid ORDER BY id, uid
  SELECT id, a.uid, b.uid FROM t, u a, u AS b WHERE a.uid = id AND b.k = a.k
  SELECT id, a.uid, b.uid FROM t LEFT JOIN u a ON id = a.uid, u b WHERE a.k = b.uid
  SELECT id, a.uid, b.uid FROM t, u a LEFT JOIN u b ON a.k = b.uid WHERE id = a.uid AND b.k = t.k
  SELECT id, a.uid, b.uid FROM t CROSS JOIN u a RIGHT JOIN u b ON a.k = b.uid AND id < 3 WHERE id = a.k OR id IS NULL
  SELECT a.id, b.id FROM t a, t b WHERE a.x = b.price AND a.big = b.big
  SELECT a.id, b.id FROM t a, t b WHERE a.x = b.x AND a.id < 40
  SELECT count(*) FROM t CROSS JOIN u GROUP BY u.k, flag
  SELECT id FROM t WHERE EXISTS (SELECT 1 FROM u a, u b WHERE a.uid = b.k AND b.uid = id)
  SELECT 1
  SELECT 1 + 2 AS three, upper('a'), NULL, count(*);
  SELECT 1 WHERE 1 = 2
  SELECT 2 AS n UNION ALL SELECT 1 UNION ALL SELECT uid FROM u ORDER BY n LIMIT 4
  SELECT (SELECT count(*) FROM t), (SELECT extract(YEAR FROM max(ts)) FROM t) AS year
  WITH bounds AS (SELECT 3 AS low, 6 AS high) SELECT id, (SELECT id + 1) FROM t, bounds WHERE id BETWEEN low AND high
  SELECT id, uid FROM t POSITIONAL JOIN u WHERE id > 3 AND id < 20
  WITH none AS (SELECT uid, 1 AS one FROM u WHERE uid < 0) SELECT id, one FROM t LEFT JOIN none ON id = uid
  WITH a AS (SELECT k, count(*) AS n FROM t GROUP BY k), b AS (SELECT * FROM a WHERE n > 18) SELECT a.k, b.n FROM a LEFT JOIN b ON a.k = b.k
  WITH t AS (SELECT id, price FROM t WHERE k > 1) SELECT price FROM t WHERE id > 100
  SELECT * FROM (SELECT id, k FROM t ORDER BY id DESC LIMIT 20) WHERE k > 0
  SELECT * FROM (SELECT id FROM t LIMIT 20 OFFSET 5) LIMIT 30 OFFSET 10
  SELECT max(n) FROM (SELECT count(*) AS n FROM t GROUP BY word) AS counts
  SELECT count(*) FROM (SELECT DISTINCT word, flag FROM t)
  SELECT id FROM t WHERE k > (SELECT avg(k) FROM t)
  SELECT id FROM t WHERE price = (SELECT max(price) FROM t) OR f = (SELECT max(f) FROM t)
  SELECT id, (SELECT uid FROM u WHERE uid < 0) FROM t
  SELECT id FROM t WHERE k IN (SELECT dk FROM u WHERE uid > 10)
  SELECT id FROM t WHERE k NOT IN (SELECT k FROM u)
  SELECT id, k IN (SELECT k FROM u), k IN (SELECT k FROM u WHERE uid < 0) FROM t
  SELECT uid FROM u WHERE EXISTS (SELECT 1 FROM t WHERE t.k = u.k AND word = name)
  SELECT uid FROM u WHERE NOT EXISTS (SELECT * FROM t WHERE t.big = u.big)
  SELECT uid, (SELECT max(ts) FROM t WHERE t.k = u.k), uid IN (SELECT id FROM t WHERE t.k < u.k) FROM u
  SELECT k, (SELECT count(*) FROM t WHERE t.k = u.k AND id > (SELECT min(uid) FROM u v WHERE v.k = u.k)) FROM u GROUP BY k
  SELECT k FROM t UNION SELECT dk FROM u ORDER BY 1 DESC
  SELECT id, word FROM t WHERE id < 5 UNION ALL SELECT uid, name FROM u
  SELECT k FROM t INTERSECT SELECT k FROM u
  SELECT word FROM t EXCEPT SELECT name FROM u
  SELECT k FROM t EXCEPT ALL SELECT k FROM u
  SELECT id, row_number() OVER (PARTITION BY x ORDER BY price DESC, id) FROM t
  SELECT id, row_number() OVER () FROM t WHERE k > 3
  SELECT k, row_number() OVER (ORDER BY sum(price), k) AS place FROM t GROUP BY k ORDER BY place
  SELECT id, item FROM t, UNNEST(list) AS items(item) WHERE item > 5
  SELECT id, item FROM t LEFT JOIN UNNEST(list) AS items(item) ON true
  SELECT id, array_sort(list), array_position(list, 9), array_length(list) FROM t
  SELECT id, CASE WHEN k > 2 THEN price WHEN flag THEN 0.125 ELSE k END, CASE k WHEN 1 THEN 'one' WHEN NULL THEN 'null' END FROM t
  SELECT id FROM t ORDER BY coalesce(price, k, 0), id
  SELECT id, coalesce(word, 'none'), nullif(k, 3), nullif(price, 11), greatest(price, k), least(x, k), greatest(d, '2020-02-10') FROM t
  SELECT id, coalesce(ts, '2020-01-01'), coalesce(d, ts), coalesce(d, '2020-01-01'), coalesce(f, 0.1), coalesce(f, 0) FROM t
  SELECT d FROM t UNION SELECT midnight FROM u
  SELECT id, replace(tag, '', 'x'), replace(tag, 'c', '$&$&'), replace(tag, word, 'x') FROM t
  SELECT a.uid, b.uid FROM u a FULL JOIN u b ON a.k < b.k AND a.name = b.name
  SELECT uid, (SELECT id + uid FROM t WHERE id > uid ORDER BY id LIMIT 1), (SELECT count(*) FROM (SELECT id FROM t WHERE id < u.uid)) FROM u
  SELECT s, list, count(*) FROM t GROUP BY s, list
  SELECT id, CAST(price AS INTEGER), CAST(k / 2 AS INTEGER), CAST(big AS TEXT), CAST(price AS DOUBLE), CAST(k AS BOOLEAN), CAST(flag AS INT) FROM t
  SELECT CAST('false' AS BOOLEAN), CAST('9007199254740993' AS BIGINT), CAST(2.5 AS INT), CAST(' 1.5' AS DOUBLE) FROM u
  SELECT id, k + 1, k * -1, k % 3, k / 4, price * 2, x - f, mod(k, 2), abs(price), -price FROM t
  SELECT id, round(x), round(price, 1), round(k / 3, 2), round(id, -1), floor(x), ceil(price), floor(k), sqrt(id), power(k, 2), sign(k) FROM t
  SELECT id, upper(tag), lower(word), length(tag), substr(tag, 2, 2), replace(word, 'a', 'o'), trim(word), left(tag, 1), instr(tag, 'c') FROM t
  SELECT id, ts + INTERVAL 1 MONTH, ts - INTERVAL 90 MINUTE, d + INTERVAL 1 MONTH, d + INTERVAL 1 YEAR, d + INTERVAL 5 HOUR FROM t
  SELECT id, date_trunc('month', ts), date_trunc('week', ts), date_trunc('quarter', d), date_trunc('second', ts) FROM t
  SELECT id, extract(YEAR FROM ts), extract(HOUR FROM t.ts), extract(DOW FROM d), extract(EPOCH FROM ts), date_part('second', clock) FROM t
  SELECT date_trunc('month', ts) AS month, count(*) FROM t WHERE ts + INTERVAL 1 DAY > '2020-01-20' GROUP BY month ORDER BY month
`)

/** DuckDB runs these. Each has a part of our message. */
export const REFUSED = [
  ['SELECT word || tag FROM t', 'Unexpected character "|"'],
  ['SELECT id FROM t WHERE word ILIKE \'P%\'', 'found ILIKE'],
  ['SELECT id FROM t WHERE d > DATE \'2020-02-01\'', 'found \'2020-02-01\''],
  ['SELECT CAST(ts AS DATE) FROM t', 'cast type'],
  ['SELECT id::TEXT FROM t', 'Unexpected character ":"'],
  ['SELECT id FROM t, u a RIGHT JOIN u b ON a.uid = b.k', 'cannot follow a comma'],
  ['SELECT id FROM t JOIN (SELECT uid FROM u) v ON id = uid', 'Expected identifier'],
  ['SELECT id FROM t JOIN u USING (k)', 'Expected ON'],
  ['SELECT sum(k) OVER () FROM t', 'Window functions are not supported'],
  ['SELECT d + 1 FROM t', 'needs a number'],
  ['SELECT id FROM t WHERE flag = 1', 'does not go with'],
  ['SELECT sum(abs(big) * 1000) FROM t', 'does not fit in a 64-bit integer'],
]

/** The query, what we give, and the words by which docs/sql.md lists the difference. */
export const DIFFERING = [
  ['SELECT \'Pear\' LIKE \'p%\' FROM u LIMIT 1', true, '`LIKE`'],
  ['SELECT 0.1 + 0.2 = 0.3 FROM u LIMIT 1', false, 'Arithmetic'],
  ['SELECT f * 10 FROM t WHERE id = 1', Math.fround(0.1) * 10, 'A 32-bit float'],
  ['SELECT d = \'2020-01-26 10:00:00\' FROM t WHERE id = 1', false, 'A time or a zone in a literal'],
  ['SELECT sign(x) FROM t WHERE id = 0', NaN, '`SIGN` of NaN'],
  ['SELECT approx_quantile(uid, 0.5) FROM u', 6.5, '`APPROX_QUANTILE`'],
  ['SELECT 1 / 0 FROM u LIMIT 1', null, 'Division by zero'],
  ['SELECT concat(\'a\', NULL) FROM u LIMIT 1', null, '`CONCAT`'],
  ['SELECT length(\'🙂\') FROM u LIMIT 1', 2, 'UTF-16'],
  ['SELECT trim(\'\ta\') FROM u LIMIT 1', 'a', '`TRIM`'],
  ['SELECT regexp_replace(\'aa\', \'a\', \'b\') FROM u LIMIT 1', 'bb', '`REGEXP_REPLACE`'],
  ['SELECT regexp_extract(\'a\', \'b\') FROM u LIMIT 1', null, '`REGEXP_EXTRACT`'],
  ['SELECT CAST(midnight AS TEXT) FROM u LIMIT 1', '2020-01-25T00:00:00', 'AS TEXT'],
  ['SELECT CAST(0.1 AS FLOAT) FROM u LIMIT 1', 0.1, 'AS FLOAT'],
  ['SELECT json_value(\'{"a":"b"}\', \'$.a\') FROM u LIMIT 1', 'b', '`JSON_VALUE`'],
]
