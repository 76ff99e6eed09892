import type { Filter, ReadableFrame } from '../table/contract.js'
import type { AnyRow } from '../table/rowTypes.js'
import { filteredFrame, type FilteredDataFrame } from './filteredFrame.js'

export type { FilteredDataFrame }

/**
 * The rows of a frame that pass a filter. The view grows as the source is scanned, which happens only as far as rows are
 * asked for. Row numbers stay those of the source. It is sortable if the source is.
 */
export function filterDataFrame<Row = AnyRow>(source: ReadableFrame<Row>, filter: Filter, options: { maxCacheBytes?: number } = {}): FilteredDataFrame<Row> {
  return filteredFrame(source, filter, options.maxCacheBytes)
}
