import { toError } from '../../async/errors.js'
import type { Key, OrderBy, ReadableFrame, ResolvedValue } from '../../table/contract.js'
import { previewValue } from '../../values/formatValue.js'
import { recordKey } from '../../values/recordKey.js'
import type { Column } from '../columns/columnStrip.js'
import { sameItems } from '../compare.js'
import type { Slot } from './rowWindow.js'

/** Characters drawn in a cell: more than the widest column shows, and few enough to lay out at once. */
const CELL_BUDGET = 500

export interface CellView {
  state: 'loaded' | 'loading' | 'failed'
  value?: unknown
  /** The values of its column's `from`. */
  record?: Record<string, unknown>
  text: string
  error?: Error
  /** Changes when a custom cell has to be drawn again though its value is the same. */
  revision?: number
  /** Of its element, from a plugin. */
  attributes?: Record<string, string | boolean | undefined>
}

/** All that a row draws. It keeps its identity until something in it changes, so React can pass over it. */
export interface RowView {
  /** Of the DOM node that draws it. */
  key: number
  row: number
  /** Of its record among all, where that is not `row`. */
  position?: number
  rowNumber: number | undefined
  /** Of its record: its key, or else a row number that stays with it through an `update`. */
  id: Key | undefined
  columns: Column[]
  /** One for each of `columns`. */
  cells: CellView[]
  /** Whether everything is loaded, so that only an `update` can change it. */
  isLoaded: boolean
  /** Whether it is from before an `update`. It is then only for drawing, until the frame has the new row. */
  isOutdated: boolean
  /** From a plugin: attributes of its element, or the component that draws a row which is no record. */
  rowAttributes?: object
  drawnBy?: unknown
}

export interface RowReader {
  frame: ReadableFrame
  ids: ReadableFrame
  orderBy: OrderBy | undefined
  /** Why a read of this place failed, if one did. With no column, the place is the row number. */
  failureAt: (row: number, column?: string) => Error | undefined
  report: (error: Error) => void
}

const NO_FIELDS = {}
const LOADING: CellView = { state: 'loading', text: '' }

function readValue({ frame, orderBy, failureAt }: RowReader, row: number, column: string): ResolvedValue | undefined {
  const cell: unknown = frame.getCell({ row, column, orderBy })
  if (cell && typeof cell !== 'object') throw new TypeError(`A frame's getCell has to give { value } or undefined, not a bare ${typeof cell}.`)
  const failure = cell ? undefined : failureAt(row, column)
  if (failure) throw failure
  return cell as ResolvedValue | undefined
}

/** `old` is the same cell as it was read before. */
function readCell(reader: RowReader, row: number, column: Column, old: CellView | undefined): CellView {
  const { name, index, type, format, localText, from, isPending } = column
  try {
    if (isPending || row >= reader.frame.numRows) return LOADING
    const cell = old?.state === 'loaded' ? old : index < 0 ? { value: undefined } : readValue(reader, row, name)
    const others = from?.map(other => readValue(reader, row, other))
    if (!cell || others?.includes(undefined)) return LOADING
    const value: unknown = cell.value
    const text = previewValue(format ? format(value as never) : localText?.(value, type) ?? value, format ? undefined : type, CELL_BUDGET)
    return { state: 'loaded', value, text, record: from?.length ? Object.fromEntries(from.map((other, at) => [other, others?.[at]?.value])) : from && NO_FIELDS }
  } catch (thrown) {
    const error = toError(thrown)
    reader.report(error)
    return old?.error?.message === error.message ? old : { state: 'failed', text: '', error }
  }
}

/** With a column, reads that as a key. */
function readId({ orderBy, report }: RowReader, frame: ReadableFrame, row: number, column?: string): Key | undefined {
  try {
    if (row >= frame.numRows) return undefined
    if (column === undefined) return frame.getRowNumber({ row, orderBy })?.value
    const cell = frame.getCell({ row, column, orderBy })
    return cell && recordKey(cell.value)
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
    const [old, was] = [previous?.cells[slot], previous?.columns[slot]]
    const isSame = was?.format === column.format && was?.localText === column.localText && was?.from === column.from
    return old?.state === 'loaded' && isSame ? old : readCell(reader, row, column, old)
  })
  const { frame, ids } = reader
  const { keyColumn } = frame
  const id = previous?.id ?? readId(reader, keyColumn === undefined ? ids : frame, row, keyColumn)
  // Until its key has come, a row cannot be told from another record with its number.
  const needsNumber = keyColumn === undefined ? ids !== frame : id !== undefined
  const rowNumber = (needsNumber ? previous?.rowNumber ?? readId(reader, frame, row) : id) as number | undefined
  if (isSameShape && previous.rowNumber === rowNumber && sameItems(cells, previous.cells)) return previous
  return { key, row, rowNumber, id, columns, cells, isLoaded: rowNumber !== undefined && cells.every(({ state }) => state === 'loaded'), isOutdated: false }
}
