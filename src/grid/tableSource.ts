import { toError } from '../async/errors.js'
import { checkFrame, checkOrderBy } from '../table/checkFrame.js'
import type { Filter, Key, OrderBy, ReadableFrame } from '../table/contract.js'
import { adaptDescriptors, isDescriptorsFrame, type DescriptorsFrame } from '../table/descriptorsFrame.js'
import { orderFromKeys, orderKeys } from '../table/orderKeys.js'
import { recordIds } from '../table/selectionMarks.js'
import type { readRow } from './rows/rowView.js'

export type TableData = ReadableFrame | DescriptorsFrame
/** The array is the form that goes with a frame that has `columnDescriptors`. */
export type GivenOrder = OrderBy | readonly Omit<OrderBy, 'thenBy'>[]

/** What a frame adds whose rows are not all records. A *position* counts the records alone, those that no row shows too. */
export interface Outline {
  /** The records by their positions. */
  records: ReadableFrame
  /** Those whose values decide where a record lies. */
  columns: string[]
  /** Pixels at the top of the viewport that headings may cover. */
  inset: number
  readRow: typeof readRow
  isRecord(row: number): boolean
  /** The position of a row's record, or of the first after it. */
  recordAt(row: number): number
  /** Makes the record at a position show, and calls `then` with its row. */
  show(position: number, then: (row: number) => void): void
}

/** What the table makes of its `data` prop. A plugin may lay a view over its frame. */
export interface TableSource {
  data: TableData
  /** Has no rows and no columns if `data` breaks the contract, and `problem` then says how. */
  frame: ReadableFrame
  problem?: Error
  canSort(column: string): boolean
  hasTieBreakers: boolean
  /** The filter that the table has laid over `data`. It keeps its identity while it means the same. */
  filter?: Filter
  /** Columns to fetch with every row, though they need not be drawn. */
  alsoReads?: string[]
  outline?: Outline
  footerRows?: number
  /** In place of the frame's own `recordIds`, with the one that a drawn row's id stands for. One that `isKept` can be located later. */
  ids?: ReadableFrame
  idOf?: (id: Key, isKept?: boolean) => number
}

export function idsOf({ frame, ids = recordIds(frame) }: TableSource): ReadableFrame {
  return ids
}

/** Whether a frame has the records of another, as after a refetch. */
export function continues(frame: ReadableFrame, data: TableData): boolean {
  const { keyColumn, header } = Object(data) as Partial<ReadableFrame>
  return keyColumn !== undefined && keyColumn === frame.keyColumn && String(header) === String(frame.header)
}

export const NO_FRAME: ReadableFrame = { header: [], numRows: 0, getCell: () => undefined, getRowNumber: () => undefined }

function descriptorsSource(data: DescriptorsFrame): TableSource {
  const frame = adaptDescriptors(data)
  // One that sorts by a single column still takes both directions, which the contract has no flag for.
  frame.multiSort = frame.sortable
  const sortable = new Set(data.columnDescriptors.filter(column => column.sortable).map(({ name }) => name))
  return { data, frame, canSort: column => sortable.has(column), hasTieBreakers: !data.exclusiveSort }
}

export function tableSource(data: TableData): TableSource {
  try {
    if (isDescriptorsFrame(data)) return descriptorsSource(data)
    checkFrame(data)
    return { data, frame: data, canSort: () => Boolean(data.sortable) || Boolean(data.multiSort), hasTieBreakers: Boolean(data.multiSort) }
  } catch (thrown) {
    return { data, frame: NO_FRAME, problem: toError(thrown), canSort: () => false, hasTieBreakers: false }
  }
}

/** An order that the frame takes, or else none and the reason. */
export function usableOrder(source: TableSource, given: GivenOrder | null | undefined): { orderBy?: OrderBy, problem?: Error } {
  // A frame with no columns often stands in until the real one has opened.
  if (!given || source.frame.header.length === 0) return {}
  try {
    const orderBy = Array.isArray(given) ? orderFromKeys(given as OrderBy[]) : given as OrderBy
    checkOrderBy(source.frame, orderBy)
    if (orderBy?.thenBy && !source.hasTieBreakers) throw new Error('This frame sorts by one column at a time.')
    const refused = orderKeys(orderBy).find(({ column }) => !source.canSort(column))
    if (refused) throw new Error(`The column ${JSON.stringify(refused.column)} is not sortable.`)
    return { orderBy }
  } catch (thrown) {
    return { problem: toError(thrown) }
  }
}
