import { checkFrame } from './checkFrame.js'
import type { DataFrame, OrderBy, ResolvedValue } from './contract.js'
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

/** The frame under our contract's names. It checks no call, so it is for callers that make only right ones. */
export function adaptDescriptors(frame: DescriptorsFrame): DataFrame {
  const header = frame.columnDescriptors.map(descriptor => (Object(descriptor) as { name: string }).name)
  checkFrame(Object.create(frame, { header: { value: header }, numRows: { value: frame.numRows } }) as DataFrame)
  const sortable = frame.columnDescriptors.some(column => column.sortable)
  const keysOf = (orderBy: OrderBy | undefined): SortKey[] | undefined => orderBy ? orderKeys(orderBy) : undefined
  return {
    header,
    get numRows() { return frame.numRows },
    get metadata() { return frame.metadata },
    eventTarget: frame.eventTarget as EventTarget | undefined,
    sortable,
    multiSort: sortable && !frame.exclusiveSort,
    getRowNumber: ({ row, orderBy }) => frame.getRowNumber({ row, orderBy: keysOf(orderBy) }),
    getCell: ({ row, column, orderBy }) => frame.getCell({ row, column, orderBy: keysOf(orderBy) }),
    async fetch(want) {
      // To such a frame, no columns means none.
      if (want.rowStart < want.rowEnd) await frame.fetch?.({ ...want, columns: want.columns ?? header, orderBy: keysOf(want.orderBy) })
    },
  }
}
