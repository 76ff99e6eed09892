import { tokenizeSql, type Token } from 'squirreling'
import type { Span } from '../queryError.js'

export interface NamePart extends Span { name: string }

/** The parts of `a.b.c`, where the token at `start` is `a`. After a dot a keyword is a name too. */
export function dottedParts(tokens: Token[], start: number): NamePart[] {
  const parts = [tokens[start]]
  for (let at = start + 1; tokens[at].type === 'dot' && ['identifier', 'keyword'].includes(tokens[at + 1].type); at += 2) parts.push(tokens[at + 1])
  return parts.map(({ value, originalValue, positionStart, positionEnd }) => ({ name: originalValue ?? value, positionStart, positionEnd }))
}

export function joinedName(parts: NamePart[]): string {
  return parts.map(({ name }) => name).join('.')
}

/** The first name in a span of the query, as it is written. The parsed query does not tell `a.b` from `"a.b"`. */
export function writtenParts(query: string, { positionStart, positionEnd }: Span): NamePart[] {
  const tokens = tokenizeSql(query.slice(positionStart, positionEnd))
  const start = tokens.findIndex(({ type }) => type === 'identifier' || type === 'string')
  return (start < 0 ? [] : dottedParts(tokens, start))
    .map(part => ({ name: part.name, positionStart: positionStart + part.positionStart, positionEnd: positionStart + part.positionEnd }))
}

/** `users` for `public.users`, and `trips` for `'data/trips.csv.gz'`, as in DuckDB. */
export function shortTableName(query: string, mention: Span): string | undefined {
  const parts = writtenParts(query, mention)
  if (parts.length > 1) return parts.at(-1)?.name
  return parts.at(0)?.name.split('?')[0].split(/[\\/]/).findLast(Boolean)?.split('.').find(Boolean)
}
