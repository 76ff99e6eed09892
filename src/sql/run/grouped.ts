import { isPauseDue, pause } from '../../async/pause.js'
import { evaluateAll, type Row } from '../expressions/evaluate.js'
import { columnIds, type Expression } from '../expressions/expression.js'
import { rowKey, type HashKey } from '../expressions/valueKeys.js'
import type { Aggregate, Fold } from './aggregates.js'
import { rowsBytes, type Holding } from './memoryBudget.js'
import { CHUNK_ROWS, evaluateEach, type Relation, type Run } from './relation.js'

/** An aggregate, to be kept under `id`, of the rows for which `filter` is true. */
export interface Total { id: string, aggregate: Aggregate, filter: Expression | undefined, countsRows: boolean }

interface Group { row: Row, folds: Fold[] }

/** Rough costs in bytes: a group's objects with its entry in the Map, and a fold's closures and state. */
const GROUP_BYTES = 320
const FOLD_BYTES = 240

/** The totals of a whole table straight from its columns, or `undefined` if one of them needs rows. */
async function fromColumns(source: Relation, totals: Total[], holding: Holding, run: Run): Promise<Row | undefined> {
  const scans = totals.map(({ aggregate: { argument }, filter }) => argument.isColumn && !filter ? source.scanColumn?.(argument.signature, run) : undefined)
  if (!totals.every(({ countsRows }, index) => countsRows || scans[index])) return undefined
  const count = totals.some(({ countsRows }) => countsRows) ? await source.count?.(run) : 0
  if (count === undefined) return undefined
  const row: Row = {}
  for (const [index, { id, aggregate, countsRows }] of totals.entries()) {
    const fold = aggregate.start(holding)
    for await (const values of scans[index] ?? []) {
      for (let at = 0; at < values.length; at++) {
        if (at % CHUNK_ROWS === 0) await pause(run.signal)
        const value = values[at] ?? null
        if (value !== null || aggregate.keepsNulls) fold.add(value)
      }
    }
    row[id] = countsRows ? count : await fold.result(run.signal)
  }
  return row
}

async function groupsOf(source: Relation, keys: Expression[], totals: Total[], holding: Holding, run: Run): Promise<Map<HashKey, Group>> {
  const groups = new Map<HashKey, Group>()
  const types = keys.map(({ type }) => type)
  function groupAt(values: unknown[][], at: number): Group {
    const key = rowKey(values, types, at)
    let group = groups.get(key)
    if (!group) {
      const row = Object.fromEntries(keys.map(({ signature }, index) => [signature, values[index][at]]))
      // The key holds about as much as the row.
      holding.add(GROUP_BYTES + 2 * rowsBytes([row]) + totals.length * FOLD_BYTES)
      groups.set(key, group = { row, folds: totals.map(({ aggregate }) => aggregate.start(holding)) })
    }
    return group
  }
  // With no GROUP BY there is one group, even of no rows.
  if (keys.length === 0) groupAt([], 0)
  const ids = columnIds([...keys, ...totals.flatMap(({ aggregate, filter }) => filter ? [aggregate.argument, filter] : [aggregate.argument])])
  for await (const chunk of source.rows(ids, run)) {
    const keyValues = await evaluateEach(keys, chunk, run.signal)
    const owners = chunk.map((_, at) => groupAt(keyValues, at))
    for (const [index, { aggregate, filter }] of totals.entries()) {
      const truths = filter && await evaluateAll(filter, chunk, run.signal)
      const passing = <Item>(items: Item[]): Item[] => truths ? items.filter((_, at) => truths[at]) : items
      const values = await evaluateAll(aggregate.argument, passing(chunk), run.signal)
      for (const [at, { folds }] of passing(owners).entries()) if (values[at] !== null || aggregate.keepsNulls) folds[index].add(values[at])
    }
  }
  return groups
}

/** One row for each group, in order of first appearance, with each key under its signature. No row of the source is kept. */
export function grouped(source: Relation, keys: Expression[], allTotals: Total[]): Relation {
  return {
    async* rows(ids, run, onLength) {
      const totals = allTotals.filter(({ id }) => ids.includes(id))
      const holding = run.memory.holding()
      try {
        const whole = keys.length === 0 ? await fromColumns(source, totals, holding, run) : undefined
        let chunk = whole ? [whole] : []
        const groups = whole ? undefined : await groupsOf(source, keys, totals, holding, run)
        onLength?.(groups?.size ?? 1, true)
        for (const { row, folds } of groups?.values() ?? []) {
          for (const [index, { id }] of totals.entries()) row[id] = await folds[index].result(run.signal)
          if (isPauseDue()) await pause(run.signal)
          if (chunk.push(row) < CHUNK_ROWS) continue
          yield chunk
          chunk = []
        }
        if (chunk.length > 0) yield chunk
      } finally {
        holding.release()
      }
    },
  }
}
