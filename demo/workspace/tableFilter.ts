// From the filter that the table's controls report to the filters of a link.
import { formatValue, type ColumnType, type DataFrame, type Filter } from 'hightable'
import { encode } from '../../src/cli/view/protocol.js'
import { dayAfter, END, exactFilter, START, toFilter, typeOf, valuesShownAs, WHOLE, type ColumnFilter, type TextFilter } from './filters.js'

type Test = Extract<Filter, { column: string }>

const partsOf = (filter: Filter): Filter[] => 'and' in filter ? filter.and.flatMap(partsOf) : [filter]

function columnOf(filter: Filter): string {
  return 'column' in filter ? filter.column : columnOf('not' in filter ? filter.not : 'and' in filter ? filter.and[0] : filter.or[0])
}

/** The text of a test's value, if a filter on that text means the same. */
function textOf({ op, value }: Test, type: ColumnType | undefined): string | undefined {
  const text = formatValue(value, type)
  if (op === 'contains') return text
  const [first, ...others] = valuesShownAs(text, type)
  const isTyped = type !== undefined && !['json', 'binary'].includes(type.kind) && typeof value !== 'object'
  const isSame = first === value || typeof first === 'bigint' && Number.isSafeInteger(value)
  return isTyped || isSame && (others.length === 0 || op !== '=' && op !== '!=') ? text : undefined
}

function textFilter(column: string, parts: Filter[], source: DataFrame): TextFilter | undefined {
  const type = typeOf(source, column)
  const [part] = parts
  if (parts.length === 1 && 'not' in part) {
    const inner = textFilter(column, partsOf(part.not), source)
    const day = inner?.op === 'range' && inner.values[0].endsWith(START) ? inner.values[0].slice(0, -START.length) : undefined
    return day && inner?.values[1] === day + END ? { column, op: '!=', values: [day + WHOLE] } : undefined
  }
  const tests = parts.flatMap((test): Test[] => {
    if (!('column' in test)) return []
    return test.op === 'in' && (test.value as unknown[]).length === 1 ? [{ column, op: '=', value: (test.value as unknown[])[0] }] : [test]
  })
  const ops = tests.map(({ op }) => op).join(' ')
  const op = ops === '>= <=' ? 'between' : ops === '>= <' ? 'range' : parts.length === 1 ? tests.at(0)?.op : undefined
  if (op === 'is null' || op === 'is not null') return { column, op, values: [] }
  const values = tests.flatMap(test => textOf(test, type) ?? [])
  if (!op || op === 'in' || values.length < parts.length) return undefined
  if (type?.kind !== 'timestamp' && !(type?.kind === 'date' && source.complete === false)) return { column, op, values }

  // Whole days are spelled so that a chip can name them.
  const days = values.map(value => /^(\d{4}-\d\d-\d\d)(?:T00:00:00Z?)?$/.exec(value)?.[1])
  const [first, last] = [days[0], days.at(-1)]
  const lastDay = last && dayAfter(last, -1)
  const end = lastDay ? lastDay + END : values[values.length - 1]
  if (op === 'range') return { column, op, values: [first && first === lastDay ? first + START : first ?? values[0], end] }
  return { column, op, values: op === '<' ? [end] : op === '>=' ? [first ?? values[0]] : values }
}

/** The filters of columns that have not changed stay as they are written. The others take the form of version 1 where that can say them. */
export function fromTable(filter: Filter | null, before: ColumnFilter[], source: DataFrame): ColumnFilter[] {
  const parts = filter ? partsOf(filter) : []
  return [...new Set(parts.map(columnOf))].flatMap(column => {
    const own = parts.filter(part => columnOf(part) === column)
    const old = before.filter(other => other.column === column)
    if (encode(own) === encode(partsOf(toFilter(old, source)))) return old
    return [textFilter(column, own, source) ?? exactFilter(column, own.length > 1 ? { and: own } : own[0])]
  })
}
