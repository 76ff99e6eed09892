import type { OrderBy } from '../table/contract.js'
import { orderFromKeys, orderKeys } from '../table/orderKeys.js'

/** The steps that the frame and the parent allow, beyond one ascending column. */
export interface SortOffer { descending: boolean, thenBy: boolean, unsorted: boolean }

/** The order after a click on a header: ascending, descending, unsorted, leaving out what is not on offer. */
export function nextOrder(orderBy: OrderBy | undefined, column: string, offer: SortOffer, isTieBreaker: boolean): OrderBy | undefined {
  const keys = orderKeys(orderBy).filter((key, rank) => isTieBreaker && offer.thenBy || rank === 0 && key.column === column)
  const key = keys.find(key => key.column === column)
  if (!key) return orderFromKeys([...keys, { column }])
  if (key.direction === 'ascending' && offer.descending) key.direction = 'descending'
  else if (keys.length > 1 || offer.unsorted) keys.splice(keys.indexOf(key), 1)
  else key.direction = 'ascending'
  return orderFromKeys(keys)
}
