import type { Key, OrderBy, ReadableFrame, Selection } from '../../table/contract.js'
import { orderId } from '../../table/orderKeys.js'
import { openFrom, snapshotOf, withOpenEnd } from '../../table/selectionMarks.js'
import { reuse } from '../compare.js'
import type { RowView } from '../rows/rowView.js'
import { idsOf, usableOrder, type TableSource } from '../tableSource.js'
import { extendedTo, isAllSelected, isSelected, NO_SELECTION, normalized, sameSelection, withRowToggled } from './ranges.js'

/** Reports that a parent may yet hand back. One that ignores them must not make the list grow for ever. */
const MAX_UNANSWERED = 16

export interface SelectionProps {
  /** Positions in the rows as shown. Once it has been defined the parent controls it. Any of these three props turns row selection on. */
  selection?: Selection | null
  defaultSelection?: Selection
  /** Also called when the selected records get new positions, and when a selection of all rows grows with its frame. */
  onSelectionChange?: (selection: Selection) => void
}

/** A selection by the ids of its records, which no order and no `update` changes. */
export interface SelectedRecords extends Selection {
  /** Present if `ranges` are the records that are left out, among this many. It is infinite for an open selection. */
  outOf: number | undefined
}

/** Positions, with the order and the count of updates at which they stand for the selected records. */
export interface Placed {
  selection: Selection
  orderBy: OrderBy | undefined
  updates: number
  isAll: boolean
  records: SelectedRecords | undefined
  /** Where the records are too many to note at once: the rows that the positions are of, to look them up in. */
  snapshot?: ReadableFrame
}

/** On a record whose position is not known yet. */
interface RowClick { id: Key, isExtending: boolean }

/** The selection as it is drawn, and what it waits for. */
export interface SelectionView {
  placed: Placed
  orderBy: OrderBy | undefined
  updates: number
  /** Whether the positions are of another order, or from before an `update`. */
  isReordered: boolean
  isStale: boolean
  clicks: RowClick[]
}

/** Whether records have to be located before the positions can be used. */
export function isCarrying({ isReordered, isStale, clicks }: SelectionView): boolean {
  return isReordered || isStale || clicks.length > 0
}

export function isRowSelected({ placed, isReordered, isStale }: SelectionView, { row, position = row, isOutdated }: RowView): boolean {
  return !isReordered && (isStale ? isOutdated && placed.isAll : isSelected(placed.selection, position))
}

/** The state of the box in the corner. */
export function allSelected({ placed: { selection, isAll }, isReordered, isStale }: SelectionView, numRows: number, isComplete: boolean): boolean | 'mixed' {
  if (isReordered) return false
  const isWhole = isStale || openFrom(selection) !== undefined ? isAll : isComplete && isAllSelected(selection, numRows)
  return isWhole || (selection.ranges.at(0)?.start ?? numRows) < numRows && 'mixed'
}

function tidy(selection: Selection | null | undefined): Selection {
  return selection ? { ...selection, ranges: normalized(selection.ranges) } : NO_SELECTION
}

/**
 * The selected rows of one frame. It keeps in line with a parent that controls it, and says when its positions have gone stale.
 * The `followSelection` feature then finds its records again.
 */
export class RowSelection {
  placed: Placed
  /** Counts the `update` events that may have moved rows. */
  updates = 0
  clicks: RowClick[] = []
  /** Notes the records of positions as they are chosen. It comes with the feature's code. */
  recordsAtHand: ((selection: Selection, orderBy: OrderBy | undefined) => SelectedRecords | undefined) | undefined
  readonly #source: TableSource
  readonly #tell: (call: () => void) => void
  #props: SelectionProps = {}
  #orderBy: OrderBy | undefined
  /** The prop, as it last was. Absent until the parent takes control. */
  #given: Selection | undefined
  /** What the parent was told and has not handed back. It may do so late, when the order is another. */
  #unanswered: Placed[] = []

  /** `tell` makes a call to the parent once that is safe. */
  constructor(source: TableSource, props: SelectionProps, orderBy: OrderBy | undefined, tell: (call: () => void) => void, previous?: RowSelection) {
    this.#source = source
    this.#tell = tell
    this.#orderBy = orderBy
    this.placed = this.place(tidy(previous ? undefined : props.defaultSelection))
    if (previous && previous.#given) {
      // A parent may make its frame anew along with the order. Its selection is then still in the order before.
      const before = previous.placed
      const keepsOrder = before.updates === previous.updates && orderId(usableOrder(source, before.orderBy).orderBy) === orderId(before.orderBy)
      this.#given = keepsOrder ? previous.#given : NO_SELECTION
      if (keepsOrder) this.#props = previous.#props
      if (keepsOrder) [this.placed, ...this.#unanswered] = [before, ...previous.#unanswered].map(old => this.place(old.selection, { ...old, updates: 0 }))
    }
    this.#hear(props)
  }

  /** Absent where row selection is off. */
  view(previous: SelectionView | undefined): SelectionView | undefined {
    if (!this.#given && !this.#props.defaultSelection && !this.#props.onSelectionChange) return undefined
    const placed = this.placed
    return reuse(previous, {
      placed,
      orderBy: this.#orderBy,
      updates: this.updates,
      isReordered: this.isReordered(placed),
      isStale: placed.updates !== this.updates,
      clicks: this.clicks,
    })
  }

  configure(props: SelectionProps, orderBy: OrderBy | undefined): void {
    this.#orderBy = orderBy
    this.#hear(props)
  }

  /** An `update` may have moved any row. Without `locateRows` there is no telling where, and the positions stand. */
  noteUpdate(isNewFilter = false): void {
    if (this.canLocate) this.updates++
    // All the rows of one filter are not all those of another.
    if (isNewFilter) this.placed = { ...this.placed, isAll: false }
  }

  /** Catches up with the frame and the order, where that takes no records. */
  follow(): void {
    const { selection, isAll, updates } = this.placed
    const isStale = updates !== this.updates
    if (!isStale && !this.isReordered(this.placed)) return
    const from = openFrom(selection)
    const isSame = from === undefined ? selection.ranges.length === 0 || !isStale && isAll && isAllSelected(selection, this.#ids.numRows) : isAll
    if (isSame) this.placed = this.place({ ranges: selection.ranges })
  }

  /** Toggles a row, or gives the rows from the anchor to it the anchor's state. `drawn` is that row as the reader sees it. */
  toggle(row: number, drawn: RowView | undefined, isExtending: boolean): void {
    const placed = this.placed
    // A change that is based on other positions would lose the records that are on their way.
    if (this.isReordered(placed)) return
    const mayHaveMoved = placed.updates !== this.updates || this.clicks.length > 0 || drawn?.isOutdated && this.canLocate
    if (!mayHaveMoved) this.choose(this.clicked(placed.selection, drawn?.position ?? row, isExtending))
    else if (drawn?.id !== undefined) this.clicks = [...this.clicks, { id: drawn.id, isExtending }]
  }

  setAll(areSelected: boolean): void {
    this.clicks = []
    const { numRows, complete } = this.#ids
    this.choose(areSelected ? withOpenEnd({ ranges: normalized([{ start: 0, end: numRows }]) }, complete === false ? numRows : undefined) : NO_SELECTION)
  }

  /** What a parent in control was told last, if it has yet to hand that back. */
  get told(): Placed | undefined {
    return this.#given && this.#unanswered.at(-1)
  }

  get #ids(): ReadableFrame {
    return idsOf(this.#source)
  }

  /** The row numbers of a frame with keys do not last, so its ids have to come from a plugin. */
  get canLocate(): boolean {
    return this.#ids.locateRows !== undefined && this.#ids.keyColumn === undefined
  }

  isReordered({ orderBy }: Placed): boolean {
    return orderBy !== this.#orderBy && orderId(orderBy) !== orderId(this.#orderBy)
  }

  place(selection: Selection, at: Pick<Placed, 'orderBy' | 'updates'> = { orderBy: this.#orderBy, updates: this.updates }, known?: SelectedRecords): Placed {
    const ids = this.#ids
    const from = openFrom(selection)
    const isAll = from === undefined ? ids.complete !== false && isAllSelected(selection, ids.numRows) : from === 0 || isAllSelected(selection, from)
    const records = known ?? this.recordsAtHand?.(selection, at.orderBy)
    const snapshot = records ?? !this.canLocate ? undefined : snapshotOf(ids, at.orderBy)
    return { selection, orderBy: at.orderBy, updates: at.updates, isAll, records, snapshot }
  }

  #hear(props: SelectionProps): void {
    const isSame = props.selection === this.#props.selection
    this.#props = props
    if (isSame) return
    const [last, given] = [this.#given, tidy(props.selection)]
    this.#given = given
    // Equal ranges may be open or not, so a report that comes back as it went is told by its identity.
    const exact = this.#unanswered.findIndex(({ selection }) => selection.ranges === given.ranges && selection.anchor === given.anchor)
    const answered = exact < 0 ? this.#unanswered.findIndex(({ selection }) => sameSelection(selection, given)) : exact
    if (answered < 0 && last && sameSelection(given, last) && openFrom(given) === openFrom(last)) return
    this.placed = answered < 0 ? this.place(given) : this.#unanswered[answered]
    this.#unanswered = this.#unanswered.slice(answered + 1)
  }

  clicked(selection: Selection, row: number, isExtending: boolean): Selection {
    return withOpenEnd(isExtending ? extendedTo(selection, row, this.#ids.numRows) : withRowToggled(selection, row), openFrom(selection))
  }

  choose(selection: Selection): void {
    const placed = this.place(selection)
    if (!this.#given) this.placed = placed
    this.report(placed)
  }

  report(placed: Placed): void {
    // A parent that is not in control may take it with this very report.
    this.#unanswered = [...this.#unanswered, placed].slice(this.#given ? -MAX_UNANSWERED : -1)
    this.#tell(() => this.#props.onSelectionChange?.(placed.selection))
  }
}
