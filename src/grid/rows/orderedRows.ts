import type { Progress } from '../../async/progress.js'
import type { OrderBy, ReadableFrame } from '../../table/contract.js'
import { recordIds } from '../../table/selectionMarks.js'
import type { Column } from '../columns/columnStrip.js'
import { Fetcher, type FetcherEvents } from './fetcher.js'
import { outdatedRow, readRow, type RowReader, type RowView } from './rowView.js'
import type { Slot } from './rowWindow.js'

function partsLoaded({ rowNumber, cells }: RowView): number {
  return cells.reduce((count, { state }) => count + Number(state === 'loaded'), Number(rowNumber !== undefined))
}

/** A frame's rows in one order. Each order gets its own, so that a late answer for an earlier one has nowhere to show. */
export class OrderedRows {
  readonly fetcher: Fetcher
  /** True until the first of the sorted cells has arrived, or has failed. */
  isSorting: boolean
  progress: Progress | undefined
  /** The drawn rows as the frame has them now, which is what the fetcher has to fill. */
  current: RowView[] = []
  /** What was drawn before the last `update`, for the rows that have yet to catch up. */
  outdated = new Map<number, RowView>()
  readonly #reader: RowReader
  #byRow = new Map<number, RowView>()

  constructor(readonly frame: ReadableFrame, readonly orderBy: OrderBy | undefined, events: FetcherEvents, readonly readOne = readRow) {
    const fetcher = this.fetcher = new Fetcher(frame, orderBy, events)
    this.isSorting = orderBy !== undefined
    this.#reader = { frame, ids: recordIds(frame), orderBy, report: events.report, failureAt: (row, column) => fetcher.failureAt(row, column) }
  }

  /** Gives the rows to draw. With `holdsOutdated`, an outdated row stays even if the frame has the new one. */
  read(slots: Slot[], columns: Column[], holdsOutdated: boolean): RowView[] {
    const rows = this.current = slots.map(slot => this.readOne(this.#reader, slot, columns, this.#byRow.get(slot.row)))
    this.#byRow = new Map(rows.map(view => [view.row, view]))
    this.isSorting &&= !rows.some(({ isLoaded, cells }) => isLoaded || cells.some(({ state }) => state !== 'loading'))
    if (this.outdated.size === 0) return rows

    const before = this.outdated
    this.outdated = new Map()
    return rows.map(view => {
      const old = before.get(view.row)
      if (!old || view.cells.some(({ error }) => error) || !view.isLoaded && this.fetcher.failureAt(view.row)) return view
      // A row changes as a whole, since it may now be another record.
      const kept = outdatedRow(old, view)
      if (!holdsOutdated && partsLoaded(view) >= partsLoaded(kept)) return view
      this.outdated.set(view.row, kept)
      return kept
    })
  }

  /** Loaded values changed: all that was read is outdated. */
  noteUpdate(): void {
    for (const [row, view] of this.#byRow) if (!this.outdated.has(row) && partsLoaded(view) > 0) this.outdated.set(row, view)
    this.#byRow.clear()
    this.fetcher.forget('ended')
  }
}
