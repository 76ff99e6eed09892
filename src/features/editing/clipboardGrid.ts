// The cells of what is pasted.
import { pause } from '../../async/pause.js'
import { decodeValue } from '../../values/encodedValue.js'
import { EXACT_ATTRIBUTE, EXACT_TYPE, keptExact, MAX_COPY_CELLS, MAX_COPY_CHARACTERS } from '../copy/exactCopy.js'

/** Rows between two looks at the clock. */
const ROWS_AT_ONCE = 256

export class TooLargeError extends RangeError {}

export interface Pasted { text: string, exact: string, html: string }

/** Text, or with `isExact` the values that one of our tables has copied. A row may be shorter than `width`. */
export interface PastedGrid { rows: unknown[][], width: number, isExact: boolean }

/** It has to be called within the event. */
export function readClipboard(data: DataTransfer): Pasted | undefined {
  const exact = data.getData(EXACT_TYPE)
  const pasted = { text: exact ? '' : data.getData('text/plain'), exact, html: exact ? '' : data.getData('text/html') }
  return exact || data.types.includes('text/plain') ? pasted : undefined
}

/** The end of the field whose opening quote is at `start`, or -1 where that quote is only text. */
function quotedEnd(text: string, start: number): number {
  let at = text.indexOf('"', start + 1)
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2)
  // A spreadsheet quotes only what needs it, so `"hi"` is a text with quotes.
  return at >= 0 && /^[\t\r\n]?$/.test(text.charAt(at + 1)) && /["\t\r\n]/.test(text.slice(start + 1, at)) ? at + 1 : -1
}

/** Tab-separated text as spreadsheets write it. A line break at the end begins no row. */
export function* textRows(text: string): Generator<string[]> {
  const delimiter = /[\t\r\n]|$/g
  let row: string[] = []
  for (let at = 0; ;) {
    let end = text[at] === '"' ? quotedEnd(text, at) : -1
    if (end >= 0) {
      row.push(text.slice(at + 1, end - 1).replaceAll('""', '"'))
    } else {
      delimiter.lastIndex = at
      end = delimiter.exec(text)?.index ?? text.length
      row.push(text.slice(at, end))
    }
    at = end + (text.startsWith('\r\n', end) ? 2 : 1)
    if (row.length > MAX_COPY_CELLS) throw new TooLargeError()
    if (text[end] === '\t') continue
    yield row
    row = []
    if (at >= text.length) return
  }
}

function* exactRows(lines: string, isEscaped: boolean): Generator<unknown[]> {
  for (const line of lines.split(isEscaped ? '%0A' : '\n')) {
    const row = decodeValue(JSON.parse(isEscaped ? decodeURIComponent(line) : line))
    if (!Array.isArray(row)) throw new SyntaxError('A row is a list.')
    yield row
  }
}

async function gather(from: Iterable<unknown[]>, isExact: boolean, signal: AbortSignal): Promise<PastedGrid> {
  const rows: unknown[][] = []
  let width = 0
  for (const row of from) {
    width = Math.max(width, row.length)
    if (rows.push(row) * width > MAX_COPY_CELLS) throw new TooLargeError()
    if (rows.length % ROWS_AT_ONCE === 0) await pause(signal)
  }
  return { rows, width, isExact }
}

/** HTML is only searched as text, and never becomes nodes. */
export function pastedGrid({ text, exact, html }: Pasted, signal: AbortSignal): Promise<PastedGrid> {
  if (text.length > MAX_COPY_CHARACTERS) throw new TooLargeError()
  const opening = ` ${EXACT_ATTRIBUTE}="`
  const start = html.indexOf(opening) + opening.length
  const isInHtml = start >= opening.length
  const lines = isInHtml ? html.slice(start, html.indexOf('"', start)) : exact || keptExact(text)
  return lines ? gather(exactRows(lines, isInHtml), true, signal) : gather(textRows(text), false, signal)
}
