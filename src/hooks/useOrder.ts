import { useMemo, useState } from 'react'
import type { SortOffer } from '../grid/sortCycle.js'
import { usableOrder, type GivenOrder, type TableSource } from '../grid/tableSource.js'
import type { OrderBy } from '../table/contract.js'
import { orderId } from '../table/orderKeys.js'
import { useColumnState } from './useColumnState.js'
import { useIsControlled } from './useIsControlled.js'

export interface OrderProps {
  /** Once it has been defined the parent controls it, and `undefined` then means unsorted. `null` does so from the start. */
  orderBy?: GivenOrder | null
  defaultOrderBy?: GivenOrder
  /** Always gets an order. Given without `onOrderByClear`, the header has no unsorted step. */
  onOrderByChange?: (orderBy: OrderBy) => void
  onOrderByClear?: () => void
}

export interface OrderControl {
  orderBy: OrderBy | undefined
  problem: Error | undefined
  /** Absent where the reader cannot change the order. */
  offer: SortOffer | undefined
  change(orderBy: OrderBy | undefined): void
}

export function useOrder(props: OrderProps, source: TableSource): OrderControl {
  const { onOrderByChange, onOrderByClear } = props
  const isControlled = useIsControlled(props.orderBy)
  const [defaultOrderBy] = useState(props.defaultOrderBy)
  const [chosen, setChosen] = useColumnState<OrderBy | null>(source.frame.header)
  const given = isControlled ? props.orderBy : chosen === undefined ? defaultOrderBy : chosen
  const { orderBy, problem } = useMemo(() => usableOrder(source, given), [source, given])

  const unsorted = onOrderByClear !== undefined || onOrderByChange === undefined
  return {
    orderBy,
    // The reader's choice may not suit the next frame, which is nobody's mistake.
    problem: !isControlled && chosen ? undefined : problem,
    offer: isControlled && !onOrderByChange ? undefined : { descending: Boolean(source.frame.multiSort), thenBy: source.hasTieBreakers, unsorted },
    change(next) {
      if (orderId(next) === orderId(orderBy)) return
      setChosen(next ?? null)
      if (next) onOrderByChange?.(next)
      else onOrderByClear?.()
    },
  }
}
