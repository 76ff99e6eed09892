import type { KeyboardEvent, MouseEvent } from 'react'
import type { Column } from '../../grid/columnStrip.js'
import { MARGIN, type Place } from '../../grid/cursor.js'
import { factsAt, type CellFacts } from '../../grid/gridView.js'
import { allRows, extendedTo, isAllSelected, NO_SELECTION, withRowToggled } from '../../grid/selection.js'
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
export function selectRow({ selection: control, model: { view: { numRows } } }: Table, row: number, isExtending: boolean): void {
  const { isOn, selection } = control
  if (!isOn || numRows === 0) return
  if (row === MARGIN) control.change(isAllSelected(selection, numRows) ? NO_SELECTION : allRows(numRows))
  else control.change(isExtending ? extendedTo(selection, row, numRows) : withRowToggled(selection, row))
}

/** All rows where rows can be selected, and otherwise all cells. The view stays where it is. */
export function selectAll({ selection: control, model }: Table): void {
  const { numRows, numColumns } = model.bounds
  if (numRows === 0) return
  if (control.isOn) {
    model.setCursor({ ...model.view.cursor, anchor: undefined })
    if (!isAllSelected(control.selection, numRows)) control.change(allRows(numRows))
  } else {
    model.reveal(undefined)
    model.setCursor({ row: 0, position: 0, anchor: { row: numRows - 1, position: numColumns - 1 }, isChosen: true })
  }
}
