import type { KeyboardEvent, MouseEvent } from 'react'
import type { Column } from '../../grid/columnStrip.js'
import { MARGIN, type Place } from '../../grid/cursor.js'
import { factsAt, type CellFacts } from '../../grid/gridView.js'
import { allSelected } from '../../grid/rowSelection.js'
import type { Table } from './table.js'

/** Acts on a cell now, or when it arrives if the reader is still on it. */
export function whenLoaded(table: Table, place: Place, act: (facts: CellFacts, column: Column) => void): void {
  const { model } = table
  const facts = factsAt(model.view.rows, place)
  if (facts) {
    act(facts, model.view.strip.columns[place.position])
  } else {
    model.moveCursor(place)
    void table.withExtras(extras => { extras.awaitCell(model, place, act) })
  }
}

export function openValue(table: Table, place: Place): void {
  whenLoaded(table, place, (facts, column) => { void table.withExtras(extras => { extras.showValue(table, facts, column) }) })
}

/** What a double-click and Enter do. */
export function activateCell(table: Table, place: Place, event: MouseEvent | KeyboardEvent): void {
  const { onDoubleClickCell } = table.props
  if (onDoubleClickCell) whenLoaded(table, place, (facts, { index }) => { onDoubleClickCell(index, facts.rowNumber, { ...facts, event }) })
  else openValue(table, place)
}

/** Toggles a row, or from the header all of them. */
export function selectRow({ model }: Table, row: number, isExtending: boolean): void {
  const { selection, numRows, isComplete, rows } = model.view
  if (!selection || numRows === 0 && isComplete) return
  if (row === MARGIN) model.selection.setAll(allSelected(selection, numRows, isComplete) !== true)
  else model.selection.toggle(row, rows.find(drawn => drawn.row === row), isExtending)
  model.refresh()
}

/** All rows where rows can be selected, and otherwise all cells, with those that a growing frame has yet to find. The view stays where it is. */
export function selectAll({ model }: Table): void {
  const { selection, numRows, isComplete, cursor, strip } = model.view
  if (numRows === 0 && isComplete) return
  if (selection) {
    if (allSelected(selection, numRows, isComplete) !== true) model.selection.setAll(true)
    model.setCursor({ ...cursor, anchor: undefined })
  } else {
    model.reveal(undefined)
    model.setCursor({ row: 0, position: 0, anchor: { row: isComplete ? numRows - 1 : Infinity, position: strip.columns.length - 1 }, isChosen: true })
  }
}
