import type { OrderBy, ReadableFrame, Selection } from '../dataframe/contract.js'
import { orderId } from '../dataframe/orderKeys.js'
import { isAllSelected, NO_SELECTION, sameSelection } from './selection.js'
import { usableOrder, type TableData, type TableSource } from './tableSource.js'

/** Reports that a parent may yet hand back. One that ignores them must not make the list grow for ever. */
const MAX_UNANSWERED = 16

/** Positions, and the order in which they stand for the selected records. */
export interface PlacedSelection { selection: Selection, orderBy: OrderBy | undefined }

export interface HeldSelection extends PlacedSelection {
  data: TableData
  /** Whether the frame has sorted its rows anew, so that the positions stand for nothing. */
  isStale: boolean
  /** The prop, as it last was. */
  given: Selection | undefined
  /** What the parent was told and has not handed back. It may do so late, when the order is another. */
  unanswered: PlacedSelection[]
}

export function isSameInAnyOrder(selection: Selection, frame: ReadableFrame): boolean {
  return selection.ranges.length === 0 || frame.complete !== false && isAllSelected(selection, frame.numRows)
}

export function firstHeld({ data }: TableSource, placed: PlacedSelection, given: Selection | undefined): HeldSelection {
  return { ...placed, data, isStale: false, given, unanswered: [] }
}

export function withReport(held: HeldSelection, placed: PlacedSelection): HeldSelection {
  return held.given ? { ...held, unanswered: [...held.unanswered, placed].slice(-MAX_UNANSWERED) } : held
}

/** Follows the props by one step, and gives `held` itself once it is in line with them. */
export function nextHeld(held: HeldSelection, source: TableSource, orderBy: OrderBy | undefined, given: Selection | undefined): HeldSelection {
  if (held.data !== source.data) {
    // A parent may make its frame anew along with the order. Its selection is then still in the order before.
    const keepsOrder = given && held.given && !held.isStale && orderId(usableOrder(source, held.orderBy).orderBy) === orderId(held.orderBy)
    return keepsOrder ? { ...held, data: source.data } : firstHeld(source, { selection: given ?? NO_SELECTION, orderBy }, given)
  }
  if (given && !(held.given && sameSelection(given, held.given))) {
    const answered = held.unanswered.findIndex(({ selection }) => sameSelection(selection, given))
    const placed = answered < 0 ? { selection: given, orderBy } : held.unanswered[answered]
    return { ...held, ...placed, isStale: false, given, unanswered: held.unanswered.slice(answered + 1) }
  }
  const isOutOfDate = held.isStale || orderId(held.orderBy) !== orderId(orderBy)
  if (!isOutOfDate || !isSameInAnyOrder(held.selection, source.frame)) return held
  return { ...held, orderBy, isStale: false, selection: { ranges: held.selection.ranges } }
}
