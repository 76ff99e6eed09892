import { isAbortError, toError } from '../../async/errors.js'
import { shown } from '../../table/checkFrame.js'
import { numberedByWindow, placeName, type Database } from '../dialect/database.js'
import { firstWord, oneStatement, STANDARD_TOKEN } from '../dialect/oneStatement.js'
import { offsetOfByte, offsetOfCodePoint, StatementError, subquery } from '../dialect/statementError.js'
import { StatementQueue } from '../dialect/statementQueue.js'
import { kindOf, type Engine } from '../engine.js'
import { openRows } from '../paging/openRows.js'
import type { Connection } from './connection.js'
import { duckdbColumn } from './duckdbColumn.js'
import { duckdbGrouping } from './duckdbGrouping.js'
import { FrameRegistry } from './frameRegistry.js'
import { nodeConnection, type NodeDuckDb } from './nodeConnection.js'
import { wasmConnection, type WasmDuckDb } from './wasmConnection.js'

/** What DuckDB says of an error while `errors_as_json` is set. */
interface Report { exception_type?: string, exception_message?: string, position?: string }

const NO_TIME_ZONES = 'This needs DuckDB\'s icu extension, which is not loaded. For a timestamp in UTC, cast it first: year(at::TIMESTAMP).'

/** A report may follow a few words, and may be the message of another. */
function reportIn(message: string): Report | undefined {
  const start = message.indexOf('{"')
  if (start < 0) return undefined
  try {
    const report = JSON.parse(message.slice(start)) as Report
    return report.exception_message === undefined ? undefined : reportIn(report.exception_message) ?? report
  } catch {
    return undefined
  }
}

function duckdbError(thrown: unknown, sql: string): unknown {
  if (isAbortError(thrown)) return thrown
  const { message } = toError(thrown)
  const report = reportIn(message)
  if (!report) return new StatementError(message, sql, undefined, thrown)
  const { exception_type: type = 'DuckDB', exception_message: text = '', position } = report
  // The grammar counts code points. All that comes after it counts bytes.
  const offsetOf = type === 'Parser' && /at or near|at end of input/.test(text) ? offsetOfCodePoint : offsetOfByte
  const said = /required extension 'icu'[^]*"data:,/.test(text) ? NO_TIME_ZONES : `${type} Error: ${text}`
  return new StatementError(said, sql, position === undefined ? undefined : offsetOf(sql, Number(position)), thrown)
}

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
    numbered: numberedByWindow,
    definite: condition => condition,
    grouping: duckdbGrouping(),
  }
  const registry = new FrameRegistry(database, (signal, ...load) => queue.run(signal, async () => (await connected()).append(...load)))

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
