import type { Statement } from 'squirreling'
import { throwIfAborted } from '../async/abort.js'
import { readToEnd } from '../table/scanTable.js'
import type { Table } from '../table/table.js'
import { tableOf } from '../table/tableOf.js'
import { uniqueNames } from '../values/uniqueNames.js'
import { bindStatement } from './bind/bindStatement.js'
import type { Query, Result } from './bind/scope.js'
import { isFrame } from './openTables.js'
import { divide } from './plan/pushDown.js'
import { queryViewFrame, type SqlDataFrame } from './run/queryView.js'

export type Shared = Pick<Query, 'text' | 'tables' | 'functions' | 'run'>

function bindQuery(statement: Statement, shared: Shared): Result & { query: Query } {
  const query: Query = { ...shared, now: Date.now(), ids: 0, subqueries: [], readsAll: false, bindStatement }
  const { relation, columns } = bindStatement(statement, { query, ctes: new Map() })
  const names = uniqueNames(columns.map(({ name }) => name))
  return { query, relation, columns: columns.map((column, index) => ({ ...column, name: names[index] })) }
}

/** The frame of a query that only picks, filters and orders the rows of one frame. */
export function viewFrame({ relation: { scan }, columns }: Result): SqlDataFrame | undefined {
  if (!scan || !isFrame(scan.table)) return undefined
  const { choice, rest } = divide(scan)
  return rest ? undefined : queryViewFrame(scan.table, new Map(columns.map(({ name, id }) => [name, scan.columns.get(id)?.name ?? name])), choice)
}

/** The text files, also under views, that are not yet read to their end, and whose types may therefore widen. */
export function unsettledTables({ tables }: Shared): Table[] {
  return [...tables.values()].filter(isFrame).flatMap(table => tableOf(table).unsettled ?? [])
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
