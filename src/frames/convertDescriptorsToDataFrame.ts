import { abortable } from '../async/abort.js'
import { argumentChecks } from '../table/checkArguments.js'
import { shown } from '../table/checkFrame.js'
import type { DataFrame, OrderBy } from '../table/contract.js'
import { adaptDescriptors, type DescriptorsFrame } from '../table/descriptorsFrame.js'
import { orderKeys } from '../table/orderKeys.js'

export type { DescriptorsFrame }

/** Adapts a frame that has `columnDescriptors`. It keeps nothing: `numRows`, cells and events are the frame's own. */
export function convertDescriptorsToDataFrame(frame: DescriptorsFrame): DataFrame {
  const descriptors: unknown = (Object(frame) as Partial<DescriptorsFrame>).columnDescriptors
  if (!Array.isArray(descriptors)) throw new TypeError(`A frame's columnDescriptors has to be an array, not ${shown(descriptors)}.`)
  const converted = adaptDescriptors(frame)
  const unchecked = { ...converted }
  const check = argumentChecks(converted)
  const sortableColumns = new Set(frame.columnDescriptors.filter(({ sortable }) => sortable).map(({ name }) => name))

  function checkSortable(orderBy: OrderBy | undefined): void {
    for (const { column } of orderKeys(orderBy)) if (!sortableColumns.has(column)) throw new Error(`The column ${shown(column)} is not sortable.`)
  }

  return Object.assign(converted, {
    getRowNumber(at) {
      check.row(at)
      checkSortable(at.orderBy)
      return unchecked.getRowNumber(at)
    },
    getCell(at) {
      check.row(at)
      check.column(at.column)
      checkSortable(at.orderBy)
      return unchecked.getCell(at)
    },
    async fetch(want) {
      check.fetch(want)
      checkSortable(want.orderBy)
      // Such a frame is free to ignore the signal.
      await abortable(unchecked.fetch(want), want.signal)
    },
  } satisfies Partial<DataFrame>)
}
