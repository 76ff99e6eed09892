/** The words that queries are commonly made of. */
export const KEYWORDS = `all and as asc between by case cast cross desc distinct else end except exists false filter from full group having in inner
  intersect interval is join lateral left like limit not null nulls offset on or order outer over partition right select then true union using when
  where with`.split(/\s+/)

/** Rarer words that squirreling, DuckDB, PostgreSQL or ClickHouse does not take as a name. */
const OTHER_RESERVED = `analyse analyze anti any array asof asymmetric at authorization binary both check collate collation column concurrently constraint
  create current_catalog current_date current_role current_schema current_time current_timestamp current_user day default deferrable describe do
  fetch final for foreign format freeze glob global grant hour ilike initially into isnull lambda leading localtime localtimestamp minute month
  natural notnull only overlaps pivot pivot_longer pivot_wider placing positional prewhere primary qualify references returning sample second semi
  session_user settings show similar some summarize symmetric system_user table tablesample to top trailing unique unpack unpivot user variadic verbose
  window within year`.split(/\s+/)

const RESERVED = new Set([...KEYWORDS, ...OTHER_RESERVED])

export function isReserved(word: string): boolean {
  return RESERVED.has(word.toLowerCase())
}

export function quoted(name: string, quote = '"'): string {
  return quote + name.replaceAll(quote, quote + quote) + quote
}

/** A name as any engine reads it back. Capitals are quoted too, since PostgreSQL folds them. */
export function sqlName(name: string): string {
  return /^[a-z_][a-z\d_]*$/.test(name) && !isReserved(name) ? name : quoted(name)
}
