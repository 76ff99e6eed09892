import { makeSortable } from '../jobs/sortedRows.js'
import { BlockCache } from '../table/blockCache.js'
import { cacheBudget } from '../table/checkArguments.js'
import { checkFrame, shown } from '../table/checkFrame.js'
import type { CachingFrame, DataFrame, ReadableFrame } from '../table/contract.js'
import { frameOf, VIEWING } from '../table/frameOf.js'
import { identifyRecords } from '../table/recordIds.js'
import type { AnyRow } from '../table/rowTypes.js'
import { tableOf } from '../table/tableOf.js'
import { View } from '../table/view.js'
import type { Collator } from '../values/columnType.js'

export interface SortableOptions {
  /** Orders strings, such as an `Intl.Collator`. Default: by code point, which is many times faster. */
  collator?: Collator
  /** The budget for sorted cells that are copied from a frame that may drop them. Default: 64 MiB. */
  maxCacheBytes?: number
}

export interface SortableDataFrame<Row = AnyRow> extends DataFrame<Row>, CachingFrame {
  eventTarget: EventTarget
  locateRows: NonNullable<DataFrame['locateRows']>
  /** Reads a source that grows to its end. */
  finish(): Promise<void>
  /** Frees the orders and stops following the source, which stays open. */
  close(): void
}

/** Adds sorting by any columns, in both directions, to any frame. A sort reads the whole of its columns, and of a source that grows. */
export function sortableDataFrame<Row = AnyRow>(source: ReadableFrame<Row>, options: SortableOptions = {}): SortableDataFrame<Row> {
  checkFrame(source)
  const { collator } = options
  if (collator && typeof collator.compare !== 'function') throw new TypeError(`A collator needs a compare function, which ${shown(collator)} lacks.`)
  const table = tableOf(source)
  const view = new View(table, { cache: new BlockCache(cacheBudget(options.maxCacheBytes)) })
  view.collator = collator
  return identifyRecords(frameOf(makeSortable(view.follow(table)), VIEWING), source)
}
