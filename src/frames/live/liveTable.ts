import { NO_VALUES, type Change } from '../../table/change.js'
import { shown } from '../../table/checkFrame.js'
import type { Key, ResolvedValue } from '../../table/contract.js'
import { isListed, NO_ROWS, NOWHERE } from '../../table/rowList.js'
import { ObjectTable, recordCell } from '../../table/sources/objectTable.js'
import type { LiveRecords, Table } from '../../table/table.js'
import type { ColumnType } from '../../values/columnType.js'
import { recordKey } from '../../values/recordKey.js'
import { checkRows, columnNames, indexByKey, isKey, keyAt } from '../records.js'
import { matchRows, movesOf, noteDifferences } from './compareRows.js'
import { NO_RECORD, RecordStore } from './recordStore.js'

type Slotted = Pick<RecordStore, 'records' | 'slots' | 'length'>

/** Row objects in the order of their slots. A read that a removal has overtaken finds no values, and is told of the change. */
class SlotTable<Store extends Slotted> extends ObjectTable {
  constructor(protected store: Store, header: string[], columnTypes: Record<string, ColumnType> | undefined) {
    super([], header, columnTypes)
  }

  override get numRows(): number { return this.store.length }
  /** A fetch may then reach past the end, as one does that has not heard of a removal. */
  override get complete(): boolean { return true }

  override peek(row: number, column: string | null): ResolvedValue | undefined {
    return row < this.store.length ? super.peek(row, column) : undefined
  }

  protected override valueAt(row: number, column: string): unknown {
    const { records, slots, length } = this.store
    return recordCell(row < length ? records[slots[row]] : NO_RECORD, column)
  }

  protected override cellsOf(column: string, start: number, end: number): unknown[] {
    const values = new Array<unknown>(end - start)
    for (let row = start; row < end; row++) values[row - start] = this.valueAt(row, column)
    return values
  }
}

/** Records that change by their keys. Each call checks all that it is given before it changes anything. */
export class LiveTable extends SlotTable<RecordStore> implements LiveRecords {
  private readonly findsColumns: boolean
  /** Changes that have been made, the first of which is being told. */
  private readonly untold: Change[] = []
  private readonly followers = new Set<(change: Change) => void>()

  constructor(override keyColumn: string, rows: readonly object[], header: readonly string[] | undefined, columnTypes: Record<string, ColumnType> | undefined) {
    super(new RecordStore(rows, indexByKey(rows, keyColumn)), header ? [...header] : columnNames(rows), columnTypes)
    this.findsColumns = !header
  }

  override get isLive(): boolean { return true }
  override get liveRecords(): LiveRecords { return this }

  upsert(rows: readonly object[]): void {
    checkRows(rows, 'upsert')
    const { store, keyColumn } = this
    const indexes = indexByKey(rows, keyColumn)
    const header = this.headerWith(rows)
    const columns = new Set<string>()
    const added: [Key, object][] = []
    const merged = new Map<number, object>()
    for (const [key, index] of indexes) {
      const row = store.find(key)
      if (row === NOWHERE) {
        added.push([key, rows[index]])
        continue
      }
      const before = store.at(row)
      const after = { ...before, ...rows[index], [keyColumn]: recordCell(before, keyColumn) }
      // Whoever hands back the very object that is stored has changed it in place, and its old values are lost.
      if (before === rows[index]) for (const column of header) columns.add(column)
      if (before === rows[index] || noteDifferences(before, after, header, columns)) merged.set(row, after)
    }
    for (const [row, record] of merged) store.set(row, record)
    for (const [key, record] of added) store.append(key, record)
    this.tell(header, { rows: [...merged.keys()].sort((a, b) => a - b), columns: [...columns] })
  }

  remove(keys: readonly Key[]): void {
    const given: unknown = keys
    if (!Array.isArray(given)) throw new TypeError(`remove takes an array of keys, not ${shown(given)}.`)
    for (const key of keys) if (!isKey(key)) throw new TypeError(`A key has to be a string, a number or a bigint, not ${shown(key)}.`)
    const distinct = new Set(keys.map(recordKey))
    const removed = Uint32Array.from(distinct, key => this.store.find(key)).filter(row => row !== NOWHERE).sort()
    if (removed.length === 0) return
    this.store.remove(distinct, removed)
    this.tell(this.header, { moves: true, renumbering: { removed, inserted: NO_ROWS, values: NO_VALUES } })
  }

  replace(rows: readonly object[]): void {
    checkRows(rows, 'replace')
    const { store, keyColumn } = this
    const { origins, isMatched, suspects } = matchRows(store, rows, keyColumn)
    const { removed, inserted } = movesOf(origins, store.length)
    const header = this.headerWith(suspects.map(row => rows[row]))
    const columns = new Set<string>()
    const changed = suspects.filter(row => !isListed(inserted, row) && noteDifferences(store.at(origins[row]), rows[row], header, columns))
    const values = { rows: changed, columns: [...columns] }
    const onlyAppends = removed.length === 0 && (inserted.at(0) ?? Infinity) >= store.length
    const goneKeys = Array.from(removed.filter(row => isMatched[row] === 0), row => recordKey(recordCell(store.at(row), keyColumn)))
    store.rearrange(rows, origins, goneKeys, row => keyAt(rows, row, keyColumn))
    this.tell(header, onlyAppends ? values : { moves: true, renumbering: { removed, inserted, values } })
  }

  find(key: Key): number {
    return this.store.find(recordKey(key))
  }

  follow(listener: (change: Change) => void): () => void {
    this.followers.add(listener)
    return () => { this.followers.delete(listener) }
  }

  frozen(): Table {
    const { records, slots, length } = this.store
    return new SlotTable({ records: records.slice(), slots: slots.slice(0, length), length }, this.header, this.columnTypes)
  }

  private headerWith(rows: readonly object[]): string[] {
    return this.findsColumns ? columnNames(rows, this.header) : this.header
  }

  /** A listener may make the next change. Positions mean something only in order, so that one waits until all have heard of this. */
  private tell(header: string[], change: Change): void {
    const { untold } = this
    const isTelling = untold.length > 0
    // To the contract, new columns are an update with no detail.
    untold.push(header === this.header ? change : { moves: change.moves })
    this.header = header
    for (const follower of this.followers) follower(change)
    if (isTelling) return
    try {
      for (const next of untold) this.update(next)
    } finally {
      untold.length = 0
    }
  }
}
