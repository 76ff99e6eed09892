import type { DOMAttributes, FocusEvent, KeyboardEvent } from 'react'
import type { Column } from '../../grid/columnStrip.js'
import { isBodyCell, isChosenAt, MARGIN, samePlace } from '../../grid/cursor.js'
import { isCursorDrawn } from '../../grid/gridView.js'
import { moveByKey } from '../../grid/keyMoves.js'
import { prefetchExtras } from '../loadExtras.js'
import { activateCell, openValue, selectAll, selectRow } from './cellActions.js'
import { cellAround, controlsOf, isOwnFocus, isRtl, type Cell } from './cells.js'
import { isShortcut } from './shortcut.js'
import { sortBy } from './sorting.js'
import type { Table } from './table.js'

const MIRRORED: Record<string, string | undefined> = { ArrowLeft: 'ArrowRight', ArrowRight: 'ArrowLeft' }

type Press = KeyboardEvent<HTMLElement>

// Each of these gives whether it took the key. `key` is mirrored already where the table is.

/** A control inside a cell keeps every key but the ways out. */
function controlKey({ model }: Table, { key, shiftKey, target, nativeEvent }: Press, { element }: Cell): boolean {
  // The reader may have scrolled away from what is being typed.
  if (key.length === 1) model.reveal(model.view.cursor)
  const controls = controlsOf(element)
  const index = controls.indexOf(target as HTMLElement) + (shiftKey ? -1 : 1)
  const next = key === 'Escape' && !nativeEvent.isComposing ? element : key === 'Tab' && index >= 0 ? controls.at(index) : undefined
  next?.focus({ preventScroll: true })
  return next !== undefined
}

function headerKey(table: Table, event: Press, key: string, column: Column, { element }: Cell): boolean {
  const { shiftKey, altKey, ctrlKey, metaKey } = event
  const step = key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? -1 : 0
  if (altKey) {
    if (key !== 'ArrowDown') return false
    void table.withExtras(extras => { extras.openMenu(table, column, element) })
  } else if (step && shiftKey) {
    void table.withExtras((extras, now) => { extras.nudgeColumn(now, column.name, step, ctrlKey || metaKey) })
  } else if (key === 'Enter' || key === ' ') {
    sortBy(table, column, shiftKey)
  } else {
    return false
  }
  table.model.goTo(table.model.view.cursor)
  return true
}

function moveKey({ model }: Table, { ctrlKey, metaKey, shiftKey }: Press, key: string): boolean {
  const { cursor, size, rowHeight } = model.view
  const pageRows = Math.max(1, Math.floor(size.height / rowHeight))
  const place = moveByKey(cursor, { key, ctrlKey, metaKey }, pageRows)
  if (!place) return false
  // The rows move with the cursor, which keeps its height on the screen.
  if (key.startsWith('Page') && cursor.row !== MARGIN) model.scrollBy(0, (place.row - cursor.row) * rowHeight)
  // The header is always in view, but whoever goes there means the top.
  if (place.row === MARGIN && (cursor.row !== MARGIN || key === 'Home' && (ctrlKey || metaKey))) model.reveal({ row: 0 })
  model.goTo(place, shiftKey && isBodyCell(cursor))
  return true
}

function actionKey(table: Table, event: Press): boolean {
  const { key, shiftKey } = event
  const { model, props } = table
  const { cursor, range } = model.view
  if (isShortcut(event, 'a')) {
    selectAll(table)
  } else if (isShortcut(event, 'f') && props.find) {
    table.showFind()
  } else if (key === 'Escape' && range) {
    model.moveCursor(cursor)
  } else if (key === 'Enter' && isBodyCell(cursor)) {
    model.goTo(cursor)
    if (shiftKey) openValue(table, cursor)
    else activateCell(table, cursor, event)
  } else if (key === ' ' || key === 'Enter') {
    model.goTo(cursor)
    selectRow(table, cursor.row, shiftKey)
  } else {
    return false
  }
  return true
}

function enterKey({ model }: Table, { key, shiftKey }: Press, cell: Cell): boolean {
  const control = key === 'F2' || key === 'Enter' && !shiftKey ? controlsOf(cell.element).at(0) : undefined
  if (!control) return false
  model.goTo(cell)
  control.focus({ preventScroll: true })
  return true
}

function takesKey(table: Table, event: Press): boolean {
  const { target, currentTarget: scroller } = event
  const cell = cellAround(target, scroller)
  if (cell && target !== cell.element) return controlKey(table, event, cell)
  if (!cell && target !== scroller) return false
  // A test's event need not be aimed at what has focus.
  if (cell && !samePlace(cell, table.model.view.cursor)) table.model.moveCursor(cell)
  if (isShortcut(event, 'c')) table.copy.expectEvent()
  if (cell && !event.altKey && enterKey(table, event, cell)) return true
  const mirrored = MIRRORED[event.key]
  // Asking for the direction can force a style update, so only the keys that it changes do.
  const key = mirrored && isRtl(scroller) ? mirrored : event.key
  const { cursor, strip } = table.model.view
  if (cell && cursor.row === MARGIN && cursor.position !== MARGIN && headerKey(table, event, key, strip.columns[cursor.position], cell)) return true
  return !event.altKey && (moveKey(table, event, key) || actionKey(table, event))
}

export function keyHandlers(table: Table): DOMAttributes<HTMLElement> {
  const { model } = table
  return {
    onKeyDown(event) {
      if (event.defaultPrevented || !takesKey(table, event)) return
      event.preventDefault()
      const { currentTarget } = event
      prefetchExtras(extras => { extras.showFocusInPage(currentTarget) })
      // It would also close a dialog that the table is in.
      if (event.key === 'Escape') event.stopPropagation()
    },
    // Tab goes down elsewhere, and comes up here.
    onKeyUp({ key, target, currentTarget }) {
      if (key !== 'Tab' || !currentTarget.contains(target as Node)) return
      const { view, visible } = model
      if (isCursorDrawn(view)) model.goTo(view.cursor, view.range !== undefined)
      else model.goTo({ row: visible.rowStart, position: visible.start })
    },
    onFocus({ target, currentTarget }: FocusEvent<HTMLElement>) {
      const cell = isOwnFocus() ? undefined : cellAround(target, currentTarget)
      if (cell && !isChosenAt(model.view.cursor, cell)) model.moveCursor(cell)
    },
  }
}
