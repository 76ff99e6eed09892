import { argumentChecks } from './checkArguments.js'
import { checkFrame, shown } from './checkFrame.js'
import type { DataFrame, OrderBy, ResolvedValue } from './contract.js'
import { abortable } from './errors.js'
import { orderKeys, type SortKey } from './orderKeys.js'

/** A frame written for npm's hightable 0.19 to 0.26. */
export interface DescriptorsFrame {
  columnDescriptors: readonly { name: string, sortable?: boolean, metadata?: object }[]
  numRows: number
  metadata?: DataFrame['metadata']
  /** Sorts by one column at a time. */
  exclusiveSort?: boolean
  getRowNumber(at: { row: number, orderBy?: SortKey[] }): ResolvedValue<number> | undefined
  getCell(at: { row: number, column: string, orderBy?: SortKey[] }): ResolvedValue | undefined
  fetch?(want: { rowStart: number, rowEnd: number, columns?: string[], orderBy?: SortKey[], signal?: AbortSignal }): Promise<void>
  /** An `EventTarget`. That package types its own in a way that does not fit the DOM's. */
  eventTarget?: Record<'addEventListener' | 'removeEventListener', (type: never, listener: never) => void>
}

export function isDescriptorsFrame(frame: object): frame is DescriptorsFrame {
  const { header, columnDescriptors } = Object(frame) as { header?: unknown, columnDescriptors?: unknown }
  return header === undefined && Array.isArray(columnDescriptors)
}

/** Adapts a frame that has `columnDescriptors`. It keeps nothing: `numRows`, cells and events are the frame's own. */
export function convertDescriptorsToDataFrame(frame: DescriptorsFrame): DataFrame {
  const descriptors: unknown = (Object(frame) as Partial<DescriptorsFrame>).columnDescriptors
  if (!Array.isArray(descriptors)) throw new TypeError(`A frame's columnDescriptors has to be an array, not ${shown(descriptors)}.`)
  const header = descriptors.map(descriptor => (Object(descriptor) as { name: string }).name)
  checkFrame(Object.create(frame, { header: { value: header }, numRows: { value: frame.numRows } }) as DataFrame)
  const sortableColumns = new Set(frame.columnDescriptors.filter(({ sortable }) => sortable).map(({ name }) => name))

  function keysOf(orderBy: OrderBy | undefined): SortKey[] | undefined {
    if (!orderBy) return undefined
    const keys = orderKeys(orderBy)
    for (const { column } of keys) if (!sortableColumns.has(column)) throw new Error(`The column ${shown(column)} is not sortable.`)
    return keys
  }

  const converted: DataFrame = {
    header,
    get numRows() { return frame.numRows },
    get metadata() { return frame.metadata },
    eventTarget: frame.eventTarget as EventTarget | undefined,
    sortable: sortableColumns.size > 0,
    multiSort: sortableColumns.size > 0 && !frame.exclusiveSort,
    getRowNumber(at) {
      check.row(at)
      return frame.getRowNumber({ row: at.row, orderBy: keysOf(at.orderBy) })
    },
    getCell(at) {
      check.row(at)
      check.column(at.column)
      return frame.getCell({ row: at.row, column: at.column, orderBy: keysOf(at.orderBy) })
    },
    async fetch(want) {
      check.fetch(want)
      const orderBy = keysOf(want.orderBy)
      if (want.rowStart === want.rowEnd) return
      // To such a frame, no columns means none. It is also free to ignore the signal.
      await abortable(Promise.resolve(frame.fetch?.({ ...want, columns: want.columns ?? header, orderBy })), want.signal)
    },
  }
  const check = argumentChecks(converted)
  return converted
}
