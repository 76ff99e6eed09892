import type { Progress } from '../async/progress.js'
import type { OrderBy, ReadableFrame } from '../table/contract.js'
import { recordIds } from '../table/selectionMarks.js'
import type { Column } from './columnStrip.js'
import { Fetcher, type FetcherEvents } from './fetcher.js'
import type { Slot } from './rowPool.js'
import { readRow, type RowReader, type RowView } from './rowView.js'

/** A frame's rows in one order. Each order gets its own, so that a late answer for an earlier one has nowhere to show. */
export class OrderedRows {
  readonly fetcher: Fetcher
  /** True until the first of the sorted cells has arrived, or has failed. */
  isSorting: boolean
  progress: Progress | undefined
  readonly #reader: RowReader
  #drawn = new Map<number, RowView>()

  constructor(frame: ReadableFrame, readonly orderBy: OrderBy | undefined, events: FetcherEvents) {
    this.fetcher = new Fetcher(frame, orderBy, events)
    this.isSorting = orderBy !== undefined
    const ids = recordIds(frame)
    this.#reader = { frame, ids, orderBy, report: error => { events.report(error) }, failureAt: (row, column) => this.fetcher.failureAt(row, column) }
  }

  read(slots: Slot[], columns: Column[]): RowView[] {
    const rows = slots.map(slot => readRow(this.#reader, slot, columns, this.#drawn.get(slot.row)))
    this.#drawn = new Map(rows.map(view => [view.row, view]))
    this.isSorting &&= !rows.some(({ isLoaded, cells }) => isLoaded || cells.some(({ state }) => state !== 'loading'))
    return rows
  }

  /** Loaded values changed: nothing that was read can be kept. */
  discard(): void {
    this.#drawn.clear()
    this.fetcher.forget('ended')
  }
}
