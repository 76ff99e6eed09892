// What a column's control offers, and how it reads what is typed: by the column's type, or else by some of its values.
import type { FilterCondition } from '../../react/filterLabels.js'
import type { ColumnType } from '../../values/columnType.js'
import { exactText, isNested } from '../../values/formatValue.js'
import { EXAMPLES, Misfit, notOfKind } from '../../values/misfit.js'
import { isTemporal, parseMoment } from '../../values/moment.js'
import { editorText, parseCell } from '../../values/parseCell.js'
import { momentTexts, readMoment, type MomentForm, type Span } from './days.js'
import { valueId } from './parts.js'

const NULLS: FilterCondition[] = ['is null', 'is not null']
const NESTED: FilterCondition[] = ['contains', 'not contains', ...NULLS]
const TEXT: FilterCondition[] = ['contains', 'not contains', '=', '!=', ...NULLS]
const ORDERED: FilterCondition[] = ['between', '=', '!=', '<', '<=', '>', '>=', ...NULLS]
const DECIMAL: ColumnType = { kind: 'decimal' }
const NUMBER_KINDS = ['integer', 'float', 'decimal']
const ZONE = /:.*(Z|[+-]\d\d(:?\d\d)?)$/

export interface ColumnFacts {
  type: ColumnType | undefined
  /** Some values that are not null. */
  sample: unknown[]
  locale: string | undefined
  /** The zone in which the column shows an instant. */
  timeZone: string
  /** A text file's dates may yet widen to timestamps. */
  isGrowing: boolean
}

export interface Notation {
  type: ColumnType | undefined
  /** The first is the likeliest. */
  conditions: FilterCondition[]
  /** The order of its checklist. Absent where values are too bulky for one. */
  listsBy?: 'count' | 'value'
  /** Where there are only a few things to type. */
  choices?: string[]
  example?: string
  moments?: MomentForm
  read: (text: string) => Span | Misfit
  /** What may have been typed for a value in a filter, the likeliest first. */
  textsOf: (value: unknown) => string[]
}

/** Whether the type leaves it to the values. */
export function needsSample(type: ColumnType | undefined): boolean {
  return !type || type.kind === 'json' || type.kind === 'binary' || type.kind === 'timestamp' && type.utc === undefined
}

/** The same value in the form that JSON keeps, where the column's type lets a filter take it so. */
export function plainValue(value: unknown, type: ColumnType | undefined): unknown {
  if (value instanceof Date && isTemporal(type?.kind)) return exactText(value)
  if (typeof value !== 'bigint' && typeof value !== 'number') return value
  if (typeof value === 'bigint' ? Number.isSafeInteger(Number(value)) : Number.isFinite(value)) return Number(value) + 0
  return NUMBER_KINDS.includes(type?.kind ?? '') ? String(value) : value
}

function readAs(text: string, type: ColumnType, locale: string | undefined): Span | Misfit {
  const { value, problem } = parseCell(text, type, { locale, exact: true })
  return problem ? new Misfit(problem) : value === null ? notOfKind(type) : { start: value }
}

/** It is not fitted to the column, since integers may be compared with 1.5. */
function readNumber(text: string, { type, locale }: ColumnFacts): Span | Misfit {
  const [float, decimal] = [readAs(text, { kind: 'float' }, locale), readAs(text, DECIMAL, locale)]
  const asFloat = float instanceof Misfit ? float : { start: plainValue(float.start, type) }
  if (type?.kind === 'float' || decimal instanceof Misfit) return asFloat
  const digits = String(decimal.start)
  if (Math.abs(Number(digits)) < 2 ** 53 && valueId(Number(digits), DECIMAL) === valueId(digits, DECIMAL)) return { start: Number(digits) + 0 }
  if (NUMBER_KINDS.includes(type?.kind ?? '')) return decimal
  // With an exponent it is written as the table writes a double, and stands for that.
  return /^-?\d+$/.test(digits) && !/e/i.test(text) ? { start: BigInt(digits) } : asFloat
}

function momentForm({ type, sample, timeZone, isGrowing }: ColumnFacts): MomentForm | undefined {
  const hasDates = sample.some(value => value instanceof Date)
  const zones = new Set(sample.map(value => typeof value === 'string' ? ZONE.exec(value)?.[1].replace(/^\+00(:?00)?$/, 'Z') : 'Z'))
  if (type?.kind === 'date') return { bound: 'date', hasWholeDays: !isGrowing && !hasDates }
  if (type?.kind === 'timestamp') return { bound: 'timestamp', timeZone: type.utc ?? [...zones].some(Boolean) ? timeZone : undefined }
  if (type && type.kind !== 'json' || sample.length === 0) return undefined
  if (sample.every(value => value instanceof Date)) return { bound: 'Date', timeZone }
  // A form's field that was left blank often stands for no date.
  const texts = sample.filter((value): value is string => typeof value === 'string' && value !== '')
  const isIso = texts.length > 0 && sample.every(value => value === '' || typeof value === 'string' && /^\d{4}-/.test(value) && parseMoment(value, 'timestamp'))
  if (!isIso) return undefined
  const gap = texts.find(text => text.length > 10)?.[10]
  const isUtc = texts.every(text => /(Z|:\d\d(\.\d+)?\+00(:?00)?)$/.test(text))
  return { bound: 'text', gap, timeZone: isUtc ? timeZone : undefined, isAsWritten: !isUtc && [...zones].some(Boolean) }
}

export function notationOf(facts: ColumnFacts): Notation {
  const { type, sample, locale } = facts
  const text: Notation = { type, conditions: TEXT, listsBy: 'count', read: start => ({ start }), textsOf: value => [editorText(value, type?.kind === 'json' ? undefined : type, { locale })] }
  const parsed = (as: ColumnType): Notation => ({ ...text, example: EXAMPLES[as.kind], read: typed => readAs(typed, as, locale) })
  const number: Notation = { ...text, conditions: ORDERED, listsBy: 'value', example: editorText(1234.5, undefined, { locale }), read: typed => readNumber(typed, facts) }
  const moments = momentForm(facts)
  if (moments) {
    const read: Notation['read'] = typed => readMoment(typed, moments, locale)
    return { type, conditions: ORDERED, listsBy: 'value', example: EXAMPLES.date, moments, read, textsOf: value => momentTexts(value, moments) }
  }
  const isNumber = (value: unknown): boolean => typeof value === 'number' || typeof value === 'bigint'
  const all = (test: (value: unknown) => boolean): boolean => sample.length > 0 && sample.every(test)
  const kind = type && type.kind !== 'json'
    ? type.kind
    : all(isNumber) ? 'float' : all(value => typeof value === 'boolean') ? 'boolean' : all(isNested) ? 'list' : all(value => value instanceof Uint8Array) ? 'binary' : undefined
  switch (kind) {
    case 'integer': case 'float': case 'decimal': return number
    case 'boolean': return { ...parsed({ kind }), conditions: ['=', ...NULLS], listsBy: 'value', choices: ['true', 'false'] }
    case 'time': case 'interval': return { ...parsed({ kind }), conditions: ORDERED, listsBy: 'value' }
    case 'uuid': return parsed({ kind })
    // Bytes that a file does not annotate show as text where they are valid UTF-8.
    case 'binary': return all(value => typeof value === 'string') ? text : { ...parsed({ kind }), listsBy: undefined }
    case 'list': case 'struct': case 'map': case 'geometry': return { ...text, conditions: NESTED, listsBy: undefined }
    default: {
      if (type?.kind === 'string' || !sample.some(isNumber)) return text
      const read: Notation['read'] = typed => [number.read(typed)].find(span => !(span instanceof Misfit)) ?? { start: typed }
      return { ...text, conditions: [...new Set([...NESTED.slice(0, 2), ...ORDERED])], read }
    }
  }
}
