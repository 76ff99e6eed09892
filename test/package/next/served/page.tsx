import { ServedOrders } from '../screens/ServedOrders'

export default function Page() {
  return <ServedOrders />
}
