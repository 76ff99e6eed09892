import { abortable, Lifetime } from '../../async/abort.js'
import { isAbortError, toError } from '../../async/errors.js'
import { temporaryName, type Database } from '../dialect/database.js'
import { BACKSLASH_TOKEN, firstWord, oneStatement } from '../dialect/oneStatement.js'
import { errorAt, offsetOfByte, StatementError, subquery } from '../dialect/statementError.js'
import { cancellable, engineClosedError, StatementQueue } from '../dialect/statementQueue.js'
import { kindOf, type Engine } from '../engine.js'
import { openRows } from '../paging/openRows.js'
import { clickhouseColumn } from './clickhouseColumn.js'
import { clickhouseGrouping } from './clickhouseGrouping.js'

interface Statement {
  query: string
  query_id?: string
  session_id?: string
  clickhouse_settings?: { wait_end_of_query?: 0 | 1, session_timeout?: string }
}

/** What we use of the client that `createClient` makes, in @clickhouse/client or @clickhouse/client-web. */
export interface ClickHouseClient {
  query(statement: Statement & { format: 'JSONCompact' }): Promise<{ text(): Promise<string> }>
  command(statement: Statement): Promise<unknown>
}

/** A copy is held in the memory of one server. */
const MAX_COPIED_ROWS = 10_000_000
/** The most that a server allows by default. */
const SESSION_SECONDS = '3600'
const NAME = /(?:[a-z_]\w*|`(?:[^`\\]|\\.)+`|"(?:[^"\\]|\\.)+")/.source
const WHOLE_TABLE = /* @__PURE__ */ new RegExp(`^\\s*SELECT\\s+\\*\\s+FROM\\s+(${NAME}(?:\\.${NAME})?(?:\\s+FINAL)?)$`, 'i')

function clickhouseError(thrown: unknown, sql: string): StatementError {
  const message = toError(thrown).message.replace(/^.*?DB::Exception: |, e\.what\(\) = .*/gs, '')
  const position = /^Syntax error.*? failed at position (\d+)/.exec(message)?.[1]
  const isGone = /hightable_\w+.* does(n't| not) exist|Unknown table expression identifier 'hightable_/.test(message)
  const isRefused = sql.startsWith('CREATE') && /readonly|privileges/i.test(message)
  const advice = isGone
    ? '\nThe copy of this result is gone: its session was idle for an hour, or another server answered. Open it again, or give it a key.'
    : isRefused ? '\nGive engineDataFrame a key, and it needs no temporary table.' : ''
  return new StatementError(message + advice, sql, position === undefined ? undefined : offsetOfByte(sql, Number(position) - 1), thrown)
}

async function answer(client: ClickHouseClient, statement: Statement): Promise<unknown[][]> {
  if (/^(CREATE|DROP)/.test(statement.query)) return client.command(statement).then(() => [])
  const text = await (await client.query({ ...statement, format: 'JSONCompact' })).text()
  const { data, exception } = JSON.parse(text) as { data: unknown[][], exception?: string }
  if (exception) throw new Error(exception)
  return data
}

/** A server goes on with a query whose caller has hung up, so it is killed by its id. */
async function send(client: ClickHouseClient, sql: string, session: string | undefined, signal: AbortSignal): Promise<unknown[][]> {
  const id = temporaryName()
  const kill = (): Promise<unknown> => client.command({ query: `KILL QUERY WHERE query_id = '${id}' ASYNC` })
  // Unless the server waits, an error may follow the first rows of an answer that began well.
  const settings = { wait_end_of_query: 1 as const, ...session && { session_timeout: SESSION_SECONDS } }
  try {
    return await cancellable(answer(client, { query: sql, query_id: id, session_id: session, clickhouse_settings: settings }), signal, kill)
  } catch (error) {
    if (/^Timeout error/.test(toError(error).message)) kill().catch(() => undefined)
    throw clickhouseError(error, sql)
  }
}

/** An old server may blame any syntax error on the brackets around it. Without ours, it names the real place. */
async function explained(error: unknown, query: string, run: (sql: string) => Promise<unknown>): Promise<unknown> {
  if (!/Unmatched parentheses/.test(toError(error).message) || !['select', 'with'].includes(firstWord(query).word)) return error
  // The client would trim it, and so move the place.
  const bare = query.trimStart()
  const again: unknown = await run(bare).catch((thrown: unknown) => thrown)
  if (!(again instanceof StatementError) || again.offset === undefined) return isAbortError(again) ? again : error
  return errorAt(again.message, query, query.length - bare.length + again.offset, again.cause)
}

function databaseOver(run: Database['run'], tables: Set<string>): Database {
  return {
    async describe(query, signal) {
      const described = await run(`DESCRIBE ${subquery(query)}`, signal).catch(async (error: unknown) => {
        throw await explained(error, query, sql => run(sql, signal))
      }) as string[][]
      // Each shard counts and sorts its own rows of a table. Those of a subquery may all be sent to one server first.
      return { from: WHOLE_TABLE.exec(query)?.[1] ?? subquery(query), columns: described.map(([name, type]) => clickhouseColumn(name, type)) }
    },
    run,
    async createTable(name, select, _indexed, signal) {
      tables.add(name)
      await run(`CREATE TEMPORARY TABLE ${name} ENGINE = Memory AS ${select}`, signal)
    },
    dropTable: name => run(`DROP TABLE IF EXISTS ${name}`, undefined).then(() => tables.delete(name)),
    // Old servers have no window functions.
    numbered: (counter, columns, from, order) => (
      `SELECT rowNumberInAllBlocks() AS ${counter}, ${columns} FROM ${order ? `(SELECT ${columns} FROM ${from} ORDER BY ${order})` : from}`
    ),
    // Old servers take NULL OR true for NULL.
    definite: condition => `ifNull(${condition}, 0)`,
    grouping: clickhouseGrouping(),
    maxCopiedRows: MAX_COPIED_ROWS,
  }
}

/** ClickHouse, through a client that stays the caller's to close. It must have no `session_id` of its own. */
export function clickhouseEngine(client: ClickHouseClient): Engine {
  if (!('query' in Object(client) && 'command' in client)) throw new TypeError(`clickhouseEngine needs what createClient makes, not ${kindOf(client)}.`)
  const lifetime = new Lifetime()
  const running = new Set<Promise<unknown>>()
  /** Temporary tables belong to a session, which takes one statement at a time. */
  const session = temporaryName()
  const queue = new StatementQueue()
  const tables = new Set<string>()
  let closing: Promise<void> | undefined

  const copying = databaseOver((sql, signal) => queue.run(signal, signal => send(client, sql, session, signal)), tables)
  const direct = databaseOver(async (sql, signal) => {
    if (lifetime.closed) throw engineClosedError()
    return lifetime.run(signal, signal => {
      const rows = send(client, sql, undefined, signal)
      const ended: Promise<unknown> = rows.catch(() => undefined).then(() => running.delete(ended))
      running.add(ended)
      return abortable(rows, signal)
    })
  }, tables)

  async function close(): Promise<void> {
    lifetime.close()
    await Promise.all([queue.close(), ...running])
    for (const name of tables) await send(client, `DROP TABLE IF EXISTS ${name}`, session, new AbortController().signal).catch(() => undefined)
  }

  return {
    open: async (query, options) => openRows(options.key ? direct : copying, oneStatement(query, BACKSLASH_TOKEN), options),
    close: () => closing ??= close(),
  }
}
