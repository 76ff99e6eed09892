// The kernel: batches in, a column for each key and each measure out. It knows nothing of tables or frames.
import type { ColumnType } from '../../values/columnType.js'
import type { ColumnBatch } from '../batch.js'
import type { Steps } from '../steps.js'
import { COUNT_TYPE, DOUBLE_TYPE, type Accumulator, type Input } from './accumulator.js'
import { bucketsOf } from './buckets.js'
import type { Budget } from './budget.js'
import { Counts, DistinctCounts } from './counts.js'
import { Extremes } from './extremes.js'
import { GroupIds, type GroupKey } from './groupIds.js'
import { Quantiles } from './quantiles.js'
import { Sums, sumType } from './sums.js'

export const OPS = ['count', 'distinct', 'sum', 'avg', 'min', 'max', 'median'] as const
export type Op = typeof OPS[number]

/** Only a count may have no input, and then counts rows. */
export interface Measure { op: Op, input: Input | undefined }

export interface AggregationPlan { keys: GroupKey[], measures: Measure[] }

export function keyType(key: GroupKey): ColumnType | undefined {
  return key.by === undefined ? key.type : bucketsOf(key.by, key).type
}

export function measureType({ op, input }: Measure): ColumnType | undefined {
  if (op === 'count' || op === 'distinct') return COUNT_TYPE
  if (op === 'avg' || op === 'median') return DOUBLE_TYPE
  return op === 'sum' ? sumType(input?.type) : input?.type
}

/** The columns that a plan reads, each once. */
export function inputsOf({ keys, measures }: AggregationPlan): string[] {
  return [...new Set([...keys, ...measures.flatMap(({ input }) => input ?? [])].map(({ column }) => column))]
}

type Result = (groups: Uint32Array) => Steps<ColumnBatch>

export class Aggregation {
  readonly groups: GroupIds
  private readonly accumulators: { column: string, accumulator: Accumulator }[] = []
  private readonly results: Result[]
  /** A column's sum and mean share their work. */
  private readonly sums = new Map<string, Sums>()
  private rows: Counts | undefined

  constructor(private readonly plan: AggregationPlan, private readonly budget: Budget) {
    this.groups = new GroupIds(plan.keys, budget)
    this.results = plan.measures.map(measure => this.start(measure))
  }

  /** Takes the next `length` rows, and keeps none of their batches. Gives their group ids, which the next call writes over. */
  * add(length: number, batchesOf: (column: string) => ColumnBatch[]): Steps<Uint32Array> {
    const ids = yield* this.groups.assign(length, this.plan.keys.map(({ column }) => batchesOf(column)))
    const { count } = this.groups
    if (this.rows) yield* this.rows.addRows(ids, count)
    for (const { column, accumulator } of this.accumulators) {
      let start = 0
      for (const batch of batchesOf(column)) yield* accumulator.add(batch, ids.subarray(start, start += batch.length), count)
    }
    return ids
  }

  /** The keys and then the measures of these groups. `groups.order()` gives them all. */
  * columns(groups: Uint32Array): Steps<ColumnBatch[]> {
    const columns = yield* this.groups.keys(groups)
    for (const result of this.results) columns.push(yield* result(groups))
    return columns
  }

  private start({ op, input }: Measure): Result {
    const { budget } = this
    if (!input) {
      const rows = this.rows ??= new Counts(budget)
      return groups => rows.result(groups)
    }
    const fed = <Fed extends Accumulator>(accumulator: Fed): Fed => {
      this.accumulators.push({ column: input.column, accumulator })
      return accumulator
    }
    if (op === 'sum' || op === 'avg') {
      const sums = this.sums.get(input.column) ?? fed(new Sums(input, budget))
      this.sums.set(input.column, sums)
      return groups => op === 'sum' ? sums.sum(groups) : sums.mean(groups)
    }
    if (op === 'median') {
      const quantiles = fed(new Quantiles(input, budget))
      return groups => quantiles.result(groups, 0.5)
    }
    const accumulator = op === 'min' || op === 'max'
      ? fed(new Extremes(input, op === 'max' ? 1 : -1, budget))
      : fed(op === 'count' ? new Counts(budget) : new DistinctCounts(input, budget, this.plan.keys.length > 0))
    return groups => accumulator.result(groups)
  }
}
