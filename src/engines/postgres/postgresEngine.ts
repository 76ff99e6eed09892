import { oneStatement, STANDARD_TOKEN } from '../dialect/oneStatement.js'
import type { Engine } from '../engine.js'
import { openRows } from '../paging/openRows.js'
import { postgresDatabase } from './postgresDatabase.js'
import type { PostgresClient } from './postgresSession.js'

/** PostgreSQL, through a client that stays the caller's to end. The engine should be its only user, since a cancel stops whatever it runs. */
export function postgresEngine(client: PostgresClient): Engine {
  const database = postgresDatabase(client)
  return {
    open: async (query, options) => openRows(database, oneStatement(query, STANDARD_TOKEN, ['describe', 'show', 'summarize']), options),
    close: () => database.close(),
  }
}
