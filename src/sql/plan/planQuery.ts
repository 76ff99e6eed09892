import type { Statement } from 'squirreling'
import type { ReadableFrame } from '../../dataframe/contract.js'
import { throwIfAborted } from '../../dataframe/errors.js'
import { readToEnd } from '../../dataframe/growth.js'
import { sortableDataFrame, type SortableDataFrame } from '../../dataframe/sortableDataFrame.js'
import { unsettledFile } from '../../dataframe/widening.js'
import { uniqueNames } from '../../values/uniqueNames.js'
import { bindStatement } from '../bind/bindStatement.js'
import type { Query, Result } from '../bind/scope.js'
import { isFrame } from '../openTables.js'
import { tableView } from '../run/tableView.js'
import { identifyRecords } from '../run/viewRecordIds.js'
import { divide } from './pushDown.js'

export type Shared = Pick<Query, 'text' | 'tables' | 'functions' | 'run'>

function bindQuery(statement: Statement, shared: Shared): Result & { query: Query } {
  const query: Query = { ...shared, now: Date.now(), ids: 0, subqueries: [], readsAll: false, bindStatement }
  const { relation, columns } = bindStatement(statement, { query, ctes: new Map() })
  const names = uniqueNames(columns.map(({ name }) => name))
  return { query, relation, columns: columns.map((column, index) => ({ ...column, name: names[index] })) }
}

/** The frame of a query that only picks, filters and orders the rows of one frame. */
export function viewFrame({ relation: { scan }, columns }: Result): SortableDataFrame | undefined {
  if (!scan || !isFrame(scan.table)) return undefined
  const { choice, rest } = divide(scan)
  if (rest) return undefined
  const view = tableView(scan.table, new Map(columns.map(({ name, id }) => [name, scan.columns.get(id)?.name ?? name])), choice)
  const frame = sortableDataFrame(view)
  identifyRecords(frame, view.origin)
  const plain = { ...frame }
  frame.finish = () => view.finish()
  frame.close = () => {
    plain.close()
    view.close()
  }
  return frame
}

/** The text files, also under views, that are not yet read to their end, and whose types may therefore widen. */
export function unsettledTables({ tables }: Shared): ReadableFrame[] {
  return [...tables.values()].filter(isFrame).flatMap(table => unsettledFile(table) ?? [])
}

/** Binds a query and runs the subqueries that depend on no row. The names of the result's columns are unique. */
export async function planQuery(statement: Statement, shared: Shared): Promise<Result> {
  let result = bindQuery(statement, shared)
  // Where the query has to read all before its first row anyway, the types are settled first.
  const unsettled = unsettledTables(shared)
  if (result.query.readsAll && unsettled.length > 0) {
    for (const table of unsettled) await readToEnd(table, shared.run.signal)
    result = bindQuery(statement, shared)
  }
  for (const runSubquery of result.query.subqueries) await runSubquery()
  throwIfAborted(shared.run.signal)
  return result
}
