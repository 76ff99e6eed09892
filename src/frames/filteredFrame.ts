import { filteredView } from '../jobs/filteredRows.js'
import { makeSortable } from '../jobs/sortedRows.js'
import { cacheBudget } from '../table/checkArguments.js'
import { checkFrame } from '../table/checkFrame.js'
import type { CachingFrame, DataFrame, Filter, GrowingDataFrame, ReadableFrame } from '../table/contract.js'
import { frameOf, VIEWING } from '../table/frameOf.js'
import { identifyRecords } from '../table/recordIds.js'
import type { AnyRow } from '../table/rowTypes.js'
import { tableOf } from '../table/tableOf.js'

export interface FilteredDataFrame<Row = AnyRow> extends GrowingDataFrame<Row>, CachingFrame {
  locateRows: NonNullable<DataFrame['locateRows']>
}

/** `filterDataFrame`, in a module that no entry exports, so that the table can load it on demand. */
export function filteredFrame<Row = AnyRow>(source: ReadableFrame<Row>, filter: Filter, maxCacheBytes?: number): FilteredDataFrame<Row> {
  checkFrame(source)
  const view = filteredView(tableOf(source), filter, cacheBudget(maxCacheBytes))
  // A source that filters for itself may sort less well than the frame that was given.
  const lacksOrders = view.sortBy ? view.singleSort && source.multiSort : Boolean(source.sortable) || source.multiSort
  return identifyRecords(frameOf(lacksOrders ? makeSortable(view) : view, VIEWING), source)
}
