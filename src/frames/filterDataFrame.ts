import { filteredView } from '../jobs/filteredRows.js'
import { makeSortable } from '../jobs/sortedRows.js'
import { cacheBudget } from '../table/checkArguments.js'
import { checkFrame } from '../table/checkFrame.js'
import type { CachingFrame, DataFrame, Filter, GrowingDataFrame, ReadableFrame } from '../table/contract.js'
import { frameOf, VIEWING } from '../table/frameOf.js'
import { identifyRecords } from '../table/recordIds.js'
import { tableOf } from '../table/tableOf.js'

export interface FilteredDataFrame extends GrowingDataFrame, CachingFrame {
  locateRows: NonNullable<DataFrame['locateRows']>
}

/**
 * The rows of a frame that pass a filter. The view grows as the source is scanned, which happens only as far as rows are
 * asked for. Row numbers stay those of the source. It is sortable if the source is.
 */
export function filterDataFrame(source: ReadableFrame, filter: Filter, options: { maxCacheBytes?: number } = {}): FilteredDataFrame {
  checkFrame(source)
  const view = filteredView(tableOf(source), filter, cacheBudget(options.maxCacheBytes))
  return identifyRecords(frameOf(!view.sortBy && (source.sortable || source.multiSort) ? makeSortable(view) : view, VIEWING), source)
}
