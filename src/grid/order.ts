import type { OrderBy } from '../table/contract.js'
import { orderFromKeys, orderId, orderKeys } from '../table/orderKeys.js'
import { reuse } from './compare.js'
import { usableOrder, type GivenOrder, type TableSource } from './tableSource.js'

export interface OrderProps {
  /** Once it has been defined the parent controls it, and `undefined` then means unsorted. `null` does so from the start. */
  orderBy?: GivenOrder | null
  defaultOrderBy?: GivenOrder
  /** Always gets an order. Given without `onOrderByClear`, the header has no unsorted step. */
  onOrderByChange?: (orderBy: OrderBy) => void
  onOrderByClear?: () => void
}

/** The steps that the frame and the parent allow, beyond one ascending column. */
export interface SortOffer { descending: boolean, thenBy: boolean, unsorted: boolean }

/** The order of one frame: the parent's if it controls that, and else the reader's or the default. */
export class Order {
  /** It keeps its identity while it means the same. */
  orderBy: OrderBy | undefined
  /** Why the order that was asked for is not used. */
  problem: Error | undefined
  /** Absent where the reader cannot change the order. */
  offer: SortOffer | undefined
  readonly #source: TableSource
  readonly #default: GivenOrder | undefined
  #props: OrderProps
  #isControlled: boolean
  #chosen: OrderBy | null | undefined

  /** The reader's choice passes on to a frame that has the same columns. */
  constructor(source: TableSource, props: OrderProps, previous: Order | undefined, hasSameColumns: boolean) {
    this.#source = source
    this.#props = props
    this.#default = previous ? previous.#default : props.defaultOrderBy
    this.#isControlled = previous ? previous.#isControlled : false
    this.#chosen = previous && hasSameColumns ? previous.#chosen : undefined
    this.configure(props)
  }

  configure(props: OrderProps): void {
    const { onOrderByChange, onOrderByClear } = this.#props = props
    const source = this.#source
    const isControlled = this.#isControlled ||= props.orderBy !== undefined
    const { orderBy, problem } = usableOrder(source, isControlled ? props.orderBy : this.#chosen === undefined ? this.#default : this.#chosen)
    if (orderId(orderBy) !== orderId(this.orderBy)) this.orderBy = orderBy
    // The reader's choice may not suit the next frame, which is nobody's mistake.
    this.problem = !isControlled && this.#chosen ? undefined : problem
    const offer = { descending: Boolean(source.frame.multiSort), thenBy: source.hasTieBreakers, unsorted: Boolean(onOrderByClear ?? !onOrderByChange) }
    this.offer = isControlled && !onOrderByChange ? undefined : reuse(this.offer, offer)
  }

  choose(next: OrderBy | undefined): void {
    if (orderId(next) === orderId(this.orderBy)) return
    this.#chosen = next ?? null
    this.configure(this.#props)
    if (next) this.#props.onOrderByChange?.(next)
    else this.#props.onOrderByClear?.()
  }
}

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
