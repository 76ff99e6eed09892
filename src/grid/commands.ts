import type { Column } from './columns/columnStrip.js'
import { isBodyCell, isChosenAt, ROW_NUMBERS, type Place } from './cursor.js'
import type { GridModel } from './gridModel.js'
import { drawnRow, type GridView } from './gridView.js'
import type { Binding } from './keymap.js'
import { nextOrder, type SortOffer } from './order.js'

/** What a command is called on. It is as the reader saw it, also where the command's code had to load first. */
export interface Call {
  view: GridView
  place: Place
  /** The name of a column, which may be hidden. It is that of the place, unless the caller names another. */
  column: string | undefined
  isShifted: boolean
}

type GridCommand = (model: GridModel, call: Call) => void

/** How the reader may sort by a column, if at all. */
export function sortOfferFor({ sortOffer }: GridView, column: Column | undefined): SortOffer | undefined {
  return column?.isSortable ? sortOffer : undefined
}

/** `to` may be past an edge. With Shift, the cell range goes along. */
function move(model: GridModel, { place, isShifted }: Call, to: Partial<Place>): void {
  // The header is always in view, but whoever goes there means the top.
  if (to.section === 'header' && place.section !== 'header') model.reveal({ row: 0 })
  model.goTo({ ...place, ...to }, isShifted && isBodyCell(place))
}

function moveByLines(model: GridModel, call: Call, lines: number): void {
  const { place, view: { rowModel } } = call
  move(model, call, rowModel.rowAt(rowModel.lineOf(place.section, place.row) + lines))
}

function moveByPage(model: GridModel, call: Call, direction: 1 | -1): void {
  const { place, view: { axis, size } } = call
  const rows = Math.max(direction * Math.max(1, Math.floor(axis.rowsIn(size.height))), -place.row)
  // The rows move with the cursor, which keeps its height on the screen.
  if (place.section === 'body') model.scrollBy(0, axis.distance(place.row, place.row + rows))
  moveByLines(model, call, rows)
}

function setAllRows(model: GridModel, isToggle: boolean): void {
  const { selection, allTicked, numRows, isComplete } = model.view
  if (!selection || numRows === 0 && isComplete) return
  const isAll = allTicked === true
  if (isToggle || !isAll) model.selection.setAll(!isAll)
  model.refresh()
}

export const GRID_COMMANDS: Record<string, GridCommand | undefined> = {
  moveUp(model, call) { moveByLines(model, call, -1) },
  moveDown(model, call) { moveByLines(model, call, 1) },
  moveLeft(model, call) { move(model, call, { position: call.place.position - 1 }) },
  moveRight(model, call) { move(model, call, { position: call.place.position + 1 }) },
  pageUp(model, call) { moveByPage(model, call, -1) },
  pageDown(model, call) { moveByPage(model, call, 1) },
  toFirstRow(model, call) { move(model, call, { row: 0 }) },
  toLastRow(model, call) { move(model, call, { section: 'body', row: Infinity }) },
  toFirstColumn(model, call) { move(model, call, { position: Math.min(call.place.position, 0) }) },
  toLastColumn(model, call) { move(model, call, { position: Infinity }) },
  toRowNumber(model, call) { move(model, call, { position: ROW_NUMBERS }) },
  toLastCell(model, call) { move(model, call, { section: 'body', row: Infinity, position: Infinity }) },
  toCorner(model, call) {
    model.reveal({ row: 0 })
    move(model, call, { section: 'header', row: 0, position: ROW_NUMBERS })
  },
  /** Puts the cursor on a cell, and leaves the view where it is. */
  chooseCell(model, { place, isShifted }) {
    model.reveal(undefined)
    model.moveCursor(place, isShifted && isBodyCell(place))
  },
  endRange(model, { place }) { model.moveCursor(place) },

  toggleRow(model, { place, view, isShifted }) {
    if (view.selection) model.selection.toggle(place.row, drawnRow(view.rows, place), isShifted)
    model.refresh()
  },
  toggleAllRows(model) { setAllRows(model, true) },
  /** All rows where rows can be selected, and otherwise all cells, with those that a growing frame has yet to find. */
  selectAll(model) {
    const { selection, numRows, isComplete, cursor, strip } = model.view
    if (selection) {
      model.setCursor({ ...cursor, anchor: undefined })
      setAllRows(model, false)
    } else if (numRows > 0 || !isComplete) {
      const anchor: Place = { section: 'body', row: isComplete ? numRows - 1 : Infinity, position: strip.columns.length - 1 }
      model.reveal(undefined)
      model.setCursor({ section: 'body', row: 0, position: 0, anchor, isChosen: true })
    }
  },

  /** With Shift, the column breaks the ties of the order so far. */
  cycleSort(model, { view, column = '', isShifted }) {
    const offer = sortOfferFor(view, view.strip.named(column))
    if (offer) model.setOrder(nextOrder(view.orderBy, column, offer, isShifted))
  },
}

const ENTER_OR_SPACE = 'Mod?+Shift?+Enter Mod?+Shift?+Space'

/** The WAI-ARIA grid pattern. Cmd with a sideways arrow stays the browser's, for its history, and so does Ctrl with a page key, for its tabs. */
export const GRID_KEYMAP: Binding<Call>[] = [
  { input: 'Shift?+ArrowUp', command: 'moveUp' },
  { input: 'Shift?+ArrowDown', command: 'moveDown' },
  { input: 'Shift?+ArrowLeft', command: 'moveLeft' },
  { input: 'Shift?+ArrowRight', command: 'moveRight' },
  { input: 'Shift?+PageUp', command: 'pageUp' },
  { input: 'Shift?+PageDown', command: 'pageDown' },
  { input: 'Mod+Shift?+ArrowUp', command: 'toFirstRow' },
  { input: 'Mod+Shift?+ArrowDown', command: 'toLastRow' },
  { input: 'Ctrl+Shift?+ArrowLeft', command: 'toFirstColumn' },
  { input: 'Ctrl+Shift?+ArrowRight Shift?+End', command: 'toLastColumn' },
  { input: 'Shift?+Home', command: 'toRowNumber' },
  { input: 'Mod+Shift?+Home', command: 'toCorner' },
  { input: 'Mod+Shift?+End', command: 'toLastCell' },
  { input: 'Mod?+Shift?+Escape', command: 'endRange', when: ({ view }) => view.range !== undefined },
  { input: 'Mod+a', command: 'selectAll' },
  { input: 'MouseDown', command: 'chooseCell' },
  // A screen reader, or a test, may send a click with no press before it.
  { input: 'Click', command: 'chooseCell', when: ({ view, place }) => !isChosenAt(view.cursor, place), passes: true },
  { input: 'Click', on: ['header'], command: 'cycleSort' },
  { input: 'Click', on: ['rowNumber'], command: 'toggleRow' },
  { input: 'Click', on: ['corner'], command: 'toggleAllRows' },
  { input: ENTER_OR_SPACE, on: ['header'], command: 'cycleSort', showsCursor: true },
  { input: ENTER_OR_SPACE, on: ['corner'], command: 'toggleAllRows', showsCursor: true },
  { input: ENTER_OR_SPACE, on: ['rowNumber', 'cell'], command: 'toggleRow', showsCursor: true },
]
