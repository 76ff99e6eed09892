// From what a reader types or pastes to a value of a column, and back.
import { isNumeric, type ColumnType } from './columnType.js'
import { hexBytes } from './encodedValue.js'
import { fitValue } from './fitValue.js'
import { exactJson, exactText, isNested } from './formatValue.js'
import { dependsOnOrder, writtenBoolean, writtenMoment, writtenNumber, type DateOrder } from './localNotation.js'
import { EXAMPLES, Misfit, notOfKind, type Problem } from './misfit.js'
import { carriedMoment, momentNanos, parseMoment } from './moment.js'
import { timestampText, timeText } from './momentText.js'
import { parseJson } from './parseJson.js'
import { parseText } from './parseText.js'

export type ParsedCell = { value: unknown, problem?: undefined } | { value?: undefined, problem: Problem }

export interface CellNotation {
  /** Decides what `1,5`, `1.234` and `01/02/2024` mean. */
  locale?: string | readonly string[]
  /** A value that the column has. Where the column has no type, it decides. */
  like?: unknown
  /** With no locale: the text is known to be written as the table writes, as when it is typed, so the point in `1.234` is a decimal point. */
  exact?: boolean
}

interface Conventions {
  decimal: string
  /** Matches the whole part of a number, with the locale's separators in their places. */
  grouped: RegExp
  /** The locale's own, from 0 to 9. */
  digits: string[]
  /** Absent where the year comes first. */
  order: DateOrder | undefined
}

const conventions = /* @__PURE__ */ new Map<string, Conventions>()

function conventionsOf(locale: string | readonly string[]): Conventions {
  const known = conventions.get(String(locale))
  if (known) return known
  const numbers = new Intl.NumberFormat(locale)
  const parts = numbers.formatToParts(1_234_567_890.5)
  const [decimal = '.', group = ','] = ['decimal', 'group'].map(wanted => parts.find(({ type }) => type === wanted)?.value)
  const separator = /\s/.test(group) ? '\\s' : /['’]/.test(group) ? '[\'’]' : `[${group}]`
  // India groups by two, but for the last three digits.
  const size = parts.filter(({ type }) => type === 'integer').at(-2)?.value.length ?? 3
  const fields = new Intl.DateTimeFormat(locale).formatToParts(0).map(({ type }) => type).filter(type => /^(day|month|year)$/.test(type))
  const found: Conventions = {
    decimal,
    grouped: new RegExp(`^[+-]?[1-9]\\d{0,2}(?:(?:${separator}\\d{3})*|(?:${separator}\\d{${size}})*)${separator}\\d{3}$`),
    digits: Array.from({ length: 10 }, (_, digit) => numbers.format(digit)),
    order: fields[0] === 'day' ? 'dmy' : fields[0] === 'month' ? 'mdy' : undefined,
  }
  conventions.set(String(locale), found)
  return found
}

/** With ASCII's digits, minus and spaces, and no marks of direction. */
function plainText(text: string, { digits }: Conventions): string {
  return text.replace(/[^ -~]/gu, char => digits.includes(char) ? String(digits.indexOf(char)) : /\s/.test(char) ? ' ' : char === '\u2212' ? '-' : char.replace(/\p{Cf}/u, ''))
}

function localNumber(text: string, local: Conventions): string | undefined {
  const [whole, ...rest] = plainText(text, local).split(local.decimal)
  const digits = local.grouped.test(whole) ? whole.replace(/[^\d-]/g, '') : whole
  // A locale that has digits of its own also takes ASCII's, with their point.
  return digits.includes('.') && local.decimal === ',' ? undefined : parseText([digits, ...rest].join('.'), 'float') as string | undefined
}

function readNumber(text: string, type: ColumnType, { locale, exact }: CellNotation): unknown {
  const ambiguous = (): Misfit => new Misfit({ kind: 'ambiguous', example: EXAMPLES[type.kind] })
  if (locale !== undefined) {
    const local = conventionsOf(locale)
    const digits = localNumber(text, local)
    return digits ? fitValue(digits, type, true) : new Misfit({ kind: 'syntax', expected: type.kind, example: EXAMPLES[type.kind].replace('.', local.decimal) })
  }
  if (!parseText(text, type.kind)) return /[,.]/.test(text) && (writtenNumber(text, ',') ?? writtenNumber(text, '.')) ? ambiguous() : notOfKind(type)
  const value = fitValue(text, type, true)
  return !exact && !(value instanceof Misfit) && /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(text) ? ambiguous() : value
}

function readMoment(given: string, type: ColumnType, { locale }: CellNotation): unknown {
  if (parseMoment(given, type.kind)) return fitValue(given, type)
  const local = locale === undefined ? undefined : conventionsOf(locale)
  const text = local ? plainText(given, local).replace(/[ap]m$/, half => half.toUpperCase()) : given
  if (type.kind !== 'time' && !local?.order && dependsOnOrder(text)) return new Misfit({ kind: 'ambiguous', example: EXAMPLES[type.kind] })
  const written = local && writtenMoment(type.kind === 'time' ? `1970-01-01 ${text}` : text, local.order ?? 'dmy')
  if (written?.days === undefined) return notOfKind(type)
  const nanos = momentNanos(carriedMoment(written.days, 0, written.nanos ?? 0))
  if (type.kind === 'time') return written.zoned ? new Misfit({ kind: 'zone' }) : fitValue(timeText(nanos, 'ns'), type)
  return fitValue(timestampText(nanos, 'ns', written.zoned ?? false), type)
}

/** The table writes these bare, which JSON does not allow. */
const STRING_OR_SPECIAL = /"[^"\\]*(?:\\.[^"\\]*)*"|(NaN|-?Infinity)/g

function readJson(text: string, type: ColumnType): unknown {
  const hasFloats = JSON.stringify(type).includes('"float"')
  let value
  try {
    value = parseJson(hasFloats ? text.replace(STRING_OR_SPECIAL, (token, special) => special ? `"${token}"` : token) : text)
  } catch {
    return notOfKind(type)
  }
  return fitValue(value, type, true)
}

function readTyped(text: string, type: ColumnType, notation: CellNotation): unknown {
  // Bytes that a file does not annotate show as text where they are valid UTF-8.
  if (type.kind === 'string' || type.kind === 'binary' && typeof notation.like === 'string') return fitValue(text, type)
  const trimmed = text.trim()
  if (trimmed === '' || trimmed === 'null') return null
  switch (type.kind) {
    case 'boolean': return writtenBoolean(trimmed) ?? notOfKind(type)
    case 'integer': case 'float': case 'decimal': return readNumber(trimmed, type, notation)
    case 'date': case 'time': case 'timestamp': return readMoment(trimmed, type, notation)
    case 'binary': return hexBytes(trimmed.replace(/^(?:0x|\\x)/, '')) ?? notOfKind(type)
    case 'interval': case 'uuid': return fitValue(trimmed, type)
    default: return readJson(trimmed, type)
  }
}

function readLike(text: string, notation: CellNotation): unknown {
  const { like } = notation
  if (typeof like === 'number') return readTyped(text, { kind: 'float' }, notation)
  if (typeof like === 'boolean') return readTyped(text, { kind: 'boolean' }, notation)
  if (like instanceof Uint8Array) return readTyped(text, { kind: 'binary' }, notation)
  if (typeof like === 'bigint') {
    const value = readTyped(text, { kind: 'integer' }, notation)
    return typeof value === 'number' ? BigInt(value) : value
  }
  if (like instanceof Date) {
    const value = readTyped(text, { kind: 'timestamp', unit: 'ms', utc: true }, notation)
    if (typeof value !== 'string') return value
    return Number.isNaN(Date.parse(value)) ? new Misfit({ kind: 'range', min: exactText(new Date(-8.64e15)), max: exactText(new Date(8.64e15)) }) : new Date(value)
  }
  if (!isNested(like)) return text
  const value = readTyped(text, { kind: 'json' }, notation)
  return like instanceof Map && isNested(value) && !(value instanceof Misfit) && !Array.isArray(value) ? new Map(Object.entries(value)) : value
}

/** The value that a text stands for, in the form that our frames give for the type. Outside a column of text, no text and `null` are null. */
export function parseCell(text: string, type: ColumnType | undefined, notation: CellNotation = {}): ParsedCell {
  const value = type && Object.hasOwn(EXAMPLES, type.kind) ? readTyped(text, type, notation) : readLike(text, notation)
  return value instanceof Misfit ? { problem: value.problem } : { value }
}

/** The text for an editor to begin with. `parseCell` reads it back, with the same locale and `exact`. */
export function editorText(value: unknown, type: ColumnType | undefined, { locale }: CellNotation = {}): string {
  if (value === null || value === undefined) return ''
  if (type?.kind === 'json') return exactJson(value, type)
  const text = exactText(value, type)
  return locale !== undefined && isNumeric(value, type) ? text.replace('.', conventionsOf(locale).decimal) : text
}
