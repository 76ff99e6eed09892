import type { ReadableFrame } from '../table/contract.js'
import { aggregatedFrame, type AggregatedDataFrame, type AggregateOptions } from './aggregate/aggregatedFrame.js'

/**
 * Groups all rows of a frame, loaded or not, and sums each group up. The result has the group columns and then the aggregates,
 * in the order of the groups. It is sortable, and follows the frame's changes until it is closed.
 */
export function aggregateDataFrame(frame: ReadableFrame, options: AggregateOptions): Promise<AggregatedDataFrame> {
  return aggregatedFrame(frame, options)
}
