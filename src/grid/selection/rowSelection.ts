import type { Key, OrderBy, ReadableFrame, Selection } from '../../table/contract.js'
import { orderId } from '../../table/orderKeys.js'
import { openFrom, rangesUpTo, snapshotOf, withOpenEnd } from '../../table/selectionMarks.js'
import { reuse } from '../compare.js'
import type { RowView } from '../rows/rowView.js'
import { idsOf, usableOrder, type TableSource } from '../tableSource.js'
import { extendedTo, isAllSelected, isSelected, NO_SELECTION, normalized, sameSelection, withRowToggled } from './ranges.js'
import { hasRecord, isAhead, recordsAtHand, sameRecords, type SelectedRecords } from './selectedRecords.js'

/** Reports that a parent may yet hand back. One that ignores them must not make the list grow for ever. */
const MAX_UNANSWERED = 16

export interface SelectionProps {
  /** Positions in the rows as shown. Once it has been defined the parent controls it. Any of these three props turns row selection on. */
  selection?: Selection | null
  defaultSelection?: Selection
  /** Also called when the selected records get new positions, and when a selection of all rows grows with its frame. */
  onSelectionChange?: (selection: Selection) => void
}

/** Positions, with the order and the count of updates at which they stand for the selected records. */
interface Placed {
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
interface PlacedClick { row: number, isExtending: boolean }

/** The selection as it is drawn, and what it waits for. */
export interface SelectionView {
  placed: Placed
  orderBy: OrderBy | undefined
  updates: number
  /** Whether the positions are of another order, or from before an `update`. */
  isReordered: boolean
  isStale: boolean
  clicks: RowClick[]
  /** Whether its records have to be looked up, before an `update` comes. */
  lacksRecords: boolean
}

/** Whether records have to be located before the positions can be used. */
export function isCarrying({ isReordered, isStale, clicks }: SelectionView): boolean {
  return isReordered || isStale || clicks.length > 0
}

/** Whether it has work for which the frame has to be asked. */
export function isWaiting(view: SelectionView | undefined): boolean {
  return view !== undefined && (isCarrying(view) || view.lacksRecords)
}

/** While the positions are behind an `update`, a row goes by its record, and a click that waits for its position shows at once. */
export function isRowSelected({ placed, isReordered, isStale, clicks }: SelectionView, { row, id, isOutdated }: RowView, { idOf = Number }: TableSource): boolean {
  const { selection, records, isAll } = placed
  if (isReordered) return false
  const isTicked = records && (isOutdated || isStale) ? id !== undefined && hasRecord(records, idOf(id)) : isStale ? isOutdated && isAll : isSelected(selection, row)
  return clicks.reduce((state, click) => state !== (click.id === id && !click.isExtending), isTicked)
}

/** The state of the box in the corner. */
export function allSelected({ placed: { selection, isAll }, isReordered, isStale }: SelectionView, numRows: number, isComplete: boolean): boolean | 'mixed' {
  if (isReordered) return false
  const isWhole = isStale || openFrom(selection) !== undefined ? isAll : isComplete && isAllSelected(selection, numRows)
  return isWhole || (selection.ranges.at(0)?.start ?? numRows) < numRows && 'mixed'
}

/** An open selection with the rows that the frame has now. It closes when the frame is complete. */
export function grown(selection: Selection, { numRows, complete }: ReadableFrame): Selection {
  const from = openFrom(selection)
  if (from === undefined || from === numRows && complete === false) return selection
  return withOpenEnd({ ...selection, ranges: [...rangesUpTo(selection, numRows)] }, complete === false ? numRows : undefined)
}

function tidy(selection: Selection | null | undefined): Selection {
  return selection ? { ...selection, ranges: normalized(selection.ranges) } : NO_SELECTION
}

/** The selected rows of one frame. It keeps to its records through sorts and updates, and in line with a parent that controls it. */
export class RowSelection {
  readonly #source: TableSource
  readonly #tell: (call: () => void) => void
  #props: SelectionProps = {}
  #orderBy: OrderBy | undefined
  #updates = 0
  #placed: Placed
  #clicks: RowClick[] = []
  /** The prop, as it last was. Absent until the parent takes control. */
  #given: Selection | undefined
  /** What the parent was told and has not handed back. It may do so late, when the order is another. */
  #unanswered: Placed[] = []
  /** The stale positions that are known to have moved. */
  #moved: Placed | undefined

  /** `tell` makes a call to the parent once that is safe. */
  constructor(source: TableSource, props: SelectionProps, orderBy: OrderBy | undefined, tell: (call: () => void) => void, previous?: RowSelection) {
    this.#source = source
    this.#tell = tell
    this.#orderBy = orderBy
    this.#placed = this.#place(tidy(previous ? undefined : props.defaultSelection))
    if (previous && previous.#given) {
      // A parent may make its frame anew along with the order. Its selection is then still in the order before.
      const before = previous.#placed
      const keepsOrder = before.updates === previous.#updates && orderId(usableOrder(source, before.orderBy).orderBy) === orderId(before.orderBy)
      this.#given = keepsOrder ? previous.#given : NO_SELECTION
      if (keepsOrder) this.#props = previous.#props
      if (keepsOrder) [this.#placed, ...this.#unanswered] = [before, ...previous.#unanswered].map(old => this.#place(old.selection, { ...old, updates: 0 }))
    }
    this.#hear(props)
  }

  /** Absent where row selection is off. */
  view(previous: SelectionView | undefined): SelectionView | undefined {
    if (!this.#given && !this.#props.defaultSelection && !this.#props.onSelectionChange) return undefined
    const placed = this.#placed
    return reuse(previous, {
      placed,
      orderBy: this.#orderBy,
      updates: this.#updates,
      isReordered: this.#isReordered(placed),
      isStale: placed.updates !== this.#updates,
      clicks: this.#clicks,
      lacksRecords: !placed.records && this.#canLocate && this.#ids.eventTarget !== undefined && !isAhead(placed.selection, this.#ids),
    })
  }

  configure(props: SelectionProps, orderBy: OrderBy | undefined): void {
    this.#orderBy = orderBy
    this.#hear(props)
  }

  /** An `update` may have moved any row. Without `locateRows` there is no telling where, and the positions stand. */
  noteUpdate(isNewFilter = false): void {
    if (this.#canLocate) this.#updates++
    // All the rows of one filter are not all those of another.
    if (isNewFilter) this.#placed = { ...this.#placed, isAll: false }
  }

  /** Catches up with the frame and the order, as far as that needs no wait. */
  follow(): void {
    const ids = this.#ids
    const before = this.#placed
    const { selection, records, isAll } = before
    const isStale = before.updates !== this.#updates
    const isReordered = this.#isReordered(before)
    if (isStale || isReordered) {
      const isOpen = openFrom(selection) !== undefined
      if (isOpen ? isAll : selection.ranges.length === 0 || !isStale && isAll && isAllSelected(selection, ids.numRows)) {
        this.#placed = this.#place({ ranges: selection.ranges })
      } else if (isReordered || this.#moved === before) {
        return
      } else if (records ? sameRecords(records, recordsAtHand(ids, selection, this.#orderBy)) : isAhead(selection, ids)) {
        this.#placed = { ...before, updates: this.#updates }
      } else {
        this.#moved = before
        return
      }
    }
    this.#grow()
  }

  /** Toggles a row, or gives the rows from the anchor to it the anchor's state. `drawn` is that row as the reader sees it. */
  toggle(row: number, drawn: RowView | undefined, isExtending: boolean): void {
    const placed = this.#placed
    // A change that is based on other positions would lose the records that are on their way.
    if (this.#isReordered(placed)) return
    const mayHaveMoved = placed.updates !== this.#updates || this.#clicks.length > 0 || drawn?.isOutdated && this.#canLocate
    if (!mayHaveMoved) this.#choose(this.#clicked(placed.selection, row, isExtending))
    else if (drawn?.id !== undefined) this.#clicks = [...this.#clicks, { id: drawn.id, isExtending }]
  }

  setAll(areSelected: boolean): void {
    this.#clicks = []
    this.#choose(areSelected ? grown(withOpenEnd({ ranges: [] }, 0), this.#ids) : NO_SELECTION)
  }

  /** Counts the `update` events that may have moved rows. */
  get updates(): number {
    return this.#updates
  }

  /** Takes the records that were looked up for `asked`. */
  learn({ placed, updates }: SelectionView, records: SelectedRecords): void {
    if (placed === this.#placed && (placed.snapshot || updates === this.#updates)) this.#placed = { ...placed, records, snapshot: undefined }
  }

  /** Takes the new positions of the records of `asked`, and of those that were clicked meanwhile. They held at this count of `updates`. */
  settle(asked: SelectionView, updates: number, selection: Selection, records: SelectedRecords | undefined, clicks: PlacedClick[]): void {
    // Positions that a later update has overtaken are still the nearest that the parent can be told, as long as their records are known.
    const isLatest = updates === this.#updates
    if (asked.placed !== this.#placed || asked.orderBy !== this.#orderBy || asked.clicks !== this.#clicks || !isLatest && !records) return
    const placed = this.#placed = this.#place(selection, { orderBy: this.#orderBy, updates }, records)
    if (isLatest) this.#clicks = []
    if (asked.isReordered || !sameSelection(selection, asked.placed.selection) || openFrom(selection) !== openFrom(asked.placed.selection)) this.#report(placed)
    if (isLatest && clicks.length > 0) this.#choose(clicks.reduce((next, { row, isExtending }) => this.#clicked(next, row, isExtending), selection))
  }

  get #ids(): ReadableFrame {
    return idsOf(this.#source)
  }

  /** The row numbers of a frame with keys do not last, so its ids have to come from a plugin. */
  get #canLocate(): boolean {
    return this.#ids.locateRows !== undefined && this.#ids.keyColumn === undefined
  }

  #isReordered({ orderBy }: Placed): boolean {
    return orderBy !== this.#orderBy && orderId(orderBy) !== orderId(this.#orderBy)
  }

  #place(selection: Selection, at: Pick<Placed, 'orderBy' | 'updates'> = { orderBy: this.#orderBy, updates: this.#updates }, known?: SelectedRecords): Placed {
    const ids = this.#ids
    const from = openFrom(selection)
    const isAll = from === undefined ? ids.complete !== false && isAllSelected(selection, ids.numRows) : from === 0 || isAllSelected(selection, from)
    const records = known ?? (this.#canLocate ? recordsAtHand(ids, selection, at.orderBy) : undefined)
    const snapshot = records ?? (isAhead(selection, ids) || !this.#canLocate) ? undefined : snapshotOf(ids, at.orderBy)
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
    this.#placed = answered < 0 ? this.#place(given) : this.#unanswered[answered]
    this.#unanswered = this.#unanswered.slice(answered + 1)
  }

  #clicked(selection: Selection, row: number, isExtending: boolean): Selection {
    return withOpenEnd(isExtending ? extendedTo(selection, row, this.#ids.numRows) : withRowToggled(selection, row), openFrom(selection))
  }

  #choose(selection: Selection): void {
    const placed = this.#place(selection)
    if (!this.#given) this.#placed = placed
    this.#report(placed)
  }

  #report(placed: Placed): void {
    // A parent that is not in control may take it with this very report.
    this.#unanswered = [...this.#unanswered, placed].slice(this.#given ? -MAX_UNANSWERED : -1)
    this.#tell(() => this.#props.onSelectionChange?.(placed.selection))
  }

  #grow(): void {
    const extend = (placed: Placed): Placed => {
      const selection = grown(placed.selection, this.#ids)
      return selection === placed.selection ? placed : this.#place(selection, placed, openFrom(selection) === undefined ? undefined : placed.records)
    }
    const before = this.#placed
    this.#placed = extend(before)
    if (this.#placed === before) return
    // A parent that answers late must not be told to undo what the reader has done since.
    const told = this.#given && this.#unanswered.at(-1)
    const latest = told?.updates === this.#updates && !this.#isReordered(told) ? told : before
    const next = latest === before ? this.#placed : extend(latest)
    if (next !== latest) this.#report(next)
  }
}
