import type { ColumnBatch } from '../batch.js'
import { batchValue } from '../batchValue.js'
import { HEAVY_STEP, inSteps, LIGHT_STEP, type Steps } from '../steps.js'
import { COUNT_TYPE, doubleBatch, type Accumulator, type Input } from './accumulator.js'
import type { Budget } from './budget.js'
import { PairIds } from './idTables.js'
import { ValueIds } from './valueIds.js'

function countRows(counts: Float64Array, ids: Uint32Array, validity: Uint8Array | undefined, from: number, to: number): void {
  if (validity) for (let row = from; row < to; row++) counts[ids[row]] += validity[row] === 0 ? 0 : 1
  else for (let row = from; row < to; row++) counts[ids[row]]++
}

/** Counts rows, or the values that are not null. */
export class Counts implements Accumulator {
  private counts: Float64Array = new Float64Array(0)

  constructor(protected readonly budget: Budget) {}

  /** The counts themselves, for a loop that has to look at each value anyway. */
  open(groups: number): Float64Array {
    return this.counts = this.budget.grown(this.counts, groups)
  }

  addRows(ids: Uint32Array, groups: number, validity?: Uint8Array): Steps {
    const counts = this.open(groups)
    return inSteps(0, ids.length, 4 * LIGHT_STEP, (from, to) => { countRows(counts, ids, validity, from, to) })
  }

  add(batch: ColumnBatch, ids: Uint32Array, groups: number): Steps {
    const { vector, type } = batch
    // JSON has a null of its own, which is stored as text.
    if (vector.layout !== 'values' && type.kind !== 'json') return this.addRows(ids, groups, batch.validity)
    const counts = this.open(groups)
    return inSteps(0, batch.length, vector.layout === 'values' ? LIGHT_STEP : HEAVY_STEP, (from, to) => {
      for (let row = from; row < to; row++) if ((batchValue(batch, row) ?? null) !== null) counts[ids[row]]++
    })
  }

  of(group: number): number {
    return group < this.counts.length ? this.counts[group] : 0
  }

  result(groups: Uint32Array): Steps<ColumnBatch> {
    return doubleBatch(groups, COUNT_TYPE, this.budget, group => this.of(group))
  }
}

/** Counts the different values that are not null. */
export class DistinctCounts extends Counts {
  private readonly values: ValueIds
  /** Each value of each group. Absent where all rows are in one group. */
  private readonly seen: PairIds | undefined
  private valueIds: Uint32Array = new Uint32Array(0)

  constructor({ type }: Input, budget: Budget, isGrouped: boolean) {
    super(budget)
    this.values = new ValueIds(type, budget, false)
    this.seen = isGrouped ? new PairIds(budget) : undefined
  }

  override* add(batch: ColumnBatch, ids: Uint32Array, groups: number): Steps {
    const { values, seen, budget } = this
    const counts = this.open(groups)
    const valueIds = this.valueIds = budget.grown(this.valueIds, batch.length)
    yield* values.assign(batch, valueIds)
    const { nullId } = values
    if (!seen) {
      counts[0] = values.count - (nullId < 0 ? 0 : 1)
      return
    }
    yield* inSteps(0, batch.length, LIGHT_STEP, (from, to) => {
      for (let row = from; row < to; row++) {
        const { count } = seen
        if (valueIds[row] !== nullId && seen.idOf(ids[row], valueIds[row]) === count) counts[ids[row]]++
      }
    })
  }
}
