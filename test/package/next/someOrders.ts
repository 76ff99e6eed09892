import type { Order } from './screens/Orders'

export function someOrders(): Order[] {
  return Array.from({ length: 200_000 }, (_, id) => ({
    id,
    customer: `Customer ${id % 1000}`,
    status: 'open',
    qty: id % 5 + 1,
    price: id % 1000 * 1.25,
    placed: `2025-01-0${id % 9 + 1}`,
  }))
}
