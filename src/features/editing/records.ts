// Reads the records that an edit is made on. Their values are the frame's, never those that are only still drawn.
import { abortable } from '../../async/abort.js'
import type { GridModel } from '../../grid/gridModel.js'
import { rowsInWindow } from '../../grid/gridView.js'
import type { RowView } from '../../grid/rows/rowView.js'
import { visitRows } from '../../grid/rows/visitRows.js'
import type { Key, ReadableFrame } from '../../table/contract.js'
import { findRecords, findsAnywhere, idAt, idColumns, idFrame, visitIds, type Lookup, type Rows } from '../followRecords/findRecords.js'

/** A record as the reader sees it. `id` is that of a `RowView`. */
export interface Seen { id: Key, row: number, rowNumber: number }

export interface LoadedRecord extends Seen {
  /** As the frame has it, where it has a key column. */
  key: Key | undefined
  values: Map<string, unknown>
}

export class RowsMovedError extends Error {}

export function seenAs({ id, row, rowNumber }: Partial<RowView> = {}): Seen | undefined {
  return id === undefined || row === undefined || rowNumber === undefined ? undefined : { id, row, rowNumber }
}

export function recordAt(rows: Rows, row: number, columns: string[]): LoadedRecord | undefined {
  const { frame, orderBy } = rows
  if (row >= frame.numRows) return undefined
  const [id, rowNumber] = [idAt(rows, row), frame.getRowNumber({ row, orderBy })?.value]
  if (id === undefined || rowNumber === undefined || rowNumber < 0) return undefined
  const values = new Map<string, unknown>()
  for (const column of columns) {
    const cell = frame.getCell({ row, column, orderBy })
    if (!cell) return undefined
    values.set(column, cell.value)
  }
  const key = frame.keyColumn === undefined ? undefined : frame.getCell({ row, column: frame.keyColumn, orderBy })?.value as Key
  return { id, row, rowNumber, key, values }
}

/** Calls `visit` for each of these rows that the frame has. */
async function visitLoaded(lookup: Lookup, start: number, end: number, columns: string[], visit: (record: LoadedRecord) => void): Promise<void> {
  const { frame } = lookup
  const ranges = [{ start, end: Math.min(end, frame.numRows) }]
  if (start >= ranges[0].end) return
  if (idFrame(frame) !== frame) await visitIds(lookup, ranges, () => undefined)
  await visitRows(frame, { ...lookup, ranges, columns: [...new Set([...columns, ...idColumns(frame)])] }, row => {
    const record = recordAt(lookup, row, columns)
    if (record) visit(record)
    // A group's row has no number.
    return record !== undefined || frame.getRowNumber({ row, orderBy: lookup.orderBy })?.value === -1
  })
}

export class Records {
  /** The shown frame before the table's filter. */
  unfiltered: ReadableFrame | undefined

  constructor(private readonly model: GridModel) {}

  get shown(): Rows {
    return { frame: this.model.source.frame, orderBy: this.model.ordered.orderBy }
  }

  /** Whether the screen has rows from before an `update`, whose positions may be those of other records by now. */
  get isBehind(): boolean {
    const { view, ordered } = this.model
    return rowsInWindow(view.rows, view).some(({ row }) => ordered.outdated.has(row))
  }

  async caughtUp(signal: AbortSignal): Promise<void> {
    const { model } = this
    model.catchUp()
    while (this.isBehind) {
      await abortable(new Promise<void>(resolve => {
        const stop = model.subscribe(() => {
          stop()
          resolve()
        })
      }), signal)
    }
  }

  /** Among all the records, as `row` counts in the table's props. */
  positionOf(row: number): number {
    return this.model.source.outline?.recordAt(row) ?? row
  }

  /** How many of the rows from `start` up to `end` are records, and not those of groups. It is negative where `end` comes first. */
  countBetween(start: number, end: number): number {
    const { outline } = this.model.source
    if (end < start) return -this.countBetween(end, start)
    let count = end - start
    for (let row = start; outline && row < end; row++) if (!outline.isRecord(row)) count--
    return count
  }

  /** Where this many records from a row on end. */
  endAfter(start: number, count: number): number {
    const { outline } = this.model.source
    let end = start + count
    for (let row = start; outline && row < Math.min(end, this.model.source.frame.numRows); row++) if (!outline.isRecord(row)) end++
    return end
  }

  /** The record, if it lies where it was seen and is loaded. */
  atHand(seen: Seen, columns: string[]): LoadedRecord | undefined {
    const record = recordAt(this.shown, seen.row, columns)
    return record?.id === seen.id ? record : undefined
  }

  /** Its position in the shown frame, or -1. */
  async locate({ id, row }: Seen, signal: AbortSignal): Promise<number> {
    return (await findRecords({ ...this.shown, signal }, [id], [row]))[0]
  }

  /** The same, but it opens the groups that the record lies in. */
  async reveal(seen: Seen, signal: AbortSignal): Promise<number> {
    const row = await this.locate(seen, signal)
    const { outline } = this.model.source
    if (row >= 0 || !outline) return row
    const [position] = await findRecords({ frame: outline.records, orderBy: this.shown.orderBy, signal }, [seen.id], [outline.recordAt(seen.row)])
    return position < 0 ? -1 : abortable(new Promise<number>(resolve => { outline.show(position, resolve) }), signal)
  }

  /** The record as it is now, wherever it has moved, or nothing if it is gone. It needs no sort or filter to be done again. */
  async read(seen: Seen, columns: string[], signal: AbortSignal): Promise<LoadedRecord | undefined> {
    const { shown, unfiltered = shown.frame } = this
    const isLocal = findsAnywhere(this.model.source.outline ? unfiltered : shown.frame)
    const lookup = isLocal ? { frame: unfiltered, orderBy: undefined, signal } : { ...shown, signal }
    const near = isLocal ? seen.rowNumber : seen.row
    let found = this.atHand(seen, columns)
    const take = (record: LoadedRecord): void => { if (record.id === seen.id) found = { ...record, row: seen.row } }
    const tryAt = async (row: number): Promise<boolean> => {
      if (!found) await visitLoaded(lookup, row, row + 1, columns, take)
      return found !== undefined
    }
    // Rows may move again between finding it and reading it.
    for (let row = near; row >= 0 && !await tryAt(row);) [row] = await findRecords(lookup, [seen.id], [near])
    return found
  }

  /**
   * Calls `visit` for `count` records from a row on, in the order that the reader sees. Every edit of a range walks its rows here.
   * Gives how many there were. Where the screen is behind the frame, its own rows are found by their ids.
   */
  async visit(start: number, count: number, columns: string[], signal: AbortSignal, visit: (record: LoadedRecord) => void): Promise<number> {
    const { view, ordered } = this.model
    const drawn: Seen[] = []
    for (let at = start; drawn.length < count && ordered.outdated.has(at); at++) {
      const shown = view.rows.find(({ row }) => row === at)
      const seen = seenAs(shown)
      if (shown?.drawnBy) continue
      if (!seen) break
      drawn.push(seen)
    }
    for (const record of await Promise.all(drawn.map(seen => this.read(seen, columns, signal)))) {
      if (!record) throw new RowsMovedError()
      visit(record)
    }
    let done = drawn.length
    if (done === count) return done

    const lookup = { ...this.shown, signal }
    const { frame } = lookup
    const taken = new Set(drawn.map(({ id }) => id))
    const next = done === 0 ? start : await this.locate(drawn[done - 1], signal) + 1
    if (done > 0 && next === 0) throw new RowsMovedError()
    const end = this.endAfter(next, count)
    if (frame.complete === false && end > frame.numRows) await frame.fetch?.({ ...lookup, rowStart: end - 1, rowEnd: end, columns: [] })
    let last: LoadedRecord | undefined
    await visitLoaded(lookup, next, end, columns, record => {
      if (last && (idAt(lookup, last.row) ?? last.id) !== last.id) throw new RowsMovedError()
      last = record
      if (done < count && !taken.has(record.id)) {
        done++
        visit(record)
      }
    })
    return done
  }
}
