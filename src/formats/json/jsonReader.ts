import { toError } from '../../async/errors.js'
import { parseJson } from '../../values/parseJson.js'
import type { FormatOptions } from '../formatOptions.js'
import { checkColumnCount, literal, quoted, spellingOf, Tally, type RecordReader, type Records } from '../records/recordReader.js'
import { countLines, type TextFile, type TextSyntax } from '../text/textFile.js'
import { jsonLayout, showsLayout, type JsonLayout } from './jsonLayout.js'
import { skipGap, valueSpans } from './jsonSpans.js'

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

class NestingError extends Error {}

function parsesExactly(digits: string): boolean {
  const value = Number(digits)
  if (/^-?\d+$/.test(digits)) return Number.isSafeInteger(value)
  return String(value) === digits || /^-?(0|[1-9]\d*)(\.\d+)?([eE].+)?$/.test(digits) && typeof parseJson(digits) === 'number'
}

function markToken(token: string, colon: string | undefined): string {
  if (token.startsWith('"')) return colon === undefined && token.startsWith(MARK, 1) ? `"${MARK}${token.slice(1)}` : token
  if (token.startsWith('/*') && !token.endsWith('*/')) return token
  if (token === ',' || token.startsWith('/')) return ' '
  return /\d/.test(token) && (token.length < 16 && !/[eE]/.test(token) || parsesExactly(token)) ? token : `"${MARK}${token}"`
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
function parseRecord(text: string): unknown {
  if (text.match(LONG_NUMBER)?.every(parsesExactly) ?? true) {
    try {
      return settle(JSON.parse(text), 0, false)
    } catch (error) {
      if (error instanceof NestingError) throw error
    }
  }
  return settle(JSON.parse(text.replace(TOKEN, markToken)), 0, true)
}

/** Holds each line of JSON Lines that is not JSON, so that one bad line neither hides the rest nor vanishes. */
const UNPARSED_COLUMN = '_unparsed'
/** Parsed JSON takes about this many times the room of its text. */
const BYTES_PER_CHARACTER = 6

class RecordsBuilder {
  private readonly columns = new Map<string, unknown[]>()
  private rowCount = 0

  /** An object's keys name its columns, an array's items are numbered, and any other value has one column. */
  add(record: unknown, text: string): void {
    if (Array.isArray(record)) {
      record.forEach((cell, index) => { this.set(`column_${index + 1}`, cell) })
    } else if (typeof record !== 'object' || record === null || spellingOf(record) !== undefined) {
      if (record !== null) this.set('value', record)
    } else {
      const keys = Object.keys(record)
      // JavaScript lists keys such as "2024" first, wherever the file has them.
      if (/^\d/.test(keys[0]) && keys.length < 1000 && keys.some(key => !this.columns.has(key))) {
        const places = new Map(keys.map(key => [key, text.indexOf(`${JSON.stringify(key)}:`)]))
        keys.sort((a, b) => Number(places.get(a)) - Number(places.get(b)))
      }
      for (const key of keys) this.set(key, (record as Record<string, unknown>)[key])
    }
    this.rowCount++
  }

  finish(text: string): Records {
    return { rowCount: this.rowCount, columns: this.columns, typed: true, bytes: BYTES_PER_CHARACTER * text.length }
  }

  private set(name: string, cell: unknown): void {
    let cells = this.columns.get(name)
    if (!cells) {
      this.columns.set(name, cells = [])
      checkColumnCount(this.columns.size)
    }
    cells[this.rowCount] = cell
  }
}

function parseLines(text: string, onUnparsed?: (lineIndex: number) => void): Records {
  const builder = new RecordsBuilder()
  text.split(/\r\n?|\n/).forEach((line, index) => {
    const start = line.startsWith('{') ? 0 : skipGap(line, 0)
    if (start === line.length) return
    let record: unknown
    try {
      record = parseRecord(line.slice(start))
    } catch {
      record = { [UNPARSED_COLUMN]: line }
      onUnparsed?.(index)
    }
    builder.add(record, line)
  })
  return builder.finish(text)
}

function linesSyntax(): TextSyntax {
  const unparsed = new Tally('line')
  return {
    wholeLength: text => text.lastIndexOf('\n') + 1 || text.lastIndexOf('\r', text.length - 2) + 1,
    parse: ({ text, line }) => ({ records: parseLines(text, index => { unparsed.add(line + index) }), again: parseLines }),
    warnings: () => unparsed.warning(`A line that is not valid JSON, or is nested too deeply, is kept as text in the column ${UNPARSED_COLUMN}`),
    endlessHint: 'JSON Lines has one record in each line.',
  }
}

/** The space at the end tells that a number there is whole. */
function parseValues(text: string, from: number, line: number, layout: JsonLayout): { records: Records, stop: number } {
  const { values, stop } = valueSpans(layout.kind === 'array' ? text : `${text} `, from, layout.kind === 'array' && layout.path.length === 0)
  const builder = new RecordsBuilder()
  for (const [start, end] of values) {
    const spelling = text.slice(start, end)
    let record: unknown
    try {
      record = parseRecord(spelling)
    } catch (cause) {
      throw new Error(`The JSON value in line ${line + countLines(text.slice(0, start))}, ${quoted(spelling)}, cannot be read. ${toError(cause).message}`, { cause })
    }
    builder.add(record, spelling)
  }
  return { records: builder.finish(text), stop }
}

function valuesParser(from: number, line: number, layout: JsonLayout): (text: string) => Records {
  return text => parseValues(text, from, line, layout).records
}

function valuesSyntax(layout: JsonLayout, isPathGiven: boolean): TextSyntax {
  const path = layout.kind === 'array' ? layout.path : undefined
  const warnings = path?.length && !isPathGiven
    ? [`The rows are those of the array at ${JSON.stringify(path)}, and the rest of the JSON is left out. The option recordsPath decides.`]
    : []
  let from = layout.kind === 'array' ? layout.start : 0
  let hasRows = false
  return {
    wholeLength(text) {
      const { values, stop } = valueSpans(text, from, path?.length === 0)
      if (path?.length && text[stop] === ']') return stop + 1
      // Up to the start of the last value, so that what stands between two values is never divided.
      return values.length > 1 ? values[values.length - 1][0] : values.length > 0 && /[[{"]/.test(text.charAt(stop)) ? stop : 0
    },
    parse({ text, line, isLast }) {
      const { records, stop } = parseValues(text, from, line, layout)
      const isClosed = path !== undefined && text[stop] === ']'
      const rest = isClosed ? skipGap(text, stop + 1) : stop
      const restLine = (): number => line + countLines(text.slice(0, rest))
      hasRows ||= records.rowCount > 0
      if (isClosed ? path.length === 0 && rest < text.length : text[stop] === ']') {
        throw new Error(`The JSON ends in line ${restLine()}, but ${quoted(text.slice(rest))} follows.`)
      }
      if (isLast && !isClosed && (path !== undefined || stop < text.length)) {
        const problem = `The JSON is cut short, or a bracket or quote from line ${restLine()} on is never closed`
        if (!hasRows) throw new Error(`${problem}.`)
        warnings.push(`${problem}. Only the whole records before that are shown.`)
      }
      const again = valuesParser(from, line, layout)
      from = 0
      return { records, again, isLast: isClosed }
    },
    warnings: () => warnings,
    endlessHint: 'If the records lie deeper inside it, the option recordsPath leads there.',
  }
}

/** JSON Lines, an array, an array inside an object, or values one after another. */
export async function jsonReader(file: TextFile, options: FormatOptions, signal: AbortSignal | undefined): Promise<RecordReader> {
  const head = await file.head(text => options.format === 'jsonl' || showsLayout(text), signal)
  const layout = jsonLayout(head.text, options)
  if (layout.kind === 'lines') return { ...file.reader(linesSyntax()), metadata: { format: 'jsonl' } }
  return file.reader(valuesSyntax(layout, options.recordsPath !== undefined))
}
