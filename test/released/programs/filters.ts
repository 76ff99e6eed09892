// An app turns a filter into its own server's query, and its compiler checks that no case is left out.
import type { ColumnType, Filter, OrderBy } from 'hightable'

function unreachable(value: never): never {
  throw new Error(`Unexpected: ${String(value)}`)
}

export function where(filter: Filter): string {
  if ('and' in filter) return filter.and.map(where).join(' AND ')
  if ('or' in filter) return filter.or.map(where).join(' OR ')
  if ('not' in filter) return `NOT (${where(filter.not)})`
  const { column, op, value } = filter
  switch (op) {
    case '=': case '!=': case '<': case '<=': case '>': case '>=': case 'contains': case 'in': return `${column} ${op} ${String(value)}`
    case 'is null': case 'is not null': return `${column} ${op}`
    default: return unreachable(op)
  }
}

export function sign({ direction }: OrderBy): number {
  switch (direction) {
    case undefined: case 'ascending': return 1
    case 'descending': return -1
    default: return unreachable(direction)
  }
}

export const isNumber: Record<ColumnType['kind'], boolean> = {
  integer: true,
  float: true,
  decimal: true,
  boolean: false,
  string: false,
  uuid: false,
  binary: false,
  date: false,
  time: false,
  timestamp: false,
  interval: false,
  list: false,
  struct: false,
  map: false,
  json: false,
  geometry: false,
}
