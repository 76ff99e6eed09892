import type { DOMAttributes, MouseEvent } from 'react'
import type { Column } from '../../grid/columnStrip.js'
import { isBodyCell, isChosenAt, MARGIN } from '../../grid/cursor.js'
import { factsAt } from '../../grid/gridView.js'
import type { DragStart } from '../extras/drag.js'
import type { Extras } from '../loadExtras.js'
import { activateCell, selectRow, whenLoaded } from './cellActions.js'
import { cellAround, focusCursor, isInControl, type Cell } from './cells.js'
import { sortBy } from './sorting.js'
import type { Table } from './table.js'

const DRAG_EVENTS = ['mousemove', 'mouseup', 'pointermove', 'pointerup', 'pointercancel', 'contextmenu', 'keydown']

type Press = MouseEvent<HTMLElement>

/** What an event is aimed at. `column` is absent among the row numbers. */
interface Hit { cell: Cell, column: Column | undefined, part: 'resizer' | 'menu' | 'control' | 'cell' }

function hitOf({ model }: Table, { target, currentTarget }: Press): Hit | undefined {
  const cell = cellAround(target, currentTarget)
  if (!cell) return undefined
  if (cell.position === MARGIN) return { cell, column: undefined, part: 'cell' }
  const column = model.view.strip.columns.at(cell.position)
  const { parentElement, classList } = target as HTMLElement
  if (parentElement === cell.element && classList.contains('hightable-resizer')) return { cell, column, part: 'resizer' }
  if (parentElement === cell.element && classList.contains('hightable-menu-button')) return { cell, column, part: 'menu' }
  return { cell, column, part: isInControl(target, cell) ? 'control' : 'cell' }
}

/** A drag that is made while its code loads is played back to it. */
function beginDrag(table: Table, { currentTarget: scroller, clientX, clientY }: Press, begin: (extras: Extras, start: DragStart) => void): void {
  const missed: Event[] = []
  const note = (event: Event): void => { missed.push(event) }
  for (const type of DRAG_EVENTS) scroller.ownerDocument.addEventListener(type, note, true)
  void table.withExtras(extras => { begin(extras, { scroller, clientX, clientY, missed }) }).finally(() => {
    for (const type of DRAG_EVENTS) scroller.ownerDocument.removeEventListener(type, note, true)
  })
}

function onMouseDown(table: Table, press: Press, { cell, column, part }: Hit): void {
  const { model } = table
  const { range } = model.view
  if (part !== 'cell') return
  model.reveal(undefined)
  if (press.button !== 0) {
    // A menu that is opened on a range is about that range.
    if (range && cell.row >= range.rowStart && cell.row < range.rowEnd && cell.position >= range.start && cell.position < range.end) {
      press.preventDefault()
      focusCursor(press.currentTarget)
    }
    return
  }
  model.moveCursor(cell, press.shiftKey && isBodyCell(cell))
  if (column) beginDrag(table, press, (extras, start) => { extras[cell.row === MARGIN ? 'dragColumn' : 'dragRange'](table, start, cell, column) })
}

function onClick(table: Table, { shiftKey }: Press, { cell, column, part }: Hit): void {
  const { cursor } = table.model.view
  // A screen reader, or a test, may send a click with no press before it.
  if (part === 'cell' && !isChosenAt(cursor, cell)) table.model.moveCursor(cell, shiftKey && isBodyCell(cell))
  if (!column) selectRow(table, cell.row, shiftKey)
  else if (part === 'cell' && cell.row === MARGIN) sortBy(table, column, shiftKey)
  else if (part === 'menu' && table.overlay.menu?.column === column.name) table.show({})
  else if (part === 'menu') void table.withExtras(extras => { extras.openMenu(table, column, cell.element) })
}

function onDoubleClick(table: Table, event: Press, { cell, column, part }: Hit): void {
  if (column && part === 'resizer') void table.withExtras((extras, now) => { extras.fitColumns(now, [column]) })
  else if (part === 'cell' && isBodyCell(cell)) activateCell(table, cell, event)
}

function onContextMenu(table: Table, event: Press, { cell, column, part }: Hit): void {
  const { model, props: { onCellContextMenu } } = table
  if (column && cell.row === MARGIN && part !== 'control') {
    event.preventDefault()
    void table.withExtras(extras => { extras.openMenu(table, column, cell.element) })
  } else if (onCellContextMenu && isBodyCell(cell)) {
    // By the time that the cell has come, it is too late for the callback to prevent this.
    if (!factsAt(model.view.rows, cell)) event.preventDefault()
    whenLoaded(table, cell, facts => { onCellContextMenu({ ...facts, event }) })
  }
}

function onPointerDown(table: Table, press: Press, { column, part }: Hit): void {
  if (column && part === 'resizer' && press.button === 0) beginDrag(table, press, (extras, start) => { extras.dragEdge(table, start, column) })
}

/** A tap sends the same events as a mouse does, so touch needs no others. */
export function mouseHandlers(table: Table): DOMAttributes<HTMLElement> {
  const aimed = (handler: (table: Table, event: Press, hit: Hit) => void) => (event: Press): void => {
    const hit = event.defaultPrevented ? undefined : hitOf(table, event)
    if (hit) handler(table, event, hit)
  }
  return {
    onPointerDown: aimed(onPointerDown),
    onMouseDown: aimed(onMouseDown),
    onClick: aimed(onClick),
    onDoubleClick: aimed(onDoubleClick),
    onContextMenu: aimed(onContextMenu),
  }
}
