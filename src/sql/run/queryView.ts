import { filteredView } from '../../jobs/filteredRows.js'
import { makeSortable, sortedView } from '../../jobs/sortedRows.js'
import { BlockCache } from '../../table/blockCache.js'
import { cacheBudget } from '../../table/checkArguments.js'
import type { DataFrame, Filter, GrowingDataFrame, OrderBy, ReadableFrame } from '../../table/contract.js'
import { frameOf, VIEWING } from '../../table/frameOf.js'
import { identifyRecords } from '../../table/recordIds.js'
import { readToEnd } from '../../table/scanTable.js'
import type { Table } from '../../table/table.js'
import { tableOf } from '../../table/tableOf.js'
import { View } from '../../table/view.js'

/** Which rows of a table, in what order. The slice comes last. */
export interface RowChoice { filter?: Filter, orderBy?: OrderBy, offset: number, limit: number }

export interface SqlDataFrame extends GrowingDataFrame {
  locateRows: NonNullable<DataFrame['locateRows']>
}

/** Some rows and columns of a table. `columns` maps each of its names to one of the table's. Closing it leaves the table open. */
export function queryView(table: Table, columns: Map<string, string>, { filter, orderBy, offset, limit }: RowChoice): View {
  const matches = filter && filteredView(table, filter, cacheBudget())
  const sorted = orderBy && sortedView(matches ?? table, orderBy, new BlockCache(cacheBudget())).follow(matches ?? table)
  const source = sorted ?? matches ?? table
  const view = new View(source, { columns, offset, limit, cache: new BlockCache(cacheBudget()) }).follow(source)
  view.lifetime.onClose(() => {
    sorted?.close()
    matches?.close()
  })
  return view
}

/** The frame of a query that only picks, filters and orders the rows of one frame. */
export function queryViewFrame(source: ReadableFrame, columns: Map<string, string>, choice: RowChoice): SqlDataFrame {
  const view = queryView(tableOf(source), columns, choice)
  const frame = identifyRecords(frameOf(makeSortable(view), VIEWING), source, { table: view.table, offset: choice.offset })
  if (!choice.orderBy) return frame
  // The length is known before the order is, and the query has not finished until both are.
  return Object.assign(frame, { finish: () => readToEnd(view, undefined).then(() => view.table.load({ rowStart: 0, rowEnd: 0, columns: [] }, undefined)) })
}
