import { toError } from '../../async/errors.js'
import type { OrderBy, ReadableFrame } from '../../table/contract.js'
import { previewValue } from '../../values/formatValue.js'
import type { Column } from '../columns/columnStrip.js'
import { sameItems } from '../compare.js'
import type { Slot } from './rowWindow.js'

/** Characters drawn in a cell: more than the widest column shows, and few enough to lay out at once. */
const CELL_BUDGET = 500

export interface CellView {
  state: 'loaded' | 'loading' | 'failed'
  value?: unknown
  text: string
  error?: Error
}

/** All that a row draws. It keeps its identity until something in it changes, so React can pass over it. */
export interface RowView {
  /** Of the DOM node that draws it. */
  key: number
  row: number
  rowNumber: number | undefined
  /** Of its record. It is the row number, but in a view that numbers its rows anew at each change. */
  id: number | undefined
  columns: Column[]
  /** One for each of `columns`. */
  cells: CellView[]
  /** Whether everything is loaded, so that only an `update` can change it. */
  isLoaded: boolean
  /** Whether it is from before an `update`. It is then only for drawing, until the frame has the new row. */
  isOutdated: boolean
}

export interface RowReader {
  frame: ReadableFrame
  ids: ReadableFrame
  orderBy: OrderBy | undefined
  /** Why a read of this place failed, if one did. With no column, the place is the row number. */
  failureAt(row: number, column?: string): Error | undefined
  report: (error: Error) => void
}

const LOADING: CellView = { state: 'loading', text: '' }

function loadedCell(value: unknown, { type, format }: Column): CellView {
  return { state: 'loaded', value, text: previewValue(format ? format(value as never) : value, format ? undefined : type, CELL_BUDGET) }
}

function readCell(reader: RowReader, row: number, column: Column, previous: CellView | undefined): CellView {
  let error: Error | undefined
  try {
    const cell = previous?.state === 'loaded' ? previous : reader.frame.getCell({ row, column: column.name, orderBy: reader.orderBy })
    if (typeof cell === 'object' && cell as unknown) return loadedCell(cell.value, column)
    if (cell as unknown) throw new TypeError(`A frame's getCell has to give { value } or undefined, not a bare ${typeof cell}.`)
    error = reader.failureAt(row, column.name)
  } catch (thrown) {
    error = toError(thrown)
    reader.report(error)
  }
  if (!error) return LOADING
  return previous?.error?.message === error.message ? previous : { state: 'failed', text: '', error }
}

function readRowNumber({ orderBy, report }: RowReader, frame: ReadableFrame, row: number): number | undefined {
  try {
    return frame.getRowNumber({ row, orderBy })?.value
  } catch (thrown) {
    report(toError(thrown))
    return undefined
  }
}

function slotOf({ columns }: RowView, column: Column): number {
  return columns.findIndex(({ name }) => name === column.name)
}

/** What is loaded of a row from before an `update`, in the node and the columns of the row that will replace it. */
export function outdatedRow(old: RowView, { key, columns }: RowView): RowView {
  if (old.isOutdated && old.key === key && old.columns === columns) return old
  const cells = columns.map(column => {
    const slot = slotOf(old, column)
    return slot >= 0 && old.cells[slot].state === 'loaded' ? old.cells[slot] : LOADING
  })
  return { ...old, key, columns, cells, isLoaded: false, isOutdated: true }
}

/** Reads what `previous`, a view of the same row, lacks. A value that is drawn stays drawn if the frame evicts it. */
export function readRow(reader: RowReader, { key, row }: Slot, columns: Column[], previous: RowView | undefined): RowView {
  const isSameShape = previous?.columns === columns && previous.key === key
  if (isSameShape && previous.isLoaded) return previous
  const cells = columns.map(column => {
    const slot = previous ? slotOf(previous, column) : -1
    const old = slot < 0 ? undefined : previous?.cells[slot]
    return old?.state === 'loaded' && previous?.columns[slot].format === column.format ? old : readCell(reader, row, column, old)
  })
  const rowNumber = previous?.rowNumber ?? readRowNumber(reader, reader.frame, row)
  const id = reader.ids === reader.frame ? rowNumber : previous?.id ?? readRowNumber(reader, reader.ids, row)
  if (isSameShape && previous.rowNumber === rowNumber && sameItems(cells, previous.cells)) return previous
  return { key, row, rowNumber, id, columns, cells, isLoaded: rowNumber !== undefined && cells.every(({ state }) => state === 'loaded'), isOutdated: false }
}
