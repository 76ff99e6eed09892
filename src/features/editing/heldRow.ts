// An edit may give its row another place in the order, or take it out of the filter. Until the reader leaves the row, the screen
// keeps its records where they are, and only their values follow the frame.
import { listen } from '../../async/listen.js'
import type { Column } from '../../grid/columns/columnStrip.js'
import { drawnRow, rowsInWindow, type GridView } from '../../grid/gridView.js'
import { readsOf } from '../../grid/rows/fetcher.js'
import type { ShownTable } from '../../react/feature.js'
import type { Filter, Key } from '../../table/contract.js'
import { orderKeys } from '../../table/orderKeys.js'
import { seenAs, type LoadedRecord, type Records, type Seen } from './records.js'
import { settingsOf } from './rules.js'

function columnsOf(filter: Filter): string[] {
  if ('column' in filter) return [filter.column]
  return ('not' in filter ? [filter.not] : 'and' in filter ? filter.and : filter.or).flatMap(columnsOf)
}

/** Whether the order, the filter or a group reads one of these columns, be it through a computed one. */
export function movesRows(table: ShownTable, edited: string[]): boolean {
  const { source: { filter, outline }, ordered: { orderBy } } = table.model
  const read = new Set([...orderKeys(orderBy).map(({ column }) => column), ...filter ? columnsOf(filter) : [], ...outline?.columns ?? []])
  for (const name of read) for (const other of settingsOf(table, name)?.from ?? []) read.add(other)
  return edited.some(name => read.has(name))
}

export class HeldRow {
  /** The drawn records as they last were read. It is replaced at each change. */
  fresh = new Map<Key | undefined, LoadedRecord>()
  /** Where the frame has the record now, once that is known. */
  trueRow: number | undefined
  readonly #controller = new AbortController()
  readonly #order: unknown[]
  #readColumns: Column[] | undefined
  #frame: GridView['frame'] | undefined
  #unlisten: (() => void) | undefined
  #isReading = false
  #hasRecord = false

  constructor(private readonly table: ShownTable, private readonly records: Records, readonly seen: Seen) {
    this.#order = [table.model.ordered.orderBy, table.model.source.filter]
  }

  /** Whether `fresh` has all that the frame has. A server's pages may no longer have the record near. */
  get isCurrent(): boolean {
    return this.#hasRecord && this.#readColumns !== undefined
  }

  /** Rows that scroll in lie in the new order, which would repeat or skip a record where the two meet. */
  isOver(view: GridView, isEditing: boolean): boolean {
    const { source, ordered: { outdated, orderBy } } = this.table.model
    if (orderBy !== this.#order[0] || source.filter !== this.#order[1]) return true
    if (!view.cursor.isChosen || drawnRow(view.rows, view.cursor)?.id !== this.seen.id) return true
    const { rowStart, rowEnd } = this.table.model.viewport.isMeasured ? this.table.model.visible : view
    return !isEditing && outdated.size > 0 && rowsInWindow(view.rows, view).some(({ row }) => row >= rowStart && row < rowEnd && !outdated.has(row))
  }

  /** Reads the drawn records again, if the frame or the drawn columns have changed. */
  follow(view: GridView): void {
    if (view.frame !== this.#frame) {
      this.#unlisten?.()
      this.#unlisten = listen(view.frame.eventTarget, 'update', () => { this.#readColumns = undefined })
      this.#frame = view.frame
      this.#readColumns = undefined
    }
    if (this.#isReading || this.#readColumns === view.columns || !view.rows.some(({ isOutdated }) => isOutdated)) return
    this.#readColumns = view.columns
    this.#isReading = true
    this.#hasRecord = false
    // The table's own fetch meets the same failure, and shows it.
    void this.#read(view).catch(() => undefined).then(() => {
      this.#isReading = false
      if (!this.#controller.signal.aborted) this.table.model.refresh()
    })
  }

  close(): void {
    this.#unlisten?.()
    this.#controller.abort()
  }

  async #read({ rows, columns }: GridView): Promise<void> {
    const { signal } = this.#controller
    const names = [...new Set(columns.flatMap(readsOf))]
    const read = await Promise.all(rows.flatMap(row => seenAs(row) ?? []).map(seen => this.records.read(seen, names, signal)))
    this.fresh = new Map(read.flatMap(record => record ? [[record.id, record]] : []))
    this.#hasRecord = this.fresh.has(this.seen.id)
    this.table.model.refresh()
    const row = await this.records.locate(this.seen, signal)
    this.trueRow = row < 0 ? undefined : row
  }
}
