import { filterDataFrame, formatValue, type ColumnType, type DataFrame, type Filter } from 'hightable'

/** Each with its name, and the number of values that it takes. `range` leaves out its end, as a histogram's bar does. */
export const OPERATORS = {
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
const [START, END, WHOLE] = ['T00:00:00', 'T24:00', '/P1D']

export type Operator = keyof typeof OPERATORS

/** Its values are text as the table shows it, so that a link holds every digit. */
export interface ColumnFilter { column: string, op: Operator, values: string[] }

export function isColumnFilter(json: unknown): json is ColumnFilter {
  const { column, op, values } = Object(json) as Record<string, unknown>
  return typeof column === 'string' && typeof op === 'string' && Object.hasOwn(OPERATORS, op)
    && Array.isArray(values) && values.length === OPERATORS[op as Operator][1] && values.every(value => typeof value === 'string')
}

export function typeOf({ columnTypes }: Pick<DataFrame, 'columnTypes'>, column: string): ColumnType | undefined {
  return columnTypes && Object.hasOwn(columnTypes, column) ? columnTypes[column] : undefined
}

/** The first is the likeliest. */
export function operatorsFor(type: ColumnType | undefined): Operator[] {
  const nulls: Operator[] = ['is null', 'is not null']
  switch (type?.kind) {
    case 'boolean': return ['=', ...nulls]
    case 'integer': case 'float': case 'decimal': return ['=', '!=', '<', '<=', '>', '>=', 'between', ...nulls]
    case 'date': case 'time': case 'timestamp': case 'interval': return ['>=', '>', '<=', '<', 'between', '=', '!=', ...nulls]
    case 'list': case 'struct': case 'map': case 'geometry': return ['contains', ...nulls]
    case 'string': case 'uuid': case 'binary': return ['contains', '=', '!=', ...nulls]
    default: return ['contains', '=', '!=', '<', '<=', '>', '>=', 'between', ...nulls]
  }
}

/** The values that show as this text. In a column with no one type, both the number 5 and the text "5" do. */
function valuesShownAs(text: string, type: ColumnType | undefined): unknown[] {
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

/** A date that is typed for a timestamp means the whole day. In a filter that is kept, as in a link, it means midnight, so the day's end is spelled out. */
export function fromTyped(typed: ColumnFilter, source: DataFrame): ColumnFilter {
  const { column, op, values } = typed
  const kind = typeOf(source, column)?.kind
  const day = values.at(-1) ?? ''
  // The dates of a text file may yet widen to timestamps.
  if (!DAY.test(day) || !(kind === 'timestamp' || kind === 'date' && source.complete === false)) return typed
  switch (op) {
    case '=': return { column, op: 'range', values: [day + START, day + END] }
    case '!=': return { column, op, values: [day + WHOLE] }
    case '<=': return { column, op: '<', values: [day + END] }
    case '>': return { column, op: '>=', values: [day + END] }
    case 'between': return { column, op: 'range', values: [values[0], day + END] }
    default: return typed
  }
}

/** What a reader would type to get this filter. */
export function asTyped(filter: ColumnFilter, source: DataFrame): ColumnFilter {
  const { column, op, values } = filter
  const type = typeOf(source, column)
  const last = values.at(-1) ?? ''
  const day = hasDays(type) ? dayBefore(op === '!=' ? WHOLE : END, last) : undefined
  if (day) {
    if (op === 'range') return values[0] === day + START ? { column, op: '=', values: [day] } : { column, op: 'between', values: [values[0], day] }
    if (op === '!=' || op === '<' || op === '>=') return { column, op: ({ '!=': '!=', '<': '<=', '>=': '>' } as const)[op], values: [day] }
  }
  const wouldReadAsDay = type?.kind === 'timestamp' && fromTyped(filter, source) !== filter
  return wouldReadAsDay ? { column, op, values: [...values.slice(0, -1), last + START] } : filter
}

function compile(filter: ColumnFilter, type: ColumnType | undefined): Filter {
  const { column, op, values: texts } = filter
  // A column of a text file can turn from numbers into text, where "9" comes after "100".
  if (type?.kind === 'string' && !operatorsFor(type).includes(op)) throw new Error(`The column "${column}" holds text, so the filter ${describe(filter)} does not suit it.`)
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
export function describe({ op, values }: ColumnFilter): string {
  const [first, second] = values.map(value => value === '' ? '""' : value)
  if (op === 'between') return `${first} to ${second}`
  if (op === 'range') return `≥ ${first}, < ${second}`
  return values.length > 0 ? `${OPERATORS[op][0]} ${first}` : OPERATORS[op][0]
}
