import { arrayDataFrame } from '../../dataframe/arrayDataFrame.js'
import type { ReadableFrame } from '../../dataframe/contract.js'
import { abortable, throwIfAborted } from '../../dataframe/errors.js'
import type { Engine } from '../../engines/engine.js'
import type { SqlTable } from '../../sql/sqlDataFrame.js'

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

export function tablesOn(engine: Engine): EngineTables {
  const tables = byEngine.get(engine) ?? new EngineTables(engine)
  byEngine.set(engine, tables)
  return tables
}
