// A filter as the list of parts that a row has to meet all of. A control replaces those that are about its column alone.
import type { Filter } from '../../table/contract.js'
import type { ColumnType } from '../../values/columnType.js'
import { hexText } from '../../values/formatValue.js'
import { keyOf } from '../../values/order.js'

export type Test = Extract<Filter, { column: string }>

/** The parent's filter may be malformed, or hold itself. The table reports that, and its controls go on working. */
const MAX_DEPTH = 64

function childrenOf(filter: Filter, depth: number): Filter[] {
  const { and, or, not } = Object(filter) as { and?: unknown, or?: unknown, not?: unknown }
  const children = and ?? or ?? (not ? [not] : [])
  return Array.isArray(children) && depth < MAX_DEPTH ? children.filter(child => child !== filter) as Filter[] : []
}

export function partsOf(filter: Filter | null | undefined, depth = 0): Filter[] {
  if (!filter) return []
  return 'and' in Object(filter) && depth < MAX_DEPTH ? childrenOf(filter, depth).flatMap(part => partsOf(part, depth + 1)) : [filter]
}

export function joined(parts: Filter[]): Filter | null {
  return parts.length > 1 ? { and: parts } : parts.at(0) ?? null
}

export function testsOf(filter: Filter, depth = 0): Test[] {
  return 'column' in Object(filter) ? [filter as Test] : childrenOf(filter, depth).flatMap(child => testsOf(child, depth + 1))
}

export function columnsOf(filter: Filter): string[] {
  return [...new Set(testsOf(filter).map(({ column }) => column))]
}

export function isOnlyOn(part: Filter, column: string): boolean {
  const columns = columnsOf(part)
  return columns.length === 1 && columns[0] === column
}

/** The new parts take the place of the old, so that the order of the columns holds. */
export function withOwnParts(parts: Filter[], column: string, own: Filter[]): Filter[] {
  const others = parts.filter(part => !isOnlyOn(part, column))
  const first = parts.findIndex(part => isOnlyOn(part, column))
  return first < 0 ? [...others, ...own] : [...others.slice(0, first), ...own, ...others.slice(first)]
}

/** The same for values that a filter takes for equal, such as `19.9` and `'19.90'` in a column of decimals. */
export function valueId(value: unknown, type: ColumnType | undefined): string {
  return hexText(keyOf(value, type))
}

/** The same for one column's parts however their values are written, and in whatever order they come. */
export function partsId(parts: Filter[], type: ColumnType | undefined, depth = 0): string {
  return parts.map(part => {
    if (!('column' in Object(part))) return `${Object.keys(part).join()}(${partsId(childrenOf(part, depth), type, depth + 1)})`
    const { op, value } = part as Test
    if (op === 'in' && Array.isArray(value) && value.length === 1) return `=${valueId(value[0], type)}`
    return op + valueId(value, op === 'contains' ? undefined : type)
  }).sort().join()
}
