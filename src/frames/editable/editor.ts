// The acts of an editable frame. Each is checked as it is entered in the ledger, and taken back if any part of it is wrong.
import { closedError } from '../../async/abort.js'
import { absentRowError, columnTypeOf } from '../../table/checkArguments.js'
import { shown, unknownColumnError } from '../../table/checkFrame.js'
import type { Edit, Key } from '../../table/contract.js'
import { NOWHERE } from '../../table/rowList.js'
import { checkRecord, recordCell } from '../../table/sources/objectTable.js'
import type { ColumnKind, ColumnType } from '../../values/columnType.js'
import { fitValue } from '../../values/fitValue.js'
import { EXAMPLES, Misfit, problemText } from '../../values/misfit.js'
import { recordKey } from '../../values/recordKey.js'
import { sameValue } from '../../values/sameValue.js'
import { isKey, repeatedKeyError } from '../records.js'
import type { EditedTable } from './editedTable.js'
import { emptyStep, PRESENCE, UNKNOWN, valueIn, type EditedRow, type Step } from './ledger.js'
import { ABSENT } from './placement.js'
import { tellStep } from './tellChanges.js'

/** A record: by its key where it has one, and else by its number. */
export interface RowName { rowNumber?: number, key?: Key }

interface Column { name: string, number: number, type: ColumnType | undefined, isAdded: boolean }

export function checkArray(list: unknown, what: string): void {
  if (!Array.isArray(list)) throw new TypeError(`${what} has to be an array, not ${shown(list)}.`)
}

function checkedType(given: ColumnType | ColumnKind): ColumnType {
  const type = typeof given === 'string' ? { kind: given } : Object(given) as ColumnType
  if (!Object.hasOwn(EXAMPLES, type.kind)) throw new TypeError(`A column's type is one such as { kind: 'string' }, not ${shown(given)}.`)
  for (const child of type.children ?? []) checkedType((Object(child) as { type: ColumnType }).type)
  return JSON.parse(JSON.stringify(type)) as ColumnType
}

export class Editor {
  private columns: { of: unknown[], byName: Map<string, Column> } | undefined

  constructor(readonly table: EditedTable) {}

  /** Makes one step of all that `enter` sets. One that changes nothing is no step. */
  act(enter: (step: Step) => void): void {
    const { table, table: { ledger } } = this
    if (table.lifetime.closed) throw closedError()
    const step = emptyStep()
    try {
      enter(step)
    } catch (error) {
      ledger.swap(step)
      throw error
    }
    if (step.rows.length === 0 && !step.added) return
    ledger.done.push(step)
    ledger.undone.length = 0
    tellStep(table, step)
    // A record that was named by its number has to be known by its key before the source moves it. Should this fail, so does the next read.
    if (table.lacksKeys) table.learnKeys(undefined).catch(() => undefined)
  }

  /** Takes the last step of one list, and puts it on the other. */
  travel(from: Step[], to: Step[]): Edit[] {
    if (this.table.lifetime.closed) throw closedError()
    const step = from.pop()
    if (!step) return []
    this.table.ledger.swap(step)
    to.push(step)
    const edits = this.editsOf(step)
    tellStep(this.table, step)
    return edits
  }

  edit(step: Step, edits: readonly Edit[]): void {
    const { table, table: { ledger, source, placement } } = this
    checkArray(edits, 'edits')
    const columnOf = this.columnFinder()
    const isInMemory = source.header.length > 0 && source.takeSize(source.header[0], true) === 0
    for (const edit of edits) {
      if (typeof edit !== 'object' || edit as unknown === null) throw new TypeError(`An edit is { rowNumber, column, value }, not ${shown(edit)}.`)
      const column = columnOf(edit.column)
      const row = this.presentRow(edit)
      const value = this.fitted(edit.value, column, edit)
      if (column.name === table.keyColumn) {
        if (row.key !== undefined && recordKey(value) === recordKey(row.key)) continue
        throw new Error(`The key column ${shown(column.name)} cannot be edited, since changes follow the key.`)
      }
      const before = row.cells[column.number]
      let original = row.offset !== undefined ? UNKNOWN : column.isAdded ? null : before ? before.original : edit.previous === undefined ? UNKNOWN : edit.previous
      // The source's own word counts for more, and no edit may be dropped against it.
      if (row.offset === undefined && (original === UNKNOWN || isInMemory || sameValue(value, original))) {
        const position = placement.positionOf(row) ?? ABSENT
        const loaded = position === ABSENT ? undefined : table.sourceCell(position, column.name)
        if (loaded) original = loaded.value
      }
      const isOriginal = sameValue(value, original) || value !== edit.value && sameValue(edit.value, original) || value === null && row.offset !== undefined
      if (isOriginal ? !before : before && sameValue(value, valueIn(before, column.type))) continue
      ledger.set(step, row, column.number, isOriginal ? undefined : { value, type: column.type, original })
    }
  }

  insert(step: Step, records: readonly object[]): void {
    const { ledger, keyColumn } = this.table
    checkArray(records, 'rows')
    const columnOf = this.columnFinder()
    const keys = new Set<Key>()
    // All are checked first, so that a refusal uses up no row number.
    const rows = Array.from(records, (record, index) => {
      checkRecord(record, index, 'insert')
      const cells = Object.keys(record).map(columnOf).map(column => ({ column, value: this.fitted(recordCell(record, column.name), column, index) }))
      const key = cells.find(({ column }) => column.name === keyColumn)?.value
      if (keyColumn === undefined) return { cells, key: undefined }
      if (!isKey(key)) throw new TypeError(`Row ${index} of the insert needs a key in the column ${shown(keyColumn)}, not ${shown(key)}.`)
      if (keys.size === keys.add(recordKey(key)).size) throw repeatedKeyError(key, keyColumn)
      return { cells, key }
    })
    const taken = this.table.takenKey(keys)
    if (taken !== undefined) throw repeatedKeyError(taken, keyColumn ?? '')
    for (const { cells, key } of rows) {
      const row = ledger.enterInserted(key)
      for (const { column: { number, type }, value } of cells) if (value !== null) row.cells[number] = { value, type, original: UNKNOWN }
      ledger.set(step, row, PRESENCE, undefined)
    }
  }

  remove(step: Step, names: RowName[]): void {
    for (const row of new Set(names.map(name => this.presentRow(name)))) this.table.ledger.set(step, row, PRESENCE, undefined)
  }

  addColumn(step: Step, name: string, type: ColumnType | ColumnKind): void {
    const { ledger, header } = this.table
    if (typeof name !== 'string') throw new TypeError(`A column name has to be a string, not ${shown(name)}.`)
    if (header.includes(name)) throw new Error(`There is a column named ${shown(name)} already.`)
    ledger.setAdded(step, [...ledger.added, { name, type: checkedType(type) }])
  }

  /** The row that a name stands for, if it has ever had a change. */
  knownRow({ rowNumber = -1, key }: RowName): EditedRow | undefined {
    const { table, table: { ledger, placement } } = this
    if (table.keyColumn === undefined) return ledger.byNumber.get(rowNumber) ?? table.insertedWith(rowNumber)
    if (key !== undefined) return ledger.insertedByKey.get(recordKey(key)) ?? ledger.byKey.get(recordKey(key))
    return table.insertedWith(rowNumber) ?? ledger.find(rowNumber, placement.keyAt(placement.positionOfNumber(rowNumber)))
  }

  private presentRow(name: RowName): EditedRow {
    const row = this.table.keyColumn === undefined || name.key === undefined ? this.rowByNumber(name.rowNumber) : this.rowByKey(name.key, name.rowNumber)
    if (!row.isRemoved) return row
    throw new RangeError(`The row ${row.key === undefined ? shown(name.rowNumber) : `with the key ${shown(row.key)}`} has been removed.`)
  }

  private rowByKey(key: Key, rowNumber = -1): EditedRow {
    const { ledger, placement } = this.table
    if (!isKey(key)) throw new TypeError(`A key has to be a string, a number or a bigint, not ${shown(key)}.`)
    const inserted = ledger.insertedByKey.size > 0 ? ledger.insertedByKey.get(recordKey(key)) : undefined
    if (inserted) return inserted
    // A number that comes with a key may be a place in a server's order, so only the source can say that the two are one record.
    if (ledger.byNumber.has(rowNumber) && placement.keyAt(placement.positionOfNumber(rowNumber)) !== undefined) this.rowByNumber(rowNumber)
    return ledger.enter(Number.isInteger(rowNumber) ? rowNumber : -1, key)
  }

  private rowByNumber(rowNumber: number | undefined): EditedRow {
    const { table, table: { ledger, placement, source } } = this
    if (rowNumber === undefined || !Number.isInteger(rowNumber) || rowNumber < 0) throw absentRowError(rowNumber)
    if (rowNumber >= NOWHERE) throw new RangeError('Only the first 4,294,967,295 rows of a frame can be changed.')
    if (rowNumber >= source.rowNumberEnd && placement.positionOfNumber(rowNumber) === undefined) {
      const inserted = table.insertedWith(rowNumber)
      if (inserted) return inserted
      throw absentRowError(rowNumber)
    }
    const key = table.keyColumn === undefined ? undefined : placement.keyAt(placement.positionOfNumber(rowNumber))
    const keyless = key === undefined ? undefined : ledger.byNumber.get(rowNumber)
    return keyless && key !== undefined ? ledger.learnKey(keyless, key) : ledger.enter(rowNumber, key)
  }

  /** `where` is an edit, or the index of an inserted row. */
  private fitted(value: unknown, { name, type }: Column, where: Edit | number): unknown {
    const fitted = fitValue(value, type)
    if (!(fitted instanceof Misfit)) return fitted
    const row = typeof where === 'number' ? `${where} of the insert` : shown(where.rowNumber)
    throw new TypeError(`${shown(value)} does not fit the column ${shown(name)}, in row ${row}: ${problemText(fitted.problem)}.`)
  }

  private columnFinder(): (name: string) => Column {
    const { table, table: { header, columnTypes } } = this
    if (this.columns?.of[0] !== header || this.columns.of[1] !== columnTypes) this.columns = { of: [header, columnTypes], byName: new Map() }
    const { byName } = this.columns
    return name => {
      let column = byName.get(name)
      if (column) return column
      if (!header.includes(name)) throw unknownColumnError(name)
      byName.set(name, column = { name, number: table.ledger.columnNumber(name), type: columnTypeOf(table, name), isAdded: table.isAdded(name) })
      return column
    }
  }

  /** The cells that a step has just changed. A row that came back is named by its first cell. */
  private editsOf({ rows, columns, cells }: Step): Edit[] {
    const { table, table: { ledger, header } } = this
    const edits: Edit[] = []
    // The step has been turned around, and the edits are in the order that they were made in either way.
    const isUndone = ledger.undone.at(-1)?.rows === rows
    for (let count = 0; count < rows.length; count++) {
      const at = isUndone ? rows.length - 1 - count : count
      const [row, isCell] = [rows[at], columns[at] !== PRESENCE]
      if (row.isRemoved || header.length === 0) continue
      const column = isCell ? ledger.columnNames[columns[at]] : header[0]
      const [now, before] = [isCell ? row.cells[columns[at]] : ledger.cellOf(row, column), cells[at]]
      const told = (now ?? before)?.original
      const original = row.offset !== undefined ? null : told === UNKNOWN ? undefined : told
      const edit: Edit = { rowNumber: table.numberOf(row), column, value: now ? now.value : original, previous: before ? before.value : original }
      if (row.key !== undefined) edit.key = row.key
      edits.push(edit)
    }
    return edits
  }
}
