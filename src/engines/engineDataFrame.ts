import { throwIfAborted } from '../async/abort.js'
import { cacheBudget } from '../table/checkArguments.js'
import { shown } from '../table/checkFrame.js'
import type { CachingFrame, DataFrame, GrowingDataFrame } from '../table/contract.js'
import { CACHING, frameOf } from '../table/frameOf.js'
import type { ColumnType } from '../values/columnType.js'
import { kindOf, type Engine } from './engine.js'
import { engineTable } from './engineTable.js'

export interface EngineDataFrame extends GrowingDataFrame, CachingFrame {
  columnTypes: Record<string, ColumnType>
  locateRows: NonNullable<DataFrame['locateRows']>
}

export interface EngineOptions {
  engine: Engine
  /** One statement that gives rows. */
  query: string
  /**
   * Columns that together are unique and never null. With them nothing is copied: each page is a query of its own, and
   * the unsorted rows are in the key's order. Without, the engine keeps the result in a temporary table until `close`.
   */
  key?: string | string[]
  /** Cancels the opening. It has no effect on a frame that is open. */
  signal?: AbortSignal
  /** Default: 64 MiB. */
  maxCacheBytes?: number
}

function keyColumns(key: unknown): string[] | undefined {
  if (key === undefined) return undefined
  const names = [key].flat()
  if (names.length > 0 && names.every(name => typeof name === 'string')) return names
  throw new TypeError(`key has to be a column's name or a list of names, not ${shown(key)}.`)
}

/** A frame that pages through the result of a query. The engine counts, sorts and filters. */
export async function engineDataFrame({ engine, query, key, signal, maxCacheBytes }: EngineOptions): Promise<EngineDataFrame> {
  if (typeof (engine as Partial<Engine> | undefined)?.open !== 'function') {
    throw new TypeError(`engineDataFrame needs an engine from duckdbEngine, postgresEngine or clickhouseEngine, not ${kindOf(engine)}.`)
  }
  if (typeof query !== 'string') throw new TypeError(`engineDataFrame needs the text of a query, not ${shown(query)}.`)
  const budget = cacheBudget(maxCacheBytes)
  throwIfAborted(signal)
  const names = keyColumns(key)
  const table = engineTable(await engine.open(query, { key: names, signal }), budget)
  if (new Set(names).size === 1) table.keyColumn = names?.[0]
  const frame = frameOf(table, [...CACHING, 'locateRows'])
  try {
    await frame.fetch({ rowStart: 0, rowEnd: 0, signal })
  } catch (error) {
    frame.close()
    throw error
  }
  return frame
}
