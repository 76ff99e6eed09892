// The commands that need the DOM or the props. The others are the grid's.
import type { KeyboardEvent, MouseEvent } from 'react'
import { factsAt, type CellFacts } from '../../grid/gridView.js'
import type { Binding } from '../../grid/keymap.js'
import type { ShownTable, TableCall } from '../feature.js'
import { controlsOf } from './cells.js'

/** Gives whether the cell is loaded. The code that waits for one that is not loads on demand. */
function report({ run }: ShownTable, call: TableCall, onLoaded: (facts: CellFacts) => void): boolean {
  const facts = factsAt(call.view.rows, call.place)
  if (facts) onLoaded(facts)
  else run('reports.reportLate', { ...call, onLoaded })
  return facts !== undefined
}

export const TABLE_COMMANDS: Record<string, ((table: ShownTable, call: TableCall) => void) | undefined> = {
  enterControl(_, { element }) {
    if (element) controlsOf(element)[0].focus({ preventScroll: true })
  },
  reportDoubleClick(table, call) {
    const { model, props } = table
    const event = call.event as MouseEvent | KeyboardEvent
    report(table, call, facts => props.onDoubleClickCell?.(model.given.frame.header.indexOf(facts.column), facts.rowNumber, { ...facts, event }))
  },
  reportContextMenu(table, call) {
    const event = call.event as MouseEvent
    // By the time that the cell has come, it is too late for the callback to prevent this.
    if (!report(table, call, facts => call.props.onCellContextMenu?.({ ...facts, event }))) event.preventDefault()
  },
}

/** It comes before the keymaps of features, and the next one after them. */
export const CONTROL_KEYMAP: Binding<TableCall>[] = [
  { input: 'Mod?+Shift?+F2 Mod?+Enter', command: 'enterControl', when: ({ element }) => element !== undefined && controlsOf(element).length > 0, showsCursor: true },
]

export const TABLE_KEYMAP: Binding<TableCall>[] = [
  { input: 'Mod?+Enter', on: ['cell'], command: 'reportDoubleClick', showsCursor: true },
  { input: 'DoubleClick', on: ['cell'], command: 'reportDoubleClick' },
  { input: 'ContextMenu', on: ['cell'], part: 'any', command: 'reportContextMenu', when: ({ props }) => props.onCellContextMenu !== undefined, passes: true },
  { input: 'OtherMouseDown', command: 'reports.keepRange', when: ({ view }) => view.range !== undefined },
]
