import { filterDataFrame, formatValue, type ColumnType, type DataFrame, type Filter } from 'hightable'
import { decode, encode } from '../../src/cli/view/protocol.js'

/** Each with its name, and the number of values that it takes. `range` leaves out its end, as a histogram's bar does. */
const OPERATORS = {
  contains: ['contains', 1],
  '=': ['is', 1],
  '!=': ['is not', 1],
  '<': ['<', 1],
  '<=': ['≤', 1],
  '>': ['>', 1],
  '>=': ['≥', 1],
  between: ['between', 2],
  range: ['from, up to', 2],
  'is null': ['is null', 0],
  'is not null': ['is not null', 0],
} as const

/** Of a value that a click makes a filter of. It goes into the address. */
const MAX_VALUE_CHARACTERS = 2000

const DAY = /^[+-]?\d{4,}-\d\d-\d\d$/
/** After a date, as ISO 8601 has them: its first moment, the first of the next day, and all between those. */
export const [START, END, WHOLE] = ['T00:00:00', 'T24:00', '/P1D']

type Operator = keyof typeof OPERATORS

/** Its values are text as the table shows it, so that a link holds every digit. */
export interface TextFilter { column: string, op: Operator, values: string[] }

/** For what a `TextFilter` cannot say. In its values, what JSON cannot hold is an object of one key. It takes a link of version 2. */
interface ExactFilter { column: string, filter: Filter }

export type ColumnFilter = TextFilter | ExactFilter

/** The controls make none deeper. */
const MAX_DEPTH = 3

function withValues(filter: Filter, change: (value: unknown) => unknown): Filter {
  if ('column' in filter) return filter.value === undefined ? filter : { ...filter, value: change(filter.value) }
  if ('not' in filter) return { not: withValues(filter.not, change) }
  return 'and' in filter ? { and: filter.and.map(part => withValues(part, change)) } : { or: filter.or.map(part => withValues(part, change)) }
}

export function exactFilter(column: string, filter: Filter): ExactFilter {
  return { column, filter: withValues(filter, value => JSON.parse(encode(value))) }
}

const unpacked = ({ filter }: ExactFilter): Filter => withValues(filter, value => decode(JSON.stringify(value)))

function isFilterOn(name: string, json: unknown, depth = 0): boolean {
  const { column, op, value, and, or, not } = Object(json) as Record<string, unknown>
  if ([column, and, or, not].filter(form => form !== undefined).length !== 1 || depth > MAX_DEPTH) return false
  const parts = and ?? or ?? [not]
  if (column === undefined) return Array.isArray(parts) && parts.length > 0 && parts.every(part => isFilterOn(name, part, depth + 1))
  try {
    decode(JSON.stringify(value ?? null))
  } catch {
    return false
  }
  return column === name && (op === 'in' ? Array.isArray(value) : typeof op === 'string' && Object.hasOwn(OPERATORS, op))
}

export function isColumnFilter(json: unknown, takesExact: boolean): json is ColumnFilter {
  const { column, op, values, filter } = Object(json) as Record<string, unknown>
  if (typeof column !== 'string') return false
  if (op === undefined) return takesExact && isFilterOn(column, filter)
  return typeof op === 'string' && Object.hasOwn(OPERATORS, op)
    && Array.isArray(values) && values.length === OPERATORS[op as Operator][1] && values.every(value => typeof value === 'string')
}

export function typeOf({ columnTypes }: Pick<DataFrame, 'columnTypes'>, column: string): ColumnType | undefined {
  return columnTypes && Object.hasOwn(columnTypes, column) ? columnTypes[column] : undefined
}

export function isNumberType(type: ColumnType | undefined): boolean {
  return type?.kind === 'integer' || type?.kind === 'float' || type?.kind === 'decimal'
}

export function dayAfter(day: string, days: number): string {
  return new Date(Date.parse(day) + days * 86_400_000).toISOString().split('T')[0]
}

/** The values that show as this text. In a column with no one type, both the number 5 and the text "5" do. */
export function valuesShownAs(text: string, type: ColumnType | undefined): unknown[] {
  if (type?.kind === 'binary' && /^([\da-f]{2})+$/i.test(text)) return [Uint8Array.from(text.match(/../g) ?? [], pair => parseInt(pair, 16)), text]
  if (type && !['json', 'list', 'struct', 'map', 'geometry'].includes(type.kind)) return [text]
  if (/^-?\d+$/.test(text)) return [BigInt(text), text]
  try {
    const parsed: unknown = JSON.parse(text)
    return typeof parsed === 'string' || parsed === null ? [text] : [parsed, text]
  } catch {
    return [text]
  }
}

/** Whether a filter on this value's text finds the value again. The text of a long nested one is cut. */
export function hasExactText(value: unknown, type: ColumnType | undefined): boolean {
  const text = formatValue(value, type)
  if (text.length > MAX_VALUE_CHARACTERS) return false
  return typeof value !== 'object' || formatValue(valuesShownAs(text, type)[0], type) === text && !text.endsWith('…')
}

const hasDays = (type: ColumnType | undefined): boolean => type?.kind === 'timestamp' || type?.kind === 'date'

/** The date, if the text is a date and then this ending. */
function dayBefore(ending: string, text = ''): string | undefined {
  const day = text.slice(0, -ending.length)
  return text.endsWith(ending) && DAY.test(day) ? day : undefined
}

/** What a reader would type to get this filter. A typed date means the whole day, and one in a link its midnight. */
function asTyped(filter: TextFilter, source: DataFrame): TextFilter {
  const { column, op, values } = filter
  const type = typeOf(source, column)
  const last = values.at(-1) ?? ''
  const day = hasDays(type) ? dayBefore(op === '!=' ? WHOLE : END, last) : undefined
  if (day) {
    if (op === 'range') return values[0] === day + START ? { column, op: '=', values: [day] } : { column, op: 'between', values: [values[0], day] }
    if (op === '!=' || op === '<' || op === '>=') return { column, op: ({ '!=': '!=', '<': '<=', '>=': '>' } as const)[op], values: [day] }
  }
  const wouldReadAsDay = type?.kind === 'timestamp' && DAY.test(last) && ['=', '!=', '<=', '>', 'between'].includes(op)
  return wouldReadAsDay ? { column, op, values: [...values.slice(0, -1), last + START] } : filter
}

function compile(filter: ColumnFilter, type: ColumnType | undefined): Filter {
  if (!('op' in filter)) return unpacked(filter)
  const { column, op, values: texts } = filter
  // A column of a text file can turn from numbers into text, where "9" comes after "100".
  if (type?.kind === 'string' && /^([<>]|between|range)/.test(op)) throw new Error(`The column "${column}" holds text, so the filter ${describe(filter)} does not suit it.`)
  const excluded = op === '!=' && hasDays(type) ? dayBefore(WHOLE, texts[0]) : undefined
  if (excluded) return { not: compile({ column, op: 'range', values: [excluded, excluded + END] }, type) }
  const [first, second] = texts.map(text => valuesShownAs(text, type))
  switch (op) {
    case 'is null': case 'is not null': return { column, op }
    case 'contains': return { column, op, value: texts[0] }
    case '=': case '!=': {
      if (first.length === 1) return { column, op, value: first[0] }
      const isAny: Filter = { column, op: 'in', value: first }
      return op === '=' ? isAny : { not: isAny }
    }
    case 'between': case 'range': return { and: [{ column, op: '>=', value: first[0] }, { column, op: op === 'range' ? '<' : '<=', value: second[0] }] }
    default: return { column, op, value: first[0] }
  }
}

export function toFilter(filters: ColumnFilter[], frame: DataFrame): Filter {
  return { and: filters.map(filter => compile(filter, typeOf(frame, filter.column))) }
}

/** Does work on a filtered view of its own, so that the reader can go on filtering meanwhile. */
export async function withFiltered<Result>(source: DataFrame, filters: ColumnFilter[], work: (frame: DataFrame) => Promise<Result>): Promise<Result> {
  const filtered = filters.length > 0 ? filterDataFrame(source, toFilter(filters, source)) : undefined
  try {
    const result = await work(filtered ?? source)
    // It throws if a column has changed its type meanwhile, and a filter its meaning with it.
    toFilter(filters, source)
    return result
  } finally {
    filtered?.close()
  }
}

/** What a filter asks of its column, such as `≥ 5`. */
function describe({ op, values }: TextFilter): string {
  const [first, second] = values.map(value => value === '' ? '""' : value)
  if (op === 'between') return `${first} to ${second}`
  if (op === 'range') return `≥ ${first}, < ${second}`
  return values.length > 0 ? `${OPERATORS[op][0]} ${first}` : OPERATORS[op][0]
}

/** Values that a chip names. */
const MAX_NAMED = 5

function describeExact(filter: Filter, type: ColumnType | undefined): string {
  if ('not' in filter) return `not (${describeExact(filter.not, type)})`.replace(/^not \(contains (.*)\)$/s, 'does not contain $1')
  if (!('column' in filter)) return ('and' in filter ? filter.and : filter.or).map(part => describeExact(part, type)).join('and' in filter ? ', ' : ' or ')
  const { column, op, value } = filter
  const text = (item: unknown): string => formatValue(item, type) || '""'
  if (op !== 'in') return describe({ column, op, values: value === undefined ? [] : [text(value)] })
  const all = value as unknown[]
  return `is ${all.slice(0, MAX_NAMED).map(text).join(' or ')}${all.length > MAX_NAMED ? ` or ${all.length - MAX_NAMED} more` : ''}`
}

export function chipText(filter: ColumnFilter, source: DataFrame): string {
  return 'op' in filter ? describe(asTyped(filter, source)) : describeExact(unpacked(filter), typeOf(source, filter.column))
}
