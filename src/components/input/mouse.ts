import type { DOMAttributes, MouseEvent } from 'react'
import type { ColumnLayout } from '../../grid/columnLayout.js'
import type { Column } from '../../grid/columnStrip.js'
import { isBodyCell, isChosenAt, MARGIN, samePlace } from '../../grid/cursor.js'
import { factsAt } from '../../grid/gridView.js'
import { activateCell, selectRow, whenLoaded } from './cellActions.js'
import { cellAround, focusCursor, isInControl, type Cell } from './cells.js'
import { fitColumns, moveColumn, moveTarget, openMenu, resizer, sortBy } from './columnActions.js'
import { followPointer, scaleOf, startDrag } from './drag.js'
import type { Table } from './table.js'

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

function dragEdge(table: Table, press: Press, column: Column): void {
  const layoutAt = resizer(table, column)
  // A column that sticks to the end grows towards the start.
  const scale = scaleOf(press.currentTarget).x * (column.pinned === 'end' && column.inset !== undefined ? -1 : 1)
  let layout: ColumnLayout | undefined
  table.model.reveal(undefined)
  startDrag(press, {
    kind: 'pointer',
    move({ clientX }, elapsed) {
      if (elapsed === 0) table.layout.preview(layout = layoutAt(column.width + (clientX - press.clientX) / scale))
    },
    end(isDropped) {
      table.layout.preview(undefined)
      if (isDropped && layout) table.layout.change(layout)
    },
  })
}

function dragColumn(table: Table, press: Press, cell: Cell, column: Column): void {
  const scroller = press.currentTarget
  let to: number | undefined
  startDrag(press, {
    kind: 'mouse',
    move(at, elapsed) {
      const { position } = moveTarget(table, column, followPointer(table.model, scroller, cell, at, elapsed).position)
      if (position !== to) table.showDrop({ from: column.position, to: position })
      to = position
    },
    end(isDropped) {
      table.showDrop(undefined)
      if (isDropped && to !== undefined) moveColumn(table, column, to)
    },
  })
}

function dragRange({ model }: Table, press: Press, cell: Cell): void {
  const scroller = press.currentTarget
  startDrag(press, {
    kind: 'mouse',
    move(at, elapsed) {
      const place = followPointer(model, scroller, cell, at, elapsed)
      if (!samePlace(place, model.view.cursor)) model.moveCursor(place, true)
    },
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
  if (!column) return
  if (cell.row === MARGIN) dragColumn(table, press, cell, column)
  else dragRange(table, press, cell)
}

function onClick(table: Table, { shiftKey }: Press, { cell, column, part }: Hit): void {
  const { cursor } = table.model.view
  // A screen reader, or a test, may send a click with no press before it.
  if (part === 'cell' && !isChosenAt(cursor, cell)) table.model.moveCursor(cell, shiftKey && isBodyCell(cell))
  if (!column) selectRow(table, cell.row, shiftKey)
  else if (part === 'cell' && cell.row === MARGIN) sortBy(table, column, shiftKey)
  else if (part === 'menu' && table.menu?.column === column.name) table.showMenu(undefined)
  else if (part === 'menu') openMenu(table, column, cell.element)
}

function onDoubleClick(table: Table, event: Press, { cell, column, part }: Hit): void {
  if (column && part === 'resizer') fitColumns(table, [column])
  else if (part === 'cell' && isBodyCell(cell)) activateCell(table, cell, event)
}

function onContextMenu(table: Table, event: Press, { cell, column, part }: Hit): void {
  const { model, props: { onCellContextMenu } } = table
  if (column && cell.row === MARGIN && part !== 'control') {
    event.preventDefault()
    openMenu(table, column, cell.element)
  } else if (onCellContextMenu && isBodyCell(cell)) {
    // By the time that the cell has come, it is too late for the callback to prevent this.
    if (!factsAt(model.view.rows, cell)) event.preventDefault()
    whenLoaded(model, cell, facts => { onCellContextMenu({ ...facts, event }) })
  }
}

function onPointerDown(table: Table, press: Press, { column, part }: Hit): void {
  if (column && part === 'resizer' && press.button === 0) dragEdge(table, press, column)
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
