import { tokenizeSql, type Statement, type Token, type UserDefinedFunction } from 'squirreling'
import { parseStatement } from 'squirreling/src/parse/parse.js'
import { queryError } from '../queryError.js'
import { completeFrom, isKeyword } from './completeFrom.js'
import { dottedParts, joinedName, type NamePart } from './dottedName.js'
import { withAdvice } from './syntaxAdvice.js'

/** The FROM of `EXTRACT(YEAR FROM x)` is followed by no table. */
function expectsTable(before: Token[]): boolean {
  const isExtract = before.at(-3)?.value === '(' && before.at(-4)?.value.toUpperCase() === 'EXTRACT'
  return isKeyword(before.at(-1), 'FROM', 'JOIN') && !isExtract
}

/** squirreling reads `year-1` and `END-1` as a keyword and a negative number. */
function splitSubtractions(given: Token[]): Token[] {
  return given.flatMap((token, index): Token[] => {
    if (index === 0 || token.type !== 'number' || !token.value.startsWith('-')) return [token]
    const last = given[index - 1]
    const isValue = isKeyword(last, 'END', 'NULL', 'YEAR', 'MONTH', 'DAY', 'HOUR', 'MINUTE', 'SECOND')
      || last.type === 'keyword' && given[index - 2]?.type === 'dot' || last.type === 'bracket' && last.value === ']'
    if (!isValue) return [token]
    const at = token.positionStart + 1
    return [
      { type: 'operator', value: '-', positionStart: token.positionStart, positionEnd: at },
      { ...token, value: token.value.slice(1), numericValue: -(token.numericValue ?? 0), positionStart: at },
    ]
  })
}

/** Makes the token of the first part stand for all. Gives how many more tokens that takes in. */
function merge(token: Token, parts: NamePart[]): number {
  Object.assign(token, { type: 'identifier', value: joinedName(parts), positionEnd: parts[parts.length - 1].positionEnd })
  return 2 * (parts.length - 1)
}

function adjustTokens(given: Token[]): Token[] {
  const tokens: Token[] = []
  for (let index = 0; index < given.length; index++) {
    const token = { ...given[index] }
    const last = tokens.at(-1)
    if ((token.type === 'string' || token.type === 'identifier') && expectsTable(tokens)) {
      index += merge(token, dottedParts(given, index))
    } else if (token.type === 'identifier' && last?.type !== 'dot' && given[index + 1].type === 'dot') {
      // The parser takes one dot, so all before the last becomes one name.
      const parts = dottedParts(given, index)
      const endsInStar = given[index + 2 * parts.length - 1].type === 'dot'
      index += merge(token, endsInStar ? parts : parts.slice(0, -1))
    } else if (token.type === 'keyword' && last?.type === 'dot') {
      token.type = 'identifier'
      token.value = token.originalValue ?? token.value
    } else if (token.type === 'number' && /^-?\d+$/.test(token.value) && !isKeyword(last, 'LIMIT', 'OFFSET')) {
      // This also keeps the parser from resolving `ORDER BY 2`, which it does before it knows what `*` stands for.
      token.numericValue = BigInt(token.value)
    }
    tokens.push(token)
  }
  return tokens
}

/** squirreling's parse, with every whole number as a bigint, and with `'a.parquet'` and `public.users` as names of tables. */
export function parseQuery(query: string, functions: Record<string, UserDefinedFunction> | undefined): Statement {
  try {
    const state = { tokens: adjustTokens(completeFrom(splitSubtractions(tokenizeSql(query)))), pos: 0, lastPos: 0, functions }
    const statement = parseStatement(state)
    const next = state.tokens[state.pos]
    if (next.type !== 'eof') throw queryError(`Expected the end of the query but found ${query.slice(next.positionStart, next.positionEnd)}`, next)
    return statement
  } catch (error) {
    throw withAdvice(error, query)
  }
}
