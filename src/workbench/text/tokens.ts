/** Offsets into the query's text. `end` is exclusive. */
export interface TextRange { start: number, end: number }

export interface Token extends TextRange {
  kind: 'word' | 'quoted' | 'string' | 'comment' | 'mark'
  /** Without its quotes, and with doubled ones made single. */
  text: string
  /** The text ended inside it, or it is a line comment, so what is typed at its end becomes part of it. */
  isOpen: boolean
}

const TOKEN = /--.*|\/\*[^]*?(?:\*\/|$)|['"`]|[\p{L}\p{N}_$][\p{L}\p{M}\p{N}_$]*|\S/gu
const WORD = /^[\p{L}\p{N}_$]/u

function quotedToken(sql: string, start: number): Token {
  const quote = sql[start]
  let close = sql.indexOf(quote, start + 1)
  while (close >= 0 && sql[close + 1] === quote) close = sql.indexOf(quote, close + 2)
  const isOpen = close < 0
  const text = sql.slice(start + 1, isOpen ? undefined : close).replaceAll(quote + quote, quote)
  return { kind: quote === '\'' ? 'string' : 'quoted', text, start, end: isOpen ? sql.length : close + 1, isOpen }
}

/** Splits any text, however unfinished and in whichever dialect. A parser would refuse most of what is being typed. */
export function tokenize(sql: string): Token[] {
  const tokens: Token[] = []
  const pattern = new RegExp(TOKEN)
  for (let match = pattern.exec(sql); match; match = pattern.exec(sql)) {
    const { 0: text, index: start } = match
    const end = start + text.length
    if (/^['"`]$/.test(text)) {
      const token = quotedToken(sql, start)
      pattern.lastIndex = token.end
      tokens.push(token)
    } else if (/^(--|\/\*)/.test(text)) {
      tokens.push({ kind: 'comment', text, start, end, isOpen: text.startsWith('--') || !text.endsWith('*/') })
    } else {
      tokens.push({ kind: WORD.test(text) ? 'word' : 'mark', text, start, end, isOpen: false })
    }
  }
  return tokens
}

/** What a token says as grammar: a bare word in lower case, or a mark. Empty for anything in quotes. */
export function grammarOf(token: Token | undefined): string {
  return token?.kind === 'word' || token?.kind === 'mark' ? token.text.toLowerCase() : ''
}
