// How a step of the ledger, and a change of the source, look to those who read the edited table.
import { listen } from '../../async/listen.js'
import { isEmpty, isWorthMerging, NO_VALUES, type Change, type Renumbering } from '../../table/change.js'
import { withoutGaps } from '../../table/renumbering.js'
import { isListed, NO_ROWS } from '../../table/rowList.js'
import type { EditedTable, Layout } from './editedTable.js'
import { PRESENCE, type EditedRow, type Step } from './ledger.js'
import { ABSENT } from './placement.js'

/** Where these positions of the source are shown, less those that are not. */
function shownOf(positions: ArrayLike<number>, { removed }: Layout): Uint32Array {
  const shown = Array.from(positions).filter(position => position !== ABSENT && !isListed(removed, position))
  return Uint32Array.from(shown, position => withoutGaps(removed, position))
}

/** The same for rows of the ledger, ascending. Nothing if the position of one is not known. */
function shownRows(table: EditedTable, rows: Iterable<EditedRow>, layout: Layout): Uint32Array | undefined {
  const positions = Array.from(rows, row => table.placeOf(row, layout))
  return layout.unplaced > 0 || positions.includes(undefined) ? undefined : shownOf(positions as number[], layout).sort()
}

function changedValues(table: EditedTable, { rows, columns, added }: Step): Change {
  const { ledger } = table
  const numbers = new Set(columns)
  numbers.delete(PRESENCE)
  const turned = added ? [...added, ...ledger.added].filter(column => !added.includes(column) || !ledger.added.includes(column)) : []
  const names = [...new Set([...Array.from(numbers, number => ledger.columnNames[number]), ...turned.map(({ name }) => name)])]
  if (added || names.length === 0 || !isWorthMerging(rows.length / names.length, Infinity)) return { columns: names }
  const shown = shownRows(table, new Set(rows.filter((_, at) => columns[at] !== PRESENCE)), table.shape)
  return shown?.length ? { rows: [...shown], columns: names } : { columns: names }
}

/** A change's rows are positions, and the contract's event names row numbers. */
function withRowNumbers(table: EditedTable, change: Change): Change {
  if (!change.rows || change.moves) return change
  const rowNumbers = Array.from(change.rows, row => table.peek(row, null)?.value as number | undefined)
  return rowNumbers.includes(undefined) ? { columns: change.columns } : { ...change, rowNumbers: rowNumbers as number[] }
}

/** Tells of a step that has just been taken, in either direction. It always sends `update`. */
export function tellStep(table: EditedTable, step: Step): void {
  const before = table.shape
  const turned = step.columns.includes(PRESENCE) ? step.rows.filter((_, at) => step.columns[at] === PRESENCE) : []
  if (turned.length > 0 || step.added) table.layOut()
  const values = changedValues(table, step)
  if (turned.length === 0) {
    table.update(withRowNumbers(table, values))
    return
  }
  const removed = shownRows(table, turned.filter(({ isRemoved }) => isRemoved), before)
  const inserted = shownRows(table, turned.filter(({ isRemoved }) => !isRemoved), table.shape)
  table.update(removed && inserted ? { moves: true, renumbering: { removed, inserted, values: isEmpty(values) ? NO_VALUES : values } } : { moves: true })
}

/** Has the table follow its source, until it is closed. */
export function followSource(table: EditedTable): void {
  const { source, placement, ledger, lifetime } = table
  let [length, wasGrowing] = [source.numRows, source.complete === false]

  /** The rows that came and went, if the change tells all of them by the source's own positions. */
  function renumberingOf(change: Change): Renumbering | undefined {
    if (change.moves) {
      const { renumbering } = change
      return !placement.list && renumbering && length - renumbering.removed.length + renumbering.inserted.length === source.numRows ? renumbering : undefined
    }
    const { keyColumn } = source
    // With no detail, the rows of a user's frame may be any.
    const keepsRecords = isEmpty(change) || change.columns !== undefined && (keyColumn === undefined || !change.columns.includes(keyColumn))
    if (!keepsRecords || source.numRows < length) return undefined
    // Only an absent record or an inserted row cares which rows are new, and a file may gain millions.
    const count = placement.hasAbsent || table.shape.insertedRows > 0 && !wasGrowing ? source.numRows - length : 0
    const inserted = count > 0 ? Uint32Array.from({ length: count }, (_, index) => length + index) : NO_ROWS
    return { removed: NO_ROWS, inserted, values: placement.list ? { columns: isEmpty(change) ? [] : change.columns } : change }
  }

  function shownChange(change: Change): Change {
    const before = table.shape
    const { version } = placement
    const renumbering = renumberingOf(change)
    if (renumbering) placement.follow(renumbering)
    else placement.forget()
    if (ledger.removed.size > 0 && placement.version !== version) table.layOut()
    const after = table.shape
    const hasShiftedInserts = after.insertedRows > 0 && !wasGrowing && (source.numRows !== length || source.complete === false)
    const isPlaced = after.unplaced + before.unplaced === 0
    const isSame = isPlaced && after.removed.length === before.removed.length && after.removed.every((row, at) => row === before.removed[at])
    const moves = change.moves === true || hasShiftedInserts || !isSame
    if (!renumbering || moves && (!isPlaced || source.complete === false)) return moves ? { moves } : { columns: change.columns }
    const { rows, columns } = renumbering.values
    const values = { rows: rows && [...shownOf(rows, after)], columns }
    if (!moves) return withRowNumbers(table, values)
    // Rows that a source gains at its end need no telling, unless inserted ones follow them.
    const isTold = change.moves === true || renumbering.inserted.length === source.numRows - length
    if (!isTold) return { moves }
    return { moves, renumbering: { removed: shownOf(renumbering.removed, before), inserted: shownOf(renumbering.inserted, after), values } }
  }

  function hear(change: Change): void {
    if (!isEmpty(change) || source.numRows < length) table.taken.forget()
    const shown = shownChange(change);
    [length, wasGrowing] = [source.numRows, source.complete === false]
    table.update(shown)
  }

  lifetime.onClose(source.watch(hear))
  lifetime.onClose(listen(source.events, 'numrowschange', () => {
    if (!source.isRenumbering) hear(NO_VALUES)
  }))
}
