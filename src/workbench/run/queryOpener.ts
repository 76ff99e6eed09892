import { abortable, throwIfAborted } from '../../async/abort.js'
import type { Engine } from '../../engines/engine.js'
import { arrayDataFrame } from '../../frames/arrayDataFrame.js'
import type { SqlOptions, SqlTable, SqlTables } from '../../sql/sqlDataFrame.js'
import type { ReadableFrame } from '../../table/contract.js'
import type { Catalog } from '../editor/completion.js'
import { definedNames, knownTable, tableReferences } from '../text/tableReferences.js'
import { tokenize } from '../text/tokens.js'
import type { ResultFrame } from './watchedFrame.js'

/** A frame that is made here lasts until `signal` aborts. */
async function frameOf(table: SqlTable, signal: AbortSignal): Promise<ReadableFrame> {
  if (Array.isArray(table)) return arrayDataFrame(table)
  if (!('scan' in Object(table))) return table as ReadableFrame
  const { sqlDataFrame } = await import('../../sql/sqlDataFrame.js')
  return sqlDataFrame({ query: 'SELECT * FROM source', tables: { source: table }, signal })
}

/** The tables that workbenches have registered on one engine. Each stays for as long as one of them holds it. */
class EngineTables {
  private readonly holders = new Map<string, Set<object>>()
  /** One change at a time, so that a late `unregister` cannot take away what a later run has registered. */
  private queue = Promise.resolve()

  constructor(private readonly engine: Engine) {}

  /** The engine knows whether it has this frame already, and whether it has changed since. */
  hold(holder: object, name: string, table: SqlTable, signal: AbortSignal): Promise<void> {
    return abortable(this.inTurn(async () => {
      throwIfAborted(signal)
      this.holders.set(name, new Set(this.holders.get(name)).add(holder))
      await this.engine.register?.(name, await frameOf(table, signal), { signal })
    }), signal)
  }

  /** Lets go of the holder's tables, but for those that it `keeps`. */
  release(holder: object, keeps: (name: string) => boolean): Promise<void> {
    return this.inTurn(async () => {
      for (const [name, holders] of this.holders) {
        if (keeps(name) || !holders.delete(holder) || holders.size > 0) continue
        this.holders.delete(name)
        await this.engine.unregister?.(name)
      }
    })
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    const done = this.queue.then(change)
    this.queue = done.catch(() => undefined)
    return done
  }
}

const byEngine = /* @__PURE__ */ new WeakMap<Engine, EngineTables>()

function tablesOn(engine: Engine): EngineTables {
  const tables = byEngine.get(engine) ?? new EngineTables(engine)
  byEngine.set(engine, tables)
  return tables
}

interface QuerySources { tables?: SqlTables, engine?: Engine, functions?: SqlOptions['functions'] }

/** Rows of an array whose keys are offered for completion. */
const SAMPLED_ROWS = 100

function columnsOf(table: unknown): string[] {
  if (Array.isArray(table)) return [...new Set(table.slice(0, SAMPLED_ROWS).flatMap(row => Object.keys(Object(row) as object)))]
  const { header, columns } = Object(table) as { header?: string[], columns?: string[] }
  return header ?? columns ?? []
}

/** The tables that a query names, by the name that the engine should know them by. Any other may be the engine's own. */
async function namedTables(query: string, tables: SqlTables, signal: AbortSignal): Promise<Map<string, SqlTable>> {
  const tokens = tokenize(query).filter(token => token.kind !== 'comment')
  const named = new Map<string, SqlTable>()
  if (typeof tables === 'function') {
    const defined = definedNames(tokens).map(name => name.toLowerCase())
    for (const path of new Set(tableReferences(tokens).map(({ path }) => path))) {
      const table = defined.includes(path.toLowerCase()) ? undefined : await abortable(Promise.resolve(tables(path, signal)), signal)
      if (table) named.set(path, table)
    }
  } else {
    for (const name of tableReferences(tokens).flatMap(reference => knownTable(reference, Object.keys(tables)) ?? [])) named.set(name, tables[name])
  }
  return named
}

/** Opens a workbench's queries over its tables, and keeps what it knows of those from run to run. */
export class QueryOpener {
  /** The columns of the tables that a `tables` function has given. Typing never opens one. */
  private readonly seen = new Map<string, string[]>()
  /** The engine that holds tables for us. */
  private engine: Engine | undefined

  catalog({ tables = {}, functions = {}, engine }: QuerySources): Catalog {
    return {
      tables: typeof tables === 'function' ? this.seen : new Map(Object.entries(tables).map(([name, table]) => [name, columnsOf(table)])),
      functions: engine ? [] : Object.keys(functions),
    }
  }

  async open(query: string, { tables: given = {}, engine, functions }: QuerySources, signal: AbortSignal): Promise<ResultFrame> {
    const tables = this.remembering(given)
    if (engine && engine !== this.engine) this.release()
    if (!engine) return (await import('../../sql/sqlDataFrame.js')).sqlDataFrame({ query, tables, functions, signal })
    if (engine.register) {
      this.engine = engine
      const named = await namedTables(query, tables, signal)
      await abortable(tablesOn(engine).release(this, name => typeof tables === 'function' ? named.has(name) : Object.hasOwn(tables, name)), signal)
      for (const [name, table] of named) await tablesOn(engine).hold(this, name, table, signal)
    }
    return (await import('../../engines/engineDataFrame.js')).engineDataFrame({ engine, query, signal })
  }

  /** Takes our tables off the engine. */
  release(): void {
    // Its owner may have closed it already, and its tables with it.
    if (this.engine) tablesOn(this.engine).release(this, () => false).catch(() => undefined)
    this.engine = undefined
  }

  private remembering(tables: SqlTables): SqlTables {
    if (typeof tables !== 'function') return tables
    return async (name, signal) => {
      const table = await tables(name, signal)
      if (table) this.seen.set(name, columnsOf(table))
      else this.seen.delete(name)
      return table
    }
  }
}
