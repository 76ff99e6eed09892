// What has been changed, by record, and the steps that lead back. It knows nothing of where a record lies.
import { abortable } from '../../async/abort.js'
import type { Key } from '../../table/contract.js'
import type { AddedColumn } from '../../table/edits/overlay.js'
import type { ColumnType } from '../../values/columnType.js'
import { fitValue } from '../../values/fitValue.js'
import { exactText } from '../../values/formatValue.js'
import { Misfit } from '../../values/misfit.js'
import { parseCell } from '../../values/parseCell.js'
import { recordKey } from '../../values/recordKey.js'

/** In place of a source's value that nobody has told. */
export const UNKNOWN = /* @__PURE__ */ Symbol('unknown')

export interface EditedCell {
  value: unknown
  /** What the value was fitted to. */
  type: ColumnType | undefined
  /** The source's value, or `UNKNOWN`. */
  original: unknown
}

/** A cell's value in a column that is now of this type. A text file's types widen as it is read, and its edits have to follow. */
export function valueIn(cell: EditedCell, type: ColumnType | undefined): unknown {
  if (cell.type === type) return cell.value
  const fitted = fitValue(cell.value, type)
  const { value = cell.value } = fitted instanceof Misfit ? parseCell(exactText(cell.value, cell.type), type, { exact: true }) : { value: fitted }
  cell.type = type
  return cell.value = value
}

/** A record that has, or once had, a change. */
export class EditedRow {
  /** By the ledger's number for the column. */
  readonly cells: (EditedCell | undefined)[]
  isRemoved = false
  /** Where it was last seen in the source, and in which of the placement's epochs. */
  position = -1
  epoch = -1

  /** An inserted row has an `offset`, which counts those that were inserted before it, and no number of its own. */
  constructor(public rowNumber: number, public key: Key | undefined, columns: number, readonly offset?: number) {
    // An array that grows from nothing takes room for 17.
    this.cells = new Array<EditedCell | undefined>(Math.min(columns, 16))
  }
}

export function hasChanges({ isRemoved, cells }: EditedRow): boolean {
  return isRemoved || cells.some(Boolean)
}

/** In place of a column's number: the row comes or goes. */
export const PRESENCE = -1

/** What the ledger does not have now, of all that one act changed. Undo and redo each swap it with what it has. */
export interface Step {
  rows: EditedRow[]
  columns: number[]
  cells: (EditedCell | undefined)[]
  added?: readonly AddedColumn[]
}

export class Ledger {
  /** The source's rows: by key, and by row number where the source has no key or that is not known yet. */
  readonly byKey = new Map<Key, EditedRow>()
  readonly byNumber = new Map<number, EditedRow>()
  /** Of the source's rows. */
  readonly removed = new Set<EditedRow>()
  /** By offset, which ascends. Those that were removed or undone stay, so that no number is used twice. */
  readonly inserted = new Map<number, EditedRow>()
  readonly insertedByKey = new Map<Key, EditedRow>()
  nextOffset = 0
  added: readonly AddedColumn[] = []
  readonly columnNames: string[] = []
  readonly done: Step[] = []
  readonly undone: Step[] = []
  /** A large edit that is still being entered. Nothing of its columns may be read until it is. */
  pending: { columns: ReadonlySet<string>, entered: Promise<void> } | undefined
  /** Grows with each change. */
  version = 0
  private readonly columnNumbers = new Map<string, number>()
  /** By column: the edited cells of the source's rows. */
  private readonly counts: number[] = []

  public* sourceRows(): Generator<EditedRow> {
    yield* this.byKey.values()
    yield* this.byNumber.values()
  }

  async whenEntered(signal: AbortSignal | undefined): Promise<void> {
    while (this.pending) await abortable(this.pending.entered, signal)
  }

  columnNumber(name: string): number {
    const known = this.columnNumbers.get(name)
    if (known !== undefined) return known
    this.columnNumbers.set(name, this.columnNames.length)
    this.counts.push(0)
    return this.columnNames.push(name) - 1
  }

  hasEdits(column: string): boolean {
    return this.counts[this.columnNumbers.get(column) ?? -1] > 0 || this.pending?.columns.has(column) === true
  }

  cellOf(row: EditedRow | undefined, column: string): EditedCell | undefined {
    const number = this.columnNumbers.get(column)
    return number === undefined ? undefined : row?.cells[number]
  }

  /** The source's row with this number whose key is not known, or else the one with this key. */
  find(rowNumber: number | undefined, key: unknown): EditedRow | undefined {
    const keyless = rowNumber === undefined ? undefined : this.byNumber.get(rowNumber)
    return key === undefined ? keyless : keyless ?? this.byKey.get(recordKey(key))
  }

  /** The source's row with this key, or with no key this number. It is made if there is none. */
  enter(rowNumber: number, key: Key | undefined): EditedRow {
    const known = key === undefined ? this.byNumber.get(rowNumber) : this.byKey.get(recordKey(key))
    if (known) return known
    const row = new EditedRow(Number.isInteger(rowNumber) ? rowNumber : -1, key, this.columnNames.length)
    if (key === undefined) this.byNumber.set(rowNumber, row)
    else this.byKey.set(recordKey(key), row)
    return row
  }

  /** The row that has a record's changes, which is another once `learnKey` has joined two. */
  current(row: EditedRow): EditedRow {
    return row.key === undefined || row.offset !== undefined ? row : this.byKey.get(recordKey(row.key)) ?? row
  }

  /** It is absent until a step makes it present. */
  enterInserted(key: Key | undefined, offset = this.nextOffset): EditedRow {
    const row = new EditedRow(-1, key, this.columnNames.length, offset)
    row.isRemoved = true
    this.inserted.set(offset, row)
    this.nextOffset = offset + 1
    return row
  }

  /** Gives the row that has the record's changes from now on. Should it have had some by its key too, they are joined, and no step leads back. */
  learnKey(row: EditedRow, key: Key): EditedRow {
    this.byNumber.delete(row.rowNumber)
    row.key = key
    const other = this.byKey.get(recordKey(key))
    this.byKey.set(recordKey(key), row)
    if (!other) return row
    const step = emptyStep()
    for (const [column, cell] of other.cells.entries()) {
      if (cell && !row.cells[column]) this.set(step, row, column, cell)
      if (cell) this.set(step, other, column, undefined)
    }
    if (this.removed.delete(other) && !row.isRemoved) this.set(step, row, PRESENCE, undefined)
    this.done.length = this.undone.length = 0
    return row
  }

  /** Sets a cell, or turns a row's presence, and notes in `step` how to take that back. */
  set(step: Step, row: EditedRow, column: number, cell: EditedCell | undefined): void {
    step.rows.push(row)
    step.columns.push(column)
    step.cells.push(this.exchange(row, column, cell))
  }

  setAdded(step: Step, added: readonly AddedColumn[]): void {
    step.added ??= this.added
    this.added = added
    this.version++
  }

  /** Takes a step back, or forward again. The step then leads the other way. */
  swap(step: Step): void {
    const { rows, columns, cells, added } = step
    for (const list of [rows, columns, cells]) list.reverse()
    for (let at = 0; at < rows.length; at++) cells[at] = this.exchange(rows[at], columns[at], cells[at])
    step.added = undefined
    if (added) this.setAdded(step, added)
  }

  private exchange(row: EditedRow, column: number, cell: EditedCell | undefined): EditedCell | undefined {
    this.version++
    if (column === PRESENCE) {
      this.turn(row)
      return undefined
    }
    const before = row.cells[column]
    row.cells[column] = cell
    if (row.offset === undefined) this.counts[column] += (cell ? 1 : 0) - (before ? 1 : 0)
    return before
  }

  private turn(row: EditedRow): void {
    row.isRemoved = !row.isRemoved
    if (row.offset === undefined) {
      if (!this.removed.delete(row)) this.removed.add(row)
    } else if (row.key !== undefined) {
      if (row.isRemoved) this.insertedByKey.delete(recordKey(row.key))
      else this.insertedByKey.set(recordKey(row.key), row)
    }
  }
}

export function emptyStep(): Step {
  return { rows: [], columns: [], cells: [] }
}
