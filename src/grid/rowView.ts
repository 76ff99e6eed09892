import type { ReadableFrame } from '../dataframe/contract.js'
import { toError } from '../dataframe/errors.js'
import { previewValue } from '../values/formatValue.js'
import type { Column } from './columnLayout.js'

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
  columns: Column[]
  /** One for each of `columns`. */
  cells: CellView[]
  /** Whether everything is loaded, so that only an `update` can change it. */
  isLoaded: boolean
}

export interface RowReader {
  frame: ReadableFrame
  /** Why a read of this place failed, if one did. With no column, the place is the row number. */
  failureAt(row: number, column?: string): Error | undefined
  report(error: Error): void
}

const LOADING: CellView = { state: 'loading', text: '' }

function readCell(reader: RowReader, row: number, { name, type }: Column, previous: CellView | undefined): CellView {
  let error: Error | undefined
  try {
    const cell = reader.frame.getCell({ row, column: name })
    if (cell) return { state: 'loaded', value: cell.value, text: previewValue(cell.value, type, CELL_BUDGET) }
    error = reader.failureAt(row, name)
  } catch (thrown) {
    error = toError(thrown)
    reader.report(error)
  }
  if (!error) return LOADING
  return previous?.error?.message === error.message ? previous : { state: 'failed', text: '', error }
}

function readRowNumber(reader: RowReader, row: number): number | undefined {
  try {
    return reader.frame.getRowNumber({ row })?.value
  } catch (thrown) {
    reader.report(toError(thrown))
    return undefined
  }
}

/** Reads what `previous`, a view of the same row, lacks. A value that is drawn stays drawn if the frame evicts it. */
export function readRow(reader: RowReader, key: number, row: number, columns: Column[], previous: RowView | undefined): RowView {
  if (previous?.isLoaded && previous.columns === columns) return previous
  const moved = previous && columns.length > 0 ? columns[0].index - (previous.columns.at(0)?.index ?? 0) : 0
  const cells = columns.map((column, position) => {
    const old: CellView | undefined = previous?.cells[position + moved]
    return old?.state === 'loaded' ? old : readCell(reader, row, column, old)
  })
  const rowNumber = previous?.rowNumber ?? readRowNumber(reader, row)
  if (previous?.columns === columns && previous.rowNumber === rowNumber && cells.every((cell, position) => cell === previous.cells[position])) {
    return previous
  }
  return { key, row, rowNumber, columns, cells, isLoaded: rowNumber !== undefined && cells.every(({ state }) => state === 'loaded') }
}
