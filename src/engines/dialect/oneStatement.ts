import { errorAt } from './statementError.js'

/** Each matches what may hold a semicolon that ends nothing, or a word, which may hold what would otherwise begin a quote. */
export const STANDARD_TOKEN = /[eE]'(?:[^'\\]|\\.|'')*'?|'[^']*'?|"[^"]*"?|(\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$).*?(?:\1|$)|[\p{L}_][\p{L}\p{N}_$]*/suy
export const BACKSLASH_TOKEN = /'(?:[^'\\]|\\.)*'?|"(?:[^"\\]|\\.)*"?|`(?:[^`\\]|\\.)*`?|(\$\w*\$).*?\1|\w[\w$]*/suy

/** In brackets, these would give a syntax error that makes no sense to whoever wrote them. */
const COMMANDS = `alter analyze attach begin call checkpoint comment commit copy create delete detach do drop execute explain export grant import
  insert install load merge optimize pragma prepare refresh rename reset revoke rollback set truncate update use vacuum`.split(/\s+/)

/** Where the space or comment at `start` ends. Block comments nest. */
function blankEnd(text: string, start: number): number {
  const blank = /\s+|--[^\n\r]*/y
  blank.lastIndex = start
  if (blank.test(text)) return blank.lastIndex
  if (!text.startsWith('/*', start)) return start
  const marks = /\/\*|\*\//g
  marks.lastIndex = start
  for (let depth = 0, mark; (mark = marks.exec(text));) {
    depth += mark[0] === '/*' ? 1 : -1
    if (depth === 0) return marks.lastIndex
  }
  throw errorAt('This comment has no end.', text, start)
}

/** The word is in lower case, and empty if the text begins with something else. */
export function firstWord(text: string): { word: string, start: number } {
  let start = 0
  for (let end; (end = blankEnd(text, start)) > start;) start = end
  return { word: /^[a-z]*/i.exec(text.slice(start))?.[0].toLowerCase() ?? '', start }
}

/**
 * The text up to the end of its only statement, so that it can stand in brackets. Offsets into it stay the same.
 * `ownCommands` are the words that begin a query in some engine, but not in this one.
 */
export function oneStatement(text: string, token: RegExp, ownCommands: string[] = []): string {
  const first = firstWord(text)
  if ([...COMMANDS, ...ownCommands].includes(first.word)) {
    throw errorAt(`${first.word.toUpperCase()} cannot be shown as a table. Only a query can, such as SELECT.`, text, first.start)
  }
  let end = 0
  let isOver = false
  let depth = 0
  for (let at = 0; at < text.length;) {
    const start = at
    at = blankEnd(text, start)
    if (at > start) continue
    token.lastIndex = start
    at = token.test(text) ? token.lastIndex : start + 1
    if (text[start] === ';') {
      isOver = true
      continue
    }
    if (isOver) throw errorAt('A query is one statement, and a second one begins here.', text, start)
    if (text[start] === '(') depth++
    if (text[start] === ')' && --depth < 0) throw errorAt('This bracket closes nothing.', text, start)
    end = at
  }
  if (end === 0) throw new Error('The query is empty.')
  return text.slice(0, end)
}
