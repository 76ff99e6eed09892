// The rows of the live suite, and the changes to them. They are seeded, so every contender gets the same.

export type Order = { id: number, customer: string, status: string, qty: number, price: number }

export const CHANGED_ROWS = 100
export const SCREEN_ROWS = 40
const STATUSES = ['open', 'sent', 'paid']

let seed = 1
function random(): number {
  seed = seed * 48_271 % 2_147_483_647
  return seed / 2_147_483_647
}

const pick = (count: number): number => Math.floor(random() * count)

export function newOrder(id: number): Order {
  return { id, customer: `Customer ${pick(5000)}`, status: STATUSES[pick(3)], qty: 1 + pick(20), price: random() * 1000 }
}

export function makeOrders(length: number): Order[] {
  return Array.from({ length }, (_, id) => newOrder(id))
}

/** Gives rows of `orders` a new price and status, and returns those. The first becomes the dearest, so the first screen changes. */
export function changeOrders(orders: Order[], count: number): Order[] {
  const rows = new Set<number>()
  while (rows.size < count) rows.add(pick(orders.length))
  return [...rows].map((row, index) => orders[row] = index === 0
    ? { ...orders[row], status: 'open', price: 1000 + random() }
    : { ...orders[row], status: STATUSES[pick(3)], price: random() * 1000 })
}

/** The ids of the first screen, the dearest first. */
export function dearest(orders: Order[], onlyOpen: boolean): number[] {
  return orders.filter(({ status, price }) => price > 990 && (!onlyOpen || status === 'open')).sort((a, b) => b.price - a.price).slice(0, SCREEN_ROWS).map(({ id }) => id)
}
