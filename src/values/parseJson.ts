/** Doubles hold any 15 digits within their range, so text without a match needs no second look. */
const MAY_ROUND = /[\d.]{16}|\d[eE][+-]?\d{3}/
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g

function significantDigits(literal: string): string {
  return literal.replace(/[eE].*|[-.]/g, '').replace(/^0+|0+$/g, '')
}

function exactNumber(literal: string): number | bigint | string {
  const value = Number(literal)
  if (/^-?\d+$/.test(literal)) return Number.isSafeInteger(value) ? value : BigInt(literal)
  return significantDigits(String(value)) === significantDigits(literal) ? value : literal
}

/** `JSON.parse` that loses no digit: a long integer becomes a bigint, and a long decimal stays text. */
export function parseJson(text: string): unknown {
  const parsed: unknown = JSON.parse(text)
  if (!MAY_ROUND.test(text)) return parsed
  // Every scalar travels through the parser as a string, whose first letter says what it was.
  const tagged = text.replace(STRING_OR_NUMBER, (token: string, colon: string | undefined) => {
    if (colon) return token
    return token.startsWith('"') ? `"s${token.slice(1)}` : `"n${token}"`
  })
  return JSON.parse(tagged, (_key, value: unknown) => {
    if (typeof value !== 'string') return value
    return value.startsWith('s') ? value.slice(1) : exactNumber(value.slice(1))
  })
}
