import type { OrderBy } from './contract.js'

export interface SortKey { column: string, direction: 'ascending' | 'descending' }

/** Far more than any real order has. It ends a `thenBy` that leads back to itself. */
const MAX_KEYS = 1000

/** The keys of an order, the main one first. */
export function orderKeys(orderBy: OrderBy | undefined): SortKey[] {
  const keys: SortKey[] = []
  for (let key = orderBy; key; key = key.thenBy) {
    if (keys.length === MAX_KEYS) throw new RangeError(`An orderBy has at most ${MAX_KEYS} columns. Does its thenBy lead back to itself?`)
    keys.push({ column: key.column, direction: key.direction ?? 'ascending' })
  }
  return keys
}

export function orderFromKeys(keys: readonly { column: string, direction?: SortKey['direction'] }[]): OrderBy | undefined {
  return keys.reduceRight<OrderBy | undefined>(
    (thenBy, { column, direction = 'ascending' }) => thenBy ? { column, direction, thenBy } : { column, direction },
    undefined,
  )
}

/** The same text for equal orders and only for those. Empty for no order. */
export function orderId(orderBy: OrderBy | undefined): string {
  let id = ''
  for (const { column, direction } of orderKeys(orderBy)) id += direction + JSON.stringify(column)
  return id
}
