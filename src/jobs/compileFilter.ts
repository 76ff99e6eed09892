import { FALSE, TRUE, UNKNOWN, type Predicate } from '../columns/predicate.js'
import { checkColumns, columnTypeOf } from '../table/checkArguments.js'
import { shown } from '../table/checkFrame.js'
import type { DataFrame, Filter } from '../table/contract.js'
import type { ColumnKind, ColumnType } from '../values/columnType.js'
import { floatShownAs } from '../values/floatWidth.js'
import { exactText } from '../values/formatValue.js'
import { compareKeys } from '../values/keyWriter.js'
import { keyOf, RANK } from '../values/order.js'
import { own } from '../values/own.js'
import { parseText } from '../values/parseText.js'

type Columns = Pick<DataFrame, 'header' | 'columnTypes'>

/** Far more than any real filter has. It ends one that holds itself. */
const MAX_DEPTH = 500

const COMPARISONS = /* @__PURE__ */ new Map<unknown, [number, number, number]>([
  ['=', [FALSE, TRUE, FALSE]],
  ['!=', [TRUE, FALSE, TRUE]],
  ['<', [TRUE, FALSE, FALSE]],
  ['<=', [TRUE, TRUE, FALSE]],
  ['>', [FALSE, FALSE, TRUE]],
  ['>=', [FALSE, TRUE, TRUE]],
])

/** What a value has to be, to be compared with a column of each kind. */
const WANTED: Partial<Record<ColumnKind, [rank: keyof typeof RANK, description: string]>> = {
  boolean: ['boolean', 'true or false'],
  integer: ['number', 'a number'],
  float: ['number', 'a number'],
  decimal: ['number', 'a number'],
  string: ['text', 'a string'],
  binary: ['text', 'a Uint8Array or a string'],
  date: ['moment', 'a date such as "2025-01-31"'],
  timestamp: ['moment', 'a timestamp such as "2025-01-31T12:00:00"'],
  time: ['moment', 'a time such as "12:00:00"'],
  interval: ['moment', 'a duration such as "P1DT12H"'],
  uuid: ['uuid', 'a UUID'],
}

/** A value may be given as the text that the table shows for it. */
function literalKey(value: unknown, column: string, type: ColumnType | undefined): Uint8Array {
  const literal = type?.kind === 'boolean' && typeof value === 'string' ? parseText(value, type.kind) ?? value : value
  const key = keyOf(literal, type)
  const wanted = type && own(WANTED, type.kind)
  if (wanted && key[0] !== RANK[wanted[0]] || value instanceof Date && Number.isNaN(value.getTime())) {
    throw new TypeError(`A filter on the column ${shown(column)} needs ${wanted?.[1] ?? 'a valid date'}, not ${shown(value)}.`)
  }
  return type?.kind === 'float' && typeof literal !== 'bigint' ? keyOf(floatShownAs(Number(literal), type.bits), type) : key
}

function compileTest(frame: Columns, { column, op, value }: Extract<Filter, { op: string }>): Predicate {
  checkColumns(frame, [column])
  const on = { column, type: columnTypeOf(frame, column) }
  if (op === 'is null') return { ...on, op }
  if (op === 'is not null') return { op: 'not', part: { ...on, op: 'is null' } }
  const truths = COMPARISONS.get(op)
  if (!truths && op !== 'in' && op !== 'contains') {
    throw new RangeError(`A filter's op is one of =, !=, <, <=, >, >=, contains, in, is null and is not null, not ${shown(op)}.`)
  }
  if (value === undefined) throw new TypeError(`The filter ${shown(column)} ${op} needs a value. To find missing values, use "is null".`)
  if (op === 'in') {
    if (!Array.isArray(value)) throw new TypeError(`The filter ${shown(column)} in needs an array of values, not ${shown(value)}.`)
    const present = (value as unknown[]).filter(item => item !== null && item !== undefined)
    const keys = present.map(item => literalKey(item, column, on.type)).sort(compareKeys)
    return { ...on, op, keys, otherwise: present.length < value.length ? UNKNOWN : FALSE }
  }
  if (value === null) return { op: 'unknown' }
  return truths ? { ...on, op: 'compare', key: literalKey(value, column, on.type), truths } : { ...on, op: 'contains', text: exactText(value) }
}

/** Checks a filter against a frame's columns and their types. */
export function compileFilter(frame: Columns, filter: Filter, depth = 0): Predicate {
  if (depth > MAX_DEPTH) throw new RangeError(`A filter is nested at most ${MAX_DEPTH} deep. Does it hold itself?`)
  const forms = ['column', 'and', 'or', 'not'].filter(name => name in Object(filter))
  if (forms.length !== 1) throw new TypeError(`A filter is one of { column, op, value }, { and }, { or } and { not }, not ${shown(filter)}.`)
  if ('column' in filter) return compileTest(frame, filter)
  if ('not' in filter) return { op: 'not', part: compileFilter(frame, filter.not, depth + 1) }
  const [op, parts] = 'and' in filter ? ['and', filter.and] as const : ['or', filter.or] as const
  if (!Array.isArray(parts)) throw new TypeError(`A filter's "${op}" has to be an array of filters, not ${shown(parts)}.`)
  return { op, parts: Array.from(parts, part => compileFilter(frame, part, depth + 1)) }
}
