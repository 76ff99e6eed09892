import { parseJson } from '../../values/parseJson.js'
import { literal } from '../records/recordReader.js'

/** Deeper values would overflow the stack of whatever walks or posts them. */
const MAX_DEPTH = 256
/** Every number that a double may not hold is among these, with parts of strings. */
const LONG_NUMBER = /-?\d[\d.]{15,}(?:[eE][+-]?\d+)?|-?\d[\d.]{0,14}[eE][+-]?\d{3,}/g
/** A string or comment that never closes matches too, or the search would start again at each quote inside it. */
const SCALAR = /"[^"\\]*(?:\\.[^"\\]*)*"?(\s*:)?|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|NaN|-?Infinity/
/** A comment, or a comma with nothing after it. */
const FILLER = /\/\/.*|\/\*[^]*?(?:\*\/|$)|,(?=(?:\s|\/\/.*[\r\n])*(?:[\]}]|$))/
const TOKEN = new RegExp(`${SCALAR.source}|${FILLER.source}`, 'g')
/** Starts a string that stands in for a number. A real string that starts so gets a second one. */
const MARK = '\\u0000'

export class NestingError extends Error {}

function fitsDouble(digits: string): boolean {
  const value = Number(digits)
  if (/^-?\d+$/.test(digits)) return Number.isSafeInteger(value)
  return String(value) === digits || /^-?(0|[1-9]\d*)(\.\d+)?([eE].+)?$/.test(digits) && typeof parseJson(digits) === 'number'
}

function markToken(token: string, colon: string | undefined): string {
  if (token.startsWith('"')) return colon === undefined && token.startsWith(MARK, 1) ? `"${MARK}${token.slice(1)}` : token
  if (token.startsWith('/*') && !token.endsWith('*/')) return token
  if (token === ',' || token.startsWith('/')) return ' '
  return /\d/.test(token) && (token.length < 16 && !/[eE]/.test(token) || fitsDouble(token)) ? token : `"${MARK}${token}"`
}

/** Checks the depth, and puts back what was marked. A column's own long number stays a literal, so that it gives the column its type. */
function settle(value: unknown, depth: number, isMarked: boolean): unknown {
  if (typeof value === 'string') {
    if (!isMarked || !value.startsWith('\0')) return value
    const rest = value.slice(1)
    if (rest.startsWith('\0')) return rest
    return !/\d/.test(rest) ? Number(rest) : depth > 1 ? parseJson(rest) : literal(rest)
  }
  if (typeof value !== 'object' || value === null) return value
  if (depth >= MAX_DEPTH) throw new NestingError(`It is nested more than ${MAX_DEPTH} levels deep, which is the limit.`)
  const members = value as Record<string, unknown>
  for (const key in members) if (isMarked || typeof members[key] === 'object') members[key] = settle(members[key], depth + 1, isMarked)
  return value
}

/** One record, with every digit kept. It may have what Python and people write: NaN, Infinity, comments, a last comma. */
export function parseRecord(text: string): unknown {
  if (text.match(LONG_NUMBER)?.every(fitsDouble) ?? true) {
    try {
      return settle(JSON.parse(text), 0, false)
    } catch (error) {
      if (error instanceof NestingError) throw error
    }
  }
  return settle(JSON.parse(text.replace(TOKEN, markToken)), 0, true)
}
