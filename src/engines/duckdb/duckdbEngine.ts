import { shown } from '../../dataframe/checkFrame.js'
import { toError } from '../../dataframe/errors.js'
import type { Database } from '../dialect/database.js'
import { kindOf } from '../dialect/kindOf.js'
import { firstWord, oneStatement, STANDARD_TOKEN } from '../dialect/oneStatement.js'
import { numbered, placeName } from '../dialect/standardSql.js'
import { subquery } from '../dialect/statementError.js'
import { StatementQueue } from '../dialect/statementQueue.js'
import type { Engine } from '../engine.js'
import { openRows } from '../paging/openRows.js'
import type { Connection } from './connection.js'
import { duckdbColumn } from './duckdbColumn.js'
import { duckdbError } from './duckdbError.js'
import { nodeConnection, type NodeDuckDb } from './nodeConnection.js'
import { Registry } from './registry.js'
import { wasmConnection, type WasmDuckDb } from './wasmConnection.js'

/** An `AsyncDuckDB` of @duckdb/duckdb-wasm that is instantiated, or a `DuckDBInstance` of @duckdb/node-api. */
export type DuckDbClient = WasmDuckDb | NodeDuckDb

export interface DuckDbOptions {
  /** Statements that run once, in order, before anything else: macros, settings, extensions. */
  initQueries?: string[]
}

export type DuckDbEngine = Required<Engine>

async function connect(client: DuckDbClient, initQueries: string[]): Promise<Connection> {
  const isWasm = 'startPendingQuery' in Object(client)
  if (!isWasm && !('connect' in Object(client) && 'closeSync' in client)) {
    throw new TypeError(`The function given to duckdbEngine has to make an AsyncDuckDB or a DuckDBInstance, not ${kindOf(client)}.`)
  }
  const connection = await (isWasm ? wasmConnection(client as WasmDuckDb) : nodeConnection(client as NodeDuckDb))
  // In a browser, to load an extension is to download it. It tries to load icu whatever it is told, so its repository has to lead nowhere.
  const offline = ['autoinstall_known_extensions = false', ...isWasm ? ['autoload_known_extensions = false', 'custom_extension_repository = \'data:,\''] : []]
  const { signal } = new AbortController()
  // DuckDB refuses to set even the same value once its configuration is locked.
  const [[isLocked]] = await connection.run('SELECT current_setting(\'lock_configuration\')', signal)
  for (const sql of [...isLocked ? [] : ['SET errors_as_json = true', ...offline.map(setting => `SET ${setting}`)], ...initQueries]) {
    await connection.run(sql, signal).catch(async (error: unknown) => {
      await connection.close()
      throw new Error(`DuckDB could not start, because ${shown(sql)} failed. ${toError(duckdbError(error, sql)).message}`, { cause: error })
    })
  }
  return connection
}

/** DuckDB, in a browser or in Node. `start` is called at the first use, and the engine ends what it made on `close`. */
export function duckdbEngine(start: () => DuckDbClient | Promise<DuckDbClient>, { initQueries = [] }: DuckDbOptions = {}): DuckDbEngine {
  if (typeof start !== 'function') throw new TypeError(`duckdbEngine needs a function that makes the client, not ${kindOf(start)}.`)
  if (!Array.isArray(initQueries) || !initQueries.every(sql => typeof sql === 'string')) {
    throw new TypeError(`initQueries has to be an array of statements, not ${shown(initQueries)}.`)
  }
  const queue = new StatementQueue()
  /** Stays absent if the start fails, so that the next use tries again. */
  let connection: Connection | undefined
  let closing: Promise<void> | undefined

  const connected = async (): Promise<Connection> => connection ??= await connect(await start(), initQueries)
  const run: Database['run'] = (sql, signal) => queue.run(signal, async signal => {
    const connection = await connected()
    signal.throwIfAborted()
    return connection.run(sql, signal).catch((error: unknown) => { throw duckdbError(error, sql) })
  })

  const database: Database = {
    async describe(query, signal) {
      // In brackets, repeated names would be changed. SHOW, DESCRIBE and SUMMARIZE have none, and can only be described so.
      const isListing = ['show', 'desc', 'describe', 'summarize'].includes(firstWord(query).word)
      const described = await run(`DESCRIBE ${isListing ? 'FROM ' : ''}${subquery(query)}`, signal) as string[][]
      const columns = described.map(([name, type], index) => duckdbColumn(name, placeName(index), type))
      return { from: `${subquery(query)} AS result(${columns.map(({ sql }) => sql).join(', ')})`, columns }
    },
    run,
    async createTable(name, select, _indexed, signal) {
      await run(`CREATE TEMPORARY TABLE ${name} AS ${select}`, signal)
    },
    // If DuckDB has not started, there is no table, and no reason to start it.
    dropTable: name => connection ? run(`DROP TABLE IF EXISTS temp.main.${name}`, undefined) : Promise.resolve(),
    numbered,
    definite: condition => condition,
  }
  const registry = new Registry(database, (signal, ...load) => queue.run(signal, async () => (await connected()).append(...load)))

  return {
    open: async (query, options) => openRows(database, oneStatement(query, STANDARD_TOKEN), options),
    register: (name, frame, options) => registry.register(name, frame, options?.signal),
    unregister: name => registry.unregister(name),
    close() {
      registry.close()
      return closing ??= queue.close().then(() => connection?.close()).catch(() => undefined)
    },
  }
}
