import { tokenizeSql, type Statement, type Token, type UserDefinedFunction } from 'squirreling'
import { parseStatement } from 'squirreling/src/parse/parse.js'
import { completeFrom, isKeyword } from './completeFrom.js'
import { queryError } from './queryError.js'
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

function adjustTokens(given: Token[]): Token[] {
  const tokens: Token[] = []
  for (let index = 0; index < given.length; index++) {
    const token = { ...given[index] }
    const last = tokens.at(-1)
    if ((token.type === 'string' || token.type === 'identifier') && expectsTable(tokens)) {
      token.type = 'identifier'
      for (; given[index + 1].type === 'dot' && ['identifier', 'keyword'].includes(given[index + 2].type); index += 2) {
        token.value += `.${given[index + 2].originalValue ?? given[index + 2].value}`
        token.positionEnd = given[index + 2].positionEnd
      }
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
