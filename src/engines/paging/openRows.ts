import { uniqueNames } from '../../values/uniqueNames.js'
import type { Database } from '../dialect/database.js'
import { blameQuery } from '../dialect/statementError.js'
import type { Engine, EngineRows } from '../engine.js'
import { copiedRows } from './copiedRows.js'
import { keyedRows } from './keyedRows.js'

/** `Engine.open` for a database. `query` is what `oneStatement` gave. */
export async function openRows(database: Database, query: string, { key, signal }: Parameters<Engine['open']>[1]): Promise<EngineRows> {
  function blame(error: unknown): never {
    throw blameQuery(error, query)
  }
  const blaming: Database = {
    ...database,
    run: (...statement) => database.run(...statement).catch(blame),
    createTable: (...table) => database.createTable(...table).catch(blame),
  }
  const { from, columns } = await database.describe(query, signal).catch(blame)
  if (columns.length === 0) throw new Error('The query gives no columns.')
  const names = uniqueNames(columns.map(({ name }) => name))
  const relation = { from, columns: columns.map((column, index) => ({ ...column, name: names[index] })) }
  return key ? keyedRows(blaming, relation, key) : copiedRows(blaming, relation)
}
