'use client'
import { Orders } from './screens/Orders'
import { someOrders } from './someOrders'

export default function Page() {
  return <Orders initial={someOrders} />
}
