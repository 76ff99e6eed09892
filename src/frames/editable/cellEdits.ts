// An edit has two halves. The check is quick, and may refuse. Entering the cells takes several times as long, and cannot fail.
import { inSteps, type Steps } from '../../columns/steps.js'
import { shown } from '../../table/checkFrame.js'
import type { Edit, Key } from '../../table/contract.js'
import { recordKey } from '../../values/recordKey.js'
import { sameValue } from '../../values/sameValue.js'
import type { Checks, Column } from './checks.js'
import type { EditedTable } from './editedTable.js'
import { EditedRow, UNKNOWN, valueIn, type Step } from './ledger.js'
import { ABSENT } from './placement.js'

const STEP_CELLS = 512

/** Lists side by side, since an object for each cell would cost as much as its check. The caller's edits are not kept. */
export interface CheckedEdits {
  /** A row of the ledger, or else the key of one that it lacks. */
  rows: (EditedRow | Key | undefined)[]
  rowNumbers: Float64Array
  /** Absent for an edit that leaves a key as it is. */
  columns: (Column | undefined)[]
  values: unknown[]
  given: unknown[]
  previous: unknown[]
  names: Set<string>
}

export function checkEdits(checks: Checks, edits: readonly Edit[]): CheckedEdits {
  const { length } = edits
  const list = <Item>(): Item[] => new Array<Item>(length)
  const rowNumbers = new Float64Array(length)
  const checked: CheckedEdits = { rows: list(), rowNumbers, columns: list(), values: list(), given: list(), previous: list(), names: new Set() }
  const { keyColumn } = checks.table
  const [columnOf, rowOf] = [checks.columnFinder(checked.names), checks.rowFinder()]
  for (let at = 0; at < length; at++) {
    const edit = edits[at]
    if (typeof edit !== 'object' || edit as unknown === null) throw new TypeError(`An edit is { rowNumber, column, value }, not ${shown(edit)}.`)
    const column = columnOf(edit.column)
    const row = checked.rows[at] = rowOf(edit.rowNumber, edit.key)
    const value = checked.values[at] = checks.fitted(checked.given[at] = edit.value, column, edit)
    rowNumbers[at] = edit.rowNumber
    checked.previous[at] = edit.previous
    if (column.name !== keyColumn) checked.columns[at] = column
    else if (recordKey(value) !== recordKey(row instanceof EditedRow ? row.key : row)) throw new Error(`The key column ${shown(keyColumn)} cannot be edited, since changes follow the key.`)
  }
  return checked
}

export function enterEdits(table: EditedTable, step: Step, { rows, rowNumbers, columns, values, given, previous }: CheckedEdits): Steps {
  const { ledger, source, placement } = table
  const isInMemory = source.header.length > 0 && source.takeSize(source.header[0], true) === 0

  /** The source's own word counts for more than the caller's, and no edit may be dropped against it. */
  function originalOf(row: EditedRow, column: Column, at: number): unknown {
    if (row.offset !== undefined || column.isAdded) return null
    const before = row.cells[column.number]
    const told = before ? before.original : previous[at] === undefined ? UNKNOWN : previous[at]
    const position = told === UNKNOWN || isInMemory || sameValue(values[at], told) ? placement.positionOf(row) ?? ABSENT : ABSENT
    const loaded = position === ABSENT ? undefined : table.sourceCell(position, column.name)
    return loaded ? loaded.value : told
  }

  return inSteps(0, rows.length, STEP_CELLS, (from, to) => {
    for (let at = from; at < to; at++) {
      const [name, column, value] = [rows[at], columns[at], values[at]]
      if (!column) continue
      const row = name instanceof EditedRow ? ledger.current(name) : ledger.enter(rowNumbers[at], name)
      const before = row.cells[column.number]
      const original = originalOf(row, column, at)
      const isOriginal = sameValue(value, original) || value !== given[at] && sameValue(given[at], original)
      if (isOriginal ? !before : before && sameValue(value, valueIn(before, column.type))) continue
      ledger.set(step, row, column.number, isOriginal ? undefined : { value, type: column.type, original })
    }
  })
}
