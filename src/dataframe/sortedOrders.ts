import type { OrderBy } from './contract.js'
import { orderId, orderKeys, type SortKey } from './orderKeys.js'
import type { PickedRows } from './pickedRows.js'
import { SharedJobs } from './sharedWork.js'

/** Each takes four bytes a row, and as much again once rows have been located in it. */
const KEPT_ORDERS = 4

export interface Order {
  /** For each sorted position, that of its row in the source. */
  rows: Uint32Array
  picked: PickedRows
  inverse?: Uint32Array
}

/** It runs for each cell, so it allocates nothing. */
function isSameOrder(keys: SortKey[], orderBy: OrderBy): boolean {
  let key: OrderBy | undefined = orderBy
  for (const { column, direction } of keys) {
    if (key?.column !== column || (key.direction ?? 'ascending') !== direction) return false
    key = key.thenBy
  }
  return !key
}

/** The orders of one frame: the latest few that are sorted, and one shared sort for each that is under way. */
export class SortedOrders {
  /** The latest used first. */
  private sorted: { keys: SortKey[], order: Order }[] = []
  private readonly sorting = new SharedJobs<Order>()

  constructor(private readonly sort: (keys: SortKey[], signal: AbortSignal) => Promise<Order>) {}

  peek(orderBy: OrderBy): Order | undefined {
    for (const { keys, order } of this.sorted) if (isSameOrder(keys, orderBy)) return order
    return undefined
  }

  async get(orderBy: OrderBy, signal: AbortSignal | undefined): Promise<Order> {
    const keys = orderKeys(orderBy)
    const known = this.peek(orderBy)
    if (known) return this.keep(keys, known)
    return this.sorting.run(orderId(orderBy), signal, async signal => {
      const order = await this.sort(keys, signal)
      return signal.aborted ? order : this.keep(keys, order)
    })
  }

  /** Forgets every order, and aborts those under way. */
  clear(): void {
    this.sorted = []
    this.sorting.abort()
  }

  private keep(keys: SortKey[], order: Order): Order {
    this.sorted = [{ keys, order }, ...this.sorted.filter(entry => entry.order !== order)].slice(0, KEPT_ORDERS)
    return order
  }
}
