// squirreling parses neither a SELECT with no FROM, nor a join with no ON. Both are spelled out for it here.
import type { Token } from 'squirreling'
import { queryError, type Span } from '../queryError.js'
import { dottedParts } from './dottedName.js'

/** What is known of the SELECT within one pair of parentheses. */
interface Level {
  clause?: 'list' | 'from'
  hasComma?: boolean
}

const LATER_CLAUSES = ['WHERE', 'HAVING', 'LIMIT', 'OFFSET', 'UNION', 'INTERSECT', 'EXCEPT']

export function isKeyword(token: Token | undefined, ...words: string[]): boolean {
  return token?.type === 'keyword' && words.includes(token.value)
}

/** Whether a table is the one row of a SELECT with no FROM, which takes up none of the text. */
export function isUnwritten({ positionStart, positionEnd }: Span): boolean {
  return positionStart === positionEnd
}

function isParen(token: Token | undefined, mark: string): boolean {
  return token?.type === 'paren' && token.value === mark
}

function unwritten(type: Token['type'], value: string, at: number): Token {
  return { type, value, positionStart: at, positionEnd: at }
}

function endsClause(token: Token, next: Token | undefined): boolean {
  // GROUP also follows WITHIN.
  return token.type === 'eof' || token.type === 'semicolon' || isParen(token, ')') || isKeyword(token, ...LATER_CLAUSES) || isKeyword(next, 'BY')
}

/** Where a table's name, which may have dots, and its alias end. Nothing if there is no name at `start`, or that of a function. */
function tableEnd(tokens: Token[], start: number): number | undefined {
  const type = tokens.at(start)?.type
  if (type !== 'identifier' && type !== 'string' || isParen(tokens[start + 1], '(')) return undefined
  let end = start + 2 * dottedParts(tokens, start).length - 1
  if (isKeyword(tokens[end], 'AS')) end++
  return tokens[end].type === 'identifier' ? end + 1 : end
}

/** Gives every SELECT a FROM, and writes `, b` and `CROSS JOIN b` as `JOIN b ON true`. */
export function completeFrom(given: Token[]): Token[] {
  const tokens: Token[] = []
  const levels: Level[] = [{}]
  for (let index = 0; index < given.length; index++) {
    const token = given[index]
    const level = levels.at(-1) ?? {}
    const last = tokens.at(-1)
    const isCross = isKeyword(token, 'CROSS') && isKeyword(given[index + 1], 'JOIN')
    const start = index + (isCross ? 2 : 1)
    const end = level.clause === 'from' && (isCross || token.type === 'comma') ? tableEnd(given, start) : undefined
    if (end) {
      const at = given[end - 1].positionEnd
      tokens.push({ ...token, type: 'keyword', value: 'JOIN' }, ...given.slice(start, end), unwritten('keyword', 'ON', at), unwritten('keyword', 'TRUE', at))
      level.hasComma ||= !isCross
      index = end - 1
      continue
    }
    if (last?.type === 'dot' && token.type === 'keyword') {
      // A name, whatever it spells.
    } else if (isKeyword(token, 'SELECT', 'FROM')) {
      Object.assign(level, { clause: token.value === 'FROM' ? 'from' : 'list', hasComma: false })
    } else if (endsClause(token, given.at(index + 1))) {
      // A list that breaks off is left for the parser to complain of.
      const isWhole = last && !['comma', 'operator'].includes(last.type) && !isKeyword(last, 'SELECT', 'DISTINCT', 'AS')
      if (level.clause === 'list' && isWhole) tokens.push(unwritten('keyword', 'FROM', last.positionEnd), unwritten('identifier', '', last.positionEnd))
      level.clause = undefined
    } else if (level.clause === 'from' && level.hasComma && isKeyword(token, 'RIGHT', 'FULL', 'POSITIONAL') && !isParen(given[index + 1], '(')) {
      // A JOIN binds tighter than a comma, which makes a difference only to these.
      throw queryError(`A ${token.value} JOIN cannot follow a comma. Put it first, or write CROSS JOIN for the comma.`, token)
    }
    if (isParen(token, '(')) levels.push({})
    if (isParen(token, ')')) levels.pop()
    tokens.push(token)
  }
  return tokens
}
