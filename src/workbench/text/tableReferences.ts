import { matchName } from '../../sql/matchName.js'
import { isReserved } from './names.js'
import { grammarOf, type Token } from './tokens.js'

export interface TableReference {
  /** As written, without quotes: `orders`, `public.orders` or `orders.csv`. */
  path: string
  /** What follows the last dot outside quotes. */
  name: string
  alias?: string
}

/** DuckDB's statements that name a table with no FROM. */
const STATEMENTS = new Set(['describe', 'summarize', 'show', 'pivot', 'unpivot', 'table'])
/** FROM separates the arguments of these. */
const FUNCTIONS_WITH_FROM = new Set(['extract', 'substring', 'trim', 'overlay'])
const AFTER_FROM = new Set(['select', 'where', 'group', 'having', 'window', 'qualify', 'order', 'limit', 'offset', 'union', 'intersect', 'except', ';'])

/** Where a table's name may stand, as indexes into `tokens`, which hold no comments. The last may be one past their end. */
export function tablePlaces(tokens: Token[]): number[] {
  const places: number[] = []
  /** One for each open bracket. */
  const scopes = [{ owner: '', isInFrom: false }]
  for (const [index, token] of tokens.entries()) {
    const [word, before] = [grammarOf(token), grammarOf(tokens[index - 1])]
    const scope = scopes[scopes.length - 1]
    // In `t.from` it is a column. In `t. FROM` the column has yet to be typed.
    if (before === '.' && token.kind === 'word' && tokens[index - 1].end === token.start) continue
    if (word === '(' || word === '[' || word === '{') {
      // `FROM (a JOIN b)`
      if (word === '(' && places.at(-1) === index) places.push(index + 1)
      scopes.push({ owner: before, isInFrom: false })
    } else if (word === ')' || word === ']' || word === '}') {
      if (scopes.length > 1) scopes.pop()
    } else if (word === 'from' ? before !== 'distinct' && !FUNCTIONS_WITH_FROM.has(scope.owner) : word === 'join' || word === ',' && scope.isInFrom) {
      scope.isInFrom = true
      places.push(index + 1)
    } else if (AFTER_FROM.has(word)) {
      scope.isInFrom = false
    } else if (STATEMENTS.has(word) && ['', '(', ';'].includes(before)) {
      places.push(index + 1)
    }
  }
  return places
}

function isName(token: Token | undefined): token is Token {
  return token?.kind === 'quoted' || token?.kind === 'word' && !isReserved(token.text)
}

/** The names that WITH defines: each is followed by `AS (`, perhaps with a list of columns and MATERIALIZED between. */
export function definedNames(tokens: Token[]): string[] {
  return tokens.flatMap((token, index) => {
    if (!['with', 'recursive', ','].includes(grammarOf(tokens[index - 1])) || !isName(token)) return []
    let next = index + 1
    if (grammarOf(tokens[next]) === '(') while (next < tokens.length && grammarOf(tokens[next++]) !== ')');
    return grammarOf(tokens[next]) === 'as' && ['(', 'materialized', 'not'].includes(grammarOf(tokens[next + 1])) ? [token.text] : []
  })
}

/** The tables that a query reads, those that it defines among them. `tokens` hold no comments. */
export function tableReferences(tokens: Token[]): TableReference[] {
  return tablePlaces(tokens).flatMap(place => {
    let at = place
    while (grammarOf(tokens[at + 1]) === '.') at += 2
    const token = tokens.at(at)
    const after = grammarOf(tokens[at + 1])
    if (!token || token.kind === 'mark' || after === '(' || ['select', 'from', 'with', 'values', 'lateral'].includes(grammarOf(token))) return []
    const alias = tokens.at(after === 'as' ? at + 2 : at + 1)
    return [{ path: tokens.slice(place, at + 1).map(part => part.text).join(''), name: token.text, alias: isName(alias) ? alias.text : undefined }]
  })
}

/** Which of the `known` tables a reference means, if any. */
export function knownTable({ path, name }: TableReference, known: string[]): string | undefined {
  const tables = known.map(name => ({ name }))
  return [matchName(tables, path), matchName(tables, name)].find(matches => matches.length === 1)?.[0].name
}
