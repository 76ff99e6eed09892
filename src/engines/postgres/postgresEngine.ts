import { isAbortError, toError } from '../../async/errors.js'
import { numberedByWindow, placeName, type Database } from '../dialect/database.js'
import { oneStatement, STANDARD_TOKEN } from '../dialect/oneStatement.js'
import { StatementError, subquery } from '../dialect/statementError.js'
import { StatementQueue } from '../dialect/statementQueue.js'
import type { Engine } from '../engine.js'
import { openRows } from '../paging/openRows.js'
import { postgresColumn, type PostgresType } from './postgresColumn.js'
import { textEncoding, type TextEncoding } from './postgresEncoding.js'
import { postgresGrouping } from './postgresGrouping.js'
import { postgresSession, type PostgresClient, type PostgresResult } from './postgresSession.js'

const TABLE_LOST = 'The temporary table of this result is gone, as when the connection is lost or a pooler changes it. Open the frame again, or give it a key.'

function postgresError(thrown: unknown, sql: string, tables: Set<string>, encoding: TextEncoding | undefined): unknown {
  if (isAbortError(thrown)) return thrown
  const { position, hint, code } = Object(thrown) as { position?: string, hint?: string, code?: string }
  const { message } = toError(thrown)
  if (code === '42P01' && [...tables].some(name => message.includes(name))) return new StatementError(TABLE_LOST, sql, undefined, thrown)
  const advice = code === '25006' && sql.startsWith('CREATE') ? 'Give engineDataFrame a key, and it needs no temporary table.' : hint
  const offset = position ? encoding?.offset(sql, Number(position) - 1) : undefined
  return new StatementError(message + (advice ? `\n${advice}` : ''), sql, offset, thrown)
}

/** Rows of a type's number, the name of it or of its element, and whether it is an array. */
function typesQuery(ids: number[]): string {
  return `SELECT CAST(own.oid AS text), CASE WHEN base.typnamespace = CAST('pg_catalog' AS regnamespace) THEN CAST(base.typname AS text) ELSE '' END,
    CAST(base.oid <> own.oid AS text) FROM pg_catalog.pg_type AS own
    JOIN pg_catalog.pg_type AS base ON base.typarray = own.oid OR base.oid = own.oid WHERE own.oid IN (${ids.join()}) ORDER BY 3`
}

/**
 * One connection, whose statements take turns. `close` cancels the one that runs, and drops the temporary tables.
 * With `trimsPadding`, a `char(n)` is read as `text`, which drops the spaces that PostgreSQL ignores in a comparison.
 */
export function postgresDatabase(client: PostgresClient, { trimsPadding = false }: { trimsPadding?: boolean } = {}): Database & { close(): Promise<void> } {
  const session = postgresSession(client)
  const queue = new StatementQueue()
  const tables = new Set<string>()
  let known: TextEncoding | undefined
  let closing: Promise<void> | undefined

  const ask = (sql: string, signal: AbortSignal | undefined): Promise<PostgresResult> => (
    queue.run(signal, signal => session.run(sql, signal).catch((error: unknown) => { throw postgresError(error, sql, tables, known) }))
  )
  const run: Database['run'] = async (sql, signal) => (await ask(sql, signal)).rows as unknown[][]
  const dropping = (name: string): string => `DROP TABLE IF EXISTS pg_temp.${name}`

  const database: Database = {
    async describe(query, signal) {
      const encoding = known ??= textEncoding(String((await run('SELECT current_setting(\'server_encoding\')', signal))[0][0]))
      const { fields } = await ask(`SELECT * FROM ${subquery(query)} AS result LIMIT 0`, signal)
      const rows = fields.length === 0 ? [] : await run(typesQuery(fields.map(({ dataTypeID }) => dataTypeID)), signal) as string[][]
      // An array has a row for itself, and a later one for its element.
      const types = new Map(rows.map(([id, name, isArray]) => [Number(id), { name, isArray: isArray === 'true' }]))
      const columns = fields.map(({ name, dataTypeID, dataTypeModifier: modifier = -1 }, index) => {
        const type: PostgresType = { name: '', isArray: false, modifier, ...types.get(dataTypeID) }
        return postgresColumn(name, placeName(index), trimsPadding && type.name === 'bpchar' ? { ...type, name: 'text' } : type, encoding)
      })
      return { from: `${subquery(query)} AS result(${columns.map(({ sql }) => sql).join(', ')})`, columns }
    },
    run,
    async createTable(name, select, indexed, signal) {
      tables.add(name)
      await run(`CREATE TEMPORARY TABLE ${name} AS ${select}`, signal)
      await run(`CREATE INDEX ON ${name} (${indexed})`, signal)
      // Nothing else gathers statistics on a temporary table, and without them a page may be read by a scan of it all.
      await run(`ANALYZE ${name} (${indexed})`, signal)
    },
    dropTable: name => run(dropping(name), undefined).then(() => tables.delete(name)),
    numbered: numberedByWindow,
    definite: condition => condition,
    grouping: postgresGrouping(),
  }

  async function close(): Promise<void> {
    await queue.close()
    for (const name of tables) await session.run(dropping(name), new AbortController().signal).catch(() => undefined)
    session.end()
  }

  return { ...database, close: () => closing ??= close() }
}

/** PostgreSQL, through a client that stays the caller's to end. The engine should be its only user, since a cancel stops whatever it runs. */
export function postgresEngine(client: PostgresClient): Engine {
  const database = postgresDatabase(client)
  return {
    open: async (query, options) => openRows(database, oneStatement(query, STANDARD_TOKEN, ['describe', 'show', 'summarize']), options),
    close: () => database.close(),
  }
}
