import type { OnProgress } from '../../async/progress.js'
import type { ColumnType } from '../../values/columnType.js'
import { evaluate, evaluateAll, LazyCell, PARALLEL_CALLS, type Row } from '../expressions/evaluate.js'
import { columnIds, type Expression } from '../expressions/expression.js'
import type { OpenTable } from '../openTables.js'
import type { MemoryBudget } from './memoryBudget.js'

/** What all the steps of one query share. */
export interface Run { signal: AbortSignal, memory: MemoryBudget, onProgress: OnProgress }

export interface SortTerm { expression: Expression, isDescending: boolean, nullsFirst: boolean }

/** WHERE, ORDER BY, OFFSET and LIMIT, which apply in that order. */
export interface Narrowing { conditions: Expression[], order: SortTerm[], offset: number, limit: number }

export const EVERY_ROW: Narrowing = { conditions: [], order: [], offset: 0, limit: Infinity }

export interface TableScan extends Narrowing {
  table: OpenTable
  /** By id. */
  columns: Map<string, { name: string, type: ColumnType | undefined }>
}

/** Hears how many rows a reading gives in all, once that is known. `isAtHand` says that no table has to be read for the rest. */
export type OnLength = (length: number, isAtHand: boolean) => void

/** Rows that can be read any number of times. Each reading makes new row objects, so a reader may add cells to them. */
export interface Relation {
  /** Rows that have at least these columns, in chunks small enough to go through in one task. Ids of other relations are ignored. */
  rows(ids: readonly string[], run: Run, onLength?: OnLength): AsyncIterable<Row[]>
  /** One column's values with no row objects, where that is possible. */
  scanColumn?(id: string, run: Run): AsyncIterable<ArrayLike<unknown>> | undefined
  /** The number of rows, where that costs less than reading them. */
  count?(run: Run): Promise<number> | undefined
  /** Present while these are still rows of one table, so that more can be pushed down to it. */
  scan?: TableScan
}

export const CHUNK_ROWS = 1024

export function* chunksOf<Item>(items: readonly Item[], size = CHUNK_ROWS): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size)
}

/** One array of values for each expression. */
export async function evaluateEach(expressions: readonly Expression[], rows: Row[], signal: AbortSignal): Promise<unknown[][]> {
  const columns: unknown[][] = []
  for (const expression of expressions) columns.push(await evaluateAll(expression, rows, signal))
  return columns
}

export async function passingRows(given: Row[], conditions: readonly Expression[], signal: AbortSignal): Promise<Row[]> {
  let rows = given
  for (const condition of conditions) {
    const truths = await evaluateAll(condition, rows, signal)
    rows = rows.filter((_, index) => truths[index] === true)
  }
  return rows
}

/** A row is reached through all those before it, so a scan tells its length only when no more than this many are left. */
export const REACHABLE_ROWS = 100_000

function isLazy(expressions: Expression[], chunk: Row[]): boolean {
  return expressions.some(({ isCostly }) => isCostly) || columnIds(expressions).some(id => chunk[0]?.[id] instanceof LazyCell)
}

/** A step that drops rows by `expressions`. Once the rest of its source is at hand it runs to the end, and so knows its length. */
export function thinned(source: Relation, expressions: Expression[], step: (source: Relation) => Relation): Relation {
  return {
    async* rows(ids, run, onLength) {
      let runsOn = false
      async function* watched(ids: readonly string[]): AsyncGenerator<Row[]> {
        let isAtHand = false
        for await (const chunk of source.rows(ids, run, onLength && ((_, now) => { isAtHand = now }))) {
          runsOn = isAtHand as boolean && !isLazy(expressions, chunk)
          yield chunk
        }
      }
      const held: Row[][] = []
      let length = 0
      for await (const chunk of step({ rows: watched }).rows(ids, run)) {
        length += chunk.length
        held.push(chunk)
        if (!(runsOn as boolean)) yield* held.splice(0)
      }
      onLength?.(length, true)
      yield* held
    },
  }
}

/** A user's function sees only the rows that pass the other conditions, and only a few beyond those that are asked for. */
export function filtered(source: Relation, conditions: Expression[]): Relation {
  if (conditions.length === 0) return source
  const cheap = conditions.filter(({ isCostly }) => !isCostly)
  const costly = conditions.filter(({ isCostly }) => isCostly)
  return thinned(source, conditions, source => ({
    async* rows(ids, run) {
      for await (const chunk of source.rows([...ids, ...columnIds(conditions)], run)) {
        for (const part of chunksOf(chunk, isLazy(conditions, chunk) ? PARALLEL_CALLS : chunk.length)) {
          const rows = await passingRows(part, [...cheap, ...costly], run.signal)
          if (rows.length > 0) yield rows
        }
      }
    },
  }))
}

export function sliced(source: Relation, offset: number, limit: number): Relation {
  if (offset === 0 && limit === Infinity) return source
  return {
    async* rows(ids, run, onLength) {
      if (limit === 0) return
      let seen = 0
      const onSourceLength: OnLength | undefined = onLength && ((length, isAtHand) => { onLength(Math.min(limit, Math.max(0, length - offset)), isAtHand) })
      for await (const chunk of source.rows(ids, run, onSourceLength)) {
        const rows = chunk.slice(Math.max(0, offset - seen), offset + limit - seen)
        seen += chunk.length
        if (seen >= offset + limit) onLength?.(limit, true)
        if (rows.length > 0) yield rows
        if (seen >= offset + limit) return
      }
    },
  }
}

/** Adds a column for each expression, by id. Its cells are worked out only when they are read. */
export function extended(source: Relation, expressions: Map<string, Expression>): Relation {
  if (expressions.size === 0) return source
  return {
    async* rows(ids, run, onLength) {
      const asked = new Set(ids)
      const wanted = [...expressions].filter(([id]) => asked.has(id))
      for await (const chunk of source.rows([...ids, ...columnIds(wanted.map(([, expression]) => expression))], run, onLength)) {
        for (const [id, expression] of wanted) {
          const { isColumn, signature, constant } = expression
          for (const row of chunk) row[id] = isColumn ? row[signature] : constant ? constant() : new LazyCell(() => evaluate(expression, row))
        }
        yield chunk
      }
    },
  }
}
