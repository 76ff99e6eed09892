// The acts of an editable frame. Each is one step of the ledger, which is taken back if any part of it is wrong.
import { closedError } from '../../async/abort.js'
import { nextTask, runSteps } from '../../async/pause.js'
import type { Steps } from '../../columns/steps.js'
import { shown } from '../../table/checkFrame.js'
import type { Edit, Key } from '../../table/contract.js'
import { checkRecord, recordCell } from '../../table/sources/objectTable.js'
import type { ColumnKind, ColumnType } from '../../values/columnType.js'
import { recordKey } from '../../values/recordKey.js'
import { isKey, repeatedKeyError } from '../records.js'
import { checkEdits, enterEdits } from './cellEdits.js'
import { checkArray, checkedType, Checks, type RowName } from './checks.js'
import type { EditedTable } from './editedTable.js'
import { EditedRow, emptyStep, PRESENCE, UNKNOWN, type Step } from './ledger.js'
import { tellStep } from './tellChanges.js'

/** An edit of more cells is checked at once, and entered over the next tasks. */
const CELLS_AT_ONCE = 10_000

function runToEnd(steps: Steps): void {
  for (let step = steps.next(); !step.done;) step = steps.next()
}

export class Editor {
  readonly checks: Checks
  /** The rest of a large edit. */
  private entering: Steps | undefined

  constructor(readonly table: EditedTable) {
    this.checks = new Checks(table)
  }

  get canUndo(): boolean { return this.entering !== undefined || this.table.ledger.done.length > 0 }
  get canRedo(): boolean { return !this.entering && this.table.ledger.undone.length > 0 }

  /** Enters the rest of a large edit now, for whoever cannot wait. */
  flush(): void {
    while (this.entering) runToEnd(this.entering)
  }

  /** Makes one step of all that `enter` sets. */
  act(enter: (step: Step) => void): void {
    this.begin()
    const step = emptyStep()
    try {
      enter(step)
    } catch (error) {
      this.table.ledger.swap(step)
      throw error
    }
    this.commit(step)
  }

  /** Takes the last step of one list, and puts it on the other. */
  travel(from: Step[], to: Step[]): Edit[] {
    this.begin()
    const step = from.pop()
    if (!step) return []
    this.table.ledger.swap(step)
    to.push(step)
    const edits = this.editsOf(step)
    tellStep(this.table, step)
    return edits
  }

  edit(edits: readonly Edit[]): void {
    const { table } = this
    this.begin()
    checkArray(edits, 'edits')
    const checked = checkEdits(this.checks, edits)
    if (edits.length <= CELLS_AT_ONCE) {
      this.act(step => { runToEnd(enterEdits(table, step, checked)) })
      return
    }
    const step = emptyStep()
    const steps = this.entering = this.enterLarge(enterEdits(table, step, checked), step)
    table.ledger.pending = { columns: checked.names, entered: nextTask().then(() => runSteps(steps, undefined)) }
    table.update({ columns: [...checked.names] })
  }

  insert(step: Step, records: readonly object[]): void {
    const { ledger, keyColumn } = this.table
    checkArray(records, 'rows')
    const columnOf = this.checks.columnFinder()
    const keys = new Set<Key>()
    // All are checked first, so that a refusal uses up no row number.
    const rows = Array.from(records, (record, index) => {
      checkRecord(record, index, 'insert')
      const cells = Object.keys(record).map(columnOf).map(column => ({ column, value: this.checks.fitted(recordCell(record, column.name), column, index) }))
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
      for (const { column: { number, type }, value } of cells) if (value !== null) row.cells[number] = { value, type, original: null }
      ledger.set(step, row, PRESENCE, undefined)
    }
  }

  remove(step: Step, names: RowName[]): void {
    const { ledger } = this.table
    const rowOf = this.checks.rowFinder()
    const rows = names.map(({ rowNumber, key }) => {
      const row = rowOf(rowNumber, key)
      return row instanceof EditedRow ? row : ledger.enter(rowNumber ?? -1, row)
    })
    for (const row of new Set(rows)) ledger.set(step, row, PRESENCE, undefined)
  }

  addColumn(step: Step, name: string, type: ColumnType | ColumnKind): void {
    const { ledger, header } = this.table
    if (typeof name !== 'string') throw new TypeError(`A column name has to be a string, not ${shown(name)}.`)
    if (header.includes(name)) throw new Error(`There is a column named ${shown(name)} already.`)
    ledger.setAdded(step, [...ledger.added, { name, type: checkedType(type) }])
  }

  private begin(): void {
    if (this.table.lifetime.closed) throw closedError()
    this.flush()
  }

  /** An act that changes nothing is no step. Gives whether it is one. */
  private commit(step: Step): boolean {
    const { table, table: { ledger } } = this
    if (step.rows.length === 0 && !step.added) return false
    ledger.done.push(step)
    ledger.undone.length = 0
    tellStep(table, step)
    // A record that was named by its number has to be known by its key before the source moves it. Should this fail, so does the next read.
    if (table.lacksKeys) table.learnKeys(undefined).catch(() => undefined)
    return true
  }

  private* enterLarge(entries: Steps, step: Step): Steps {
    const { table, table: { ledger } } = this
    const columns = [...ledger.pending?.columns ?? []]
    try {
      yield* entries
    } catch (error) {
      // Only a source that throws when it is read gets here.
      ledger.swap(step)
      throw error
    } finally {
      this.entering = ledger.pending = undefined
    }
    if (!this.commit(step)) table.update({ columns })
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
      const original = told === UNKNOWN ? undefined : told
      const edit: Edit = { rowNumber: table.numberOf(row), column, value: now ? now.value : original, previous: before ? before.value : original }
      if (row.key !== undefined) edit.key = row.key
      edits.push(edit)
    }
    return edits
  }
}
