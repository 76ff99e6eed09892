import type { Handling, Selected } from './database.js'

export function selected<Value>(term: string, decode: (raw: unknown) => Value): Selected<Value> {
  return { terms: [term], read: ([raw]) => decode(raw) }
}

export function selectedDoubles({ output, decode }: Handling, ...terms: string[]): Selected<number[]> {
  return { terms: terms.map(term => output(term, 0)), read: raws => raws.map(raw => raw === null ? NaN : Number(decode(raw))) }
}

/** As DuckDB and PostgreSQL say it. */
export function middleTerms(double: string): string[] {
  return ['ASC', 'DESC'].map(direction => `percentile_disc(0.5) WITHIN GROUP (ORDER BY ${double} ${direction})`)
}
