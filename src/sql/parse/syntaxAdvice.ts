// The parser says only where it stopped. For a form that other dialects have, this says what to write instead.

/** `at` is tried on the text from the place of the error, and `after` on the text before it. */
interface Rule { at: RegExp, after?: RegExp, advice: string }

const DAY_OF = 'For the day of a timestamp, write DATE_TRUNC(\'day\', x).'
const FIRST_ITEM = 'For the first item of a list, write JSON_VALUE(x, \'$[0]\').'

const LIKE = 'Write LIKE, which ignores case.'
const NOT_LIKE = 'Write NOT LIKE, which ignores case.'
/** DuckDB's `~` takes the whole text, and PostgreSQL's any part. */
const MATCHES = 'REGEXP_MATCHES(x, \'^(pattern)$\'), or without ^ and $ to match any part of the text.'
const IS = /\bis\s+$/i
const IS_NOT = /\bis\s+not\s+$/i

const RULES: Rule[] = [
  { at: /^\|\|/, advice: 'Write CONCAT(a, b).' },
  { at: /^::\s*date\b|^date\s*\(/i, advice: DAY_OF },
  { at: /^date\s*\)/i, after: /\bas\s+$/i, advice: DAY_OF },
  { at: /^(decimal|numeric)\b/i, after: /\bas\s+$/i, advice: 'Cast to DOUBLE, and use ROUND(x, digits).' },
  { at: /^::/, advice: 'Write CAST(x AS type).' },
  { at: /^'/, after: /\b(date|time|timestamp|timestamptz)\s*$/i, advice: 'Write the text alone, as in x > \'2024-01-31\'.' },
  { at: /^'/, after: /\binterval\s*$/i, advice: 'Put the unit after the number, as in INTERVAL 30 DAY.' },
  { at: /^(not\s+ilike\b|!~~)/i, advice: NOT_LIKE },
  { at: /^(ilike\b|~~)/i, after: /(\bnot\s+|!)$/i, advice: NOT_LIKE },
  { at: /^(ilike\b|~~)/i, advice: LIKE },
  // In a SELECT list, the parser takes the word for an alias.
  { at: /^/, after: /\bilike\s*$/i, advice: LIKE },
  { at: /^~/, after: /!$/, advice: `Write NOT ${MATCHES}` },
  { at: /^~/, advice: `Write ${MATCHES}` },
  { at: /^>/, after: /-$/, advice: 'Write JSON_VALUE(x, \'$.key\').' },
  { at: /^true\b/i, after: IS, advice: 'Write COALESCE(x, FALSE).' },
  { at: /^true\b/i, after: IS_NOT, advice: 'Write COALESCE(NOT x, TRUE).' },
  { at: /^false\b/i, after: IS, advice: 'Write COALESCE(NOT x, FALSE).' },
  { at: /^false\b/i, after: IS_NOT, advice: 'Write COALESCE(x, TRUE).' },
  { at: /^distinct\s+from\b/i, after: IS, advice: 'Write COALESCE(a <> b, a IS NOT NULL OR b IS NOT NULL).' },
  { at: /^distinct\s+from\b/i, after: IS_NOT, advice: 'Write COALESCE(a = b, a IS NULL AND b IS NULL).' },
  { at: /^\d/, after: /\[\s*$/, advice: FIRST_ITEM },
  { at: /^\[\s*\d/, after: /[\w"]$/, advice: FIRST_ITEM },
  { at: /^values\s*\(/i, advice: 'Write SELECT 1 AS a UNION ALL SELECT 2.' },
  { at: /^(exclude|replace)\b/i, after: /\*\s*$/, advice: 'List the columns that you want.' },
  { at: /^try_cast\s*\(/i, advice: 'Test the text first, as in CASE WHEN REGEXP_MATCHES(x, \'^[-+]?[0-9]+$\') THEN CAST(x AS BIGINT) END.' },
  { at: /^split_part\s*\(/i, advice: 'Write REGEXP_EXTRACT(x, \'^[^,]*\') for the text before the first comma.' },
  { at: /^using\s*\(/i, advice: 'Write ON a.id = b.id.' },
  { at: /^\(/, after: /\busing\s*$/i, advice: 'Write ON a.id = b.id.' },
  { at: /^\(/, after: /\bjoin\s*$/i, advice: 'Name the subquery first, as in WITH b AS (SELECT …), and join that.' },
  { at: /^\(/, after: /\b(from|join)\s+(read_\w+|parquet_scan|iceberg_scan)\s*$/i, advice: 'Write the path alone, as in FROM \'trips.parquet\'.' },
  { at: /^\(/, after: /\b(year|month|day|hour|minute|second)\s*$/i, advice: 'Write EXTRACT(YEAR FROM x), or the same with another field.' },
  { at: /^quarter\b/i, after: /\bextract\s*\(\s*$/i, advice: 'Write DATE_PART(\'quarter\', x).' },
  { at: /^all\b/i, after: /\bby\s+$/i, advice: 'List the columns, by name or by position.' },
  { at: /^\d/, after: /\bselect\s+top\s+$/i, advice: 'End the query with LIMIT.' },
  { at: /^fetch\s+(first|next)\b/i, advice: 'Write LIMIT.' },
  { at: /^limit\b/i, after: /\boffset\s+\d+\s+$/i, advice: 'Put LIMIT before OFFSET.' },
  { at: /^from\b/i, after: /\bsubstring\s*\([^()]*$/i, advice: 'Write SUBSTRING(x, start, length).' },
  { at: /^(now|getdate|today)\s*\(/i, advice: 'Write CURRENT_TIMESTAMP or CURRENT_DATE.' },
  { at: /^(ifnull|nvl)\s*\(/i, advice: 'Write COALESCE.' },
  { at: /^ii?f\s*\(/i, advice: 'Write CASE WHEN … THEN … ELSE … END.' },
  { at: /^stddev\s*\(/i, advice: 'Write STDDEV_SAMP, or for a whole population STDDEV_POP.' },
  { at: /^(strftime|to_char|date_format)\s*\(/i, advice: 'Write DATE_TRUNC(\'month\', x), or LEFT(CAST(x AS TEXT), 7) for 2024-01.' },
  { at: /^date_?diff\s*\(/i, advice: 'For the seconds from a to b, write FLOOR(EXTRACT(EPOCH FROM b)) - FLOOR(EXTRACT(EPOCH FROM a)).' },
  { at: /^(describe|show)\b/i, after: /^\s*$/, advice: 'To see the columns of a table, write SELECT * FROM … LIMIT 0.' },
  { at: /^[‘’“”]/, advice: 'Use straight quotes: \' around a text, and " around a name.' },
  { at: /^(`|(?![ -~])\p{L})/u, advice: 'Put the name in double quotes.' },
  { at: /^[/\\-]/, after: /\b(from|join)\s+[\w.]*$/i, advice: 'Put a path in quotes.' },
]

/** Enough for the words that a rule looks back on. */
const LOOK_BACK = 200

/** Adds the advice to an error of the parser, if there is any. */
export function withAdvice(error: unknown, query: string): unknown {
  const { positionStart } = Object(error) as { positionStart?: number }
  if (!(error instanceof Error) || positionStart === undefined) return error
  const [before, rest] = [query.slice(Math.max(0, positionStart - LOOK_BACK), positionStart), query.slice(positionStart)]
  const rule = RULES.find(({ at, after }) => at.test(rest) && (after?.test(before) ?? true))
  // A guess by spelling, such as POW for NOW, would only mislead.
  if (rule) error.message = `${error.message.replace(/\. Did you mean .*|\.$/, '')}. ${rule.advice}`
  return error
}
