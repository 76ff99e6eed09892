// The insides of `aggregateDataFrame`, in a module that no entry exports, so that the table can load it on demand.
import { throwIfAborted } from '../../async/abort.js'
import { progressReporter, type OnProgress } from '../../async/progress.js'
import { DEFAULT_MEMORY_BYTES } from '../../columns/aggregate/budget.js'
import { checkedRequest, columnsOfRequest, planOf } from '../../jobs/aggregate/request.js'
import { makeSortable } from '../../jobs/sortedRows.js'
import { checkFrame, shown } from '../../table/checkFrame.js'
import type { Aggregate, DataFrame, Group, ReadableFrame } from '../../table/contract.js'
import { frameOf } from '../../table/frameOf.js'
import { tableOf } from '../../table/tableOf.js'
import type { ColumnType } from '../../values/columnType.js'
import { typesByName, typesOfPlan, type PivotColumn } from './groupSheet.js'
import { GroupsTable } from './groupsTable.js'

export interface AggregateOptions {
  /** Without it, all rows are one group. */
  groupBy?: readonly Group[]
  /** Gives a column for each of its values. */
  pivot?: Group
  /** By the names that their columns get. */
  aggregates: Record<string, Aggregate>
  /** Cancels the first pass. It has no effect on a frame that is there. */
  signal?: AbortSignal
  /** Hears of the first pass. */
  onProgress?: OnProgress
  /** Default: 512 MiB. */
  maxMemoryBytes?: number
}

export interface AggregatedDataFrame extends DataFrame {
  columnTypes: Record<string, ColumnType>
  eventTarget: EventTarget
  locateRows: NonNullable<DataFrame['locateRows']>
  /** Only a pivot has it. */
  metadata?: { pivotColumns?: PivotColumn[] }
  /** Stops following the source, which stays open. */
  close(): void
}

export async function aggregatedFrame(frame: ReadableFrame, options: AggregateOptions): Promise<AggregatedDataFrame> {
  checkFrame(frame)
  if (Object(options) !== options) throw new TypeError(`aggregateDataFrame needs options such as { groupBy, aggregates }, not ${shown(options)}.`)
  const { signal, onProgress, maxMemoryBytes = DEFAULT_MEMORY_BYTES } = options
  const request = checkedRequest({ ...options, maxMemoryBytes })
  throwIfAborted(signal)
  const source = tableOf(frame)
  const plan = source.unsettled ? undefined : planOf(source, request)
  const grouper = source.grouper?.(columnsOfRequest(request))
  const mayChange = frame.eventTarget !== undefined && !source.root.isColumnar
  // A pivot's columns are known only from all groups. Any other result of a server's is read as far as it is shown.
  const table = makeSortable(plan && grouper && 'open' in grouper && !request.pivots
    ? grouper.open(request, typesByName(request.names, typesOfPlan(plan)))
    : new GroupsTable(source, request, { onProgress: progressReporter(frame.eventTarget, onProgress), mayChange }))
  table.collator = source.collator
  try {
    await table.grow?.(1, signal)
  } catch (error) {
    table.close()
    throw error
  }
  return frameOf(table, ['complete', 'columnTypes', 'eventTarget', 'locateRows', 'metadata', 'close'])
}

/** False where aggregating would read all the pages of a server, so that the table can ask the reader first. A server cannot group by computed `columns`. */
export function aggregatesAtSource(frame: ReadableFrame, columns: readonly string[] = []): boolean {
  const table = tableOf(frame)
  return !table.readsByRequest || table.grouper?.(columns) !== undefined
}
