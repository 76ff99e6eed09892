import { whenCurrent } from './catchUp.js'
import { argumentChecks } from './checkArguments.js'
import { checkOrderBy, shown } from './checkFrame.js'
import type { CachingFrame, DataFrame, GrowingDataFrame, ReadableFrame, RowAddress } from './contract.js'
import { setSnapshots } from './selectionMarks.js'
import type { Table } from './table.js'

/** The members that only some of our frames have. */
type Optional = Pick<GrowingDataFrame, 'complete' | 'eventTarget' | 'finish' | 'close'> & CachingFrame
  & Required<Pick<DataFrame, 'locateRows' | 'columnTypes' | 'metadata'>>

const LIVE = ['header', 'numRows', 'complete', 'columnTypes', 'metadata'] as const

/** What a frame has if it finds its rows on demand, if it has a cache too, and if it is a view of another. */
export const GROWING = ['complete', 'columnTypes', 'eventTarget', 'finish', 'close'] as const
export const CACHING = [...GROWING, 'cacheStats', 'invalidate'] as const
export const VIEWING = [...CACHING, 'locateRows', 'metadata'] as const

/** The DataFrame of a table, with these of the optional members. It sorts if the table does, by any order. */
export function frameOf<Name extends keyof Optional>(table: Table, members: readonly Name[]): DataFrame & Pick<Optional, Name> {
  /** It runs for each cell, and the table's length is much quicker to get than the frame's. */
  function checkRow(at: RowAddress): void {
    if (at.orderBy || !(Number.isInteger(at.row) && at.row >= 0 && at.row < table.numRows)) check.row(at)
  }
  // V8 keeps the getters of an ordinary object in its class, and so would keep a closed table for good. It gives this one none.
  const frame = Object.setPrototypeOf(Object.create(null), Object.prototype) as DataFrame
  Object.assign(frame, {
    ...table.sortBy && { sortable: true, multiSort: !table.singleSort },
    ...table.keyColumn !== undefined && { keyColumn: table.keyColumn },
    getRowNumber(at) {
      checkRow(at)
      return table.sorted(at.orderBy).peek(at.row, null)
    },
    getCell(at) {
      checkRow(at)
      check.column(at.column)
      return table.sorted(at.orderBy).peek(at.row, at.column)
    },
    async fetch(want) {
      check.fetch(want)
      const { rowStart, rowEnd, signal } = want
      const ordered = table.sorted(want.orderBy)
      if (ordered.lags) await whenCurrent(ordered, signal)
      // A file may gain columns on the way, and they are among "all".
      let columns
      do await ordered.load({ rowStart, rowEnd, columns: columns = want.columns ?? frame.header }, signal)
      while (!want.columns && frame.header.length > columns.length)
    },
  } satisfies Partial<DataFrame>)
  const optional: Omit<Optional, typeof LIVE[number]> = {
    eventTarget: table.events,
    async locateRows({ rowNumbers, orderBy, signal }) {
      checkOrderBy(frame, orderBy)
      if (!Number.isInteger((Object(rowNumbers) as Partial<ArrayLike<number>>).length)) throw new TypeError(`rowNumbers has to be an array, not ${shown(rowNumbers)}.`)
      return table.sorted(orderBy).locate(rowNumbers, signal)
    },
    finish: async () => table.grow?.(Infinity, undefined),
    close: () => { table.close() },
    cacheStats: () => table.cacheStats(),
    invalidate: () => { table.invalidate() },
  }
  for (const name of ['header', 'numRows', ...members] as const) {
    const live = LIVE.find(known => known === name)
    // A member that follows the table may still be assigned to, as one of a plain object may.
    const replace = (value: unknown): unknown => Object.defineProperty(frame, name, { value, writable: true, enumerable: true, configurable: true })
    if (live) Object.defineProperty(frame, live, { get: live === 'columnTypes' ? () => typesOf(table) : () => table[live], set: replace, enumerable: true, configurable: true })
    else replace(optional[name as keyof typeof optional])
  }
  const check = argumentChecks(frame)
  table.announceLength()
  rememberTable(frame, table)
  setSnapshots(frame, orderBy => {
    const snapshot = table.sorted(orderBy).snapshot?.()
    return snapshot && frameOf(snapshot, [])
  })
  return frame as DataFrame & Pick<Optional, Name>
}

interface Known { table: Table, fetch: unknown, getRowNumber: unknown, eventTarget: unknown, isWrapper: boolean }

/** By `getCell`, which a copy made by spreading shares with its original. */
const known = /* @__PURE__ */ new WeakMap<object, Known>()
const readersOf = (frame: ReadableFrame): Record<'getCell' | 'getRowNumber' | 'fetch', object | undefined> => frame as Required<ReadableFrame>

function rememberTable(frame: ReadableFrame, table: Table, isWrapper = false): void {
  const { getCell = frame, getRowNumber, fetch } = readersOf(frame)
  known.set(getCell, { table, fetch, getRowNumber, eventTarget: frame.eventTarget, isWrapper })
}

/** Says that a frame gives the very cells of another, so that it keeps the short ways to them. It needs a `getCell` of its own. */
export function rememberWrapper(wrapper: ReadableFrame, original: ReadableFrame): void {
  const table = ownTable(original)?.table
  if (table) rememberTable(wrapper, table, true)
}

/** A copy still has our table's cells as long as it has replaced nothing that reads them, and has not fallen behind. */
export function ownTable(frame: ReadableFrame): Known | undefined {
  const { getCell = frame, getRowNumber, fetch } = readersOf(frame)
  const entry = known.get(getCell)
  if (!entry || entry.fetch !== fetch || entry.getRowNumber !== getRowNumber) return undefined
  const { numRows, columnTypes, complete, header } = entry.table
  const isCurrent = frame.numRows === numRows && frame.columnTypes === columnTypes && frame.complete === complete
  return isCurrent && (frame.header === header || frame.header.every(name => header.includes(name))) ? entry : undefined
}

/** Every wrapper hands `columnTypes` on, so they tell which table lies under it. */
const typeOwners = /* @__PURE__ */ new WeakMap<object, Table>()

/** A table's types, as its frame gives them out. */
function typesOf(table: Table): Table['columnTypes'] {
  const { columnTypes } = table
  if (columnTypes && table.unsettled && !typeOwners.has(columnTypes)) typeOwners.set(columnTypes, table)
  return columnTypes
}

export function ownerOfTypes(columnTypes: object): Table | undefined {
  return typeOwners.get(columnTypes)
}
