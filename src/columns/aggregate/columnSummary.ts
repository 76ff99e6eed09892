import type { ColumnBatch } from '../batch.js'
import { batchValue } from '../batchValue.js'
import type { Steps } from '../steps.js'
import type { Input } from './accumulator.js'
import { Budget, MemoryLimitError } from './budget.js'
import { DistinctCounts } from './counts.js'
import { Quantiles } from './quantiles.js'
import { Sums } from './sums.js'

const MAX_DISTINCT_BYTES = 64 * 2 ** 20
/** At 8 bytes each. */
const MAX_QUARTILE_VALUES = 16_000_000

export interface Summary {
  /** Of numbers. NaN if one of them is. */
  mean?: number
  /** Of up to 16,000,000 numbers: the lower quartile, the median and the upper quartile. */
  quartiles?: [number, number, number]
  /** How many different values there are, nulls aside. Absent where counting them would take over 64 MiB. */
  distinctCount?: number
}

/** The kernel's aggregates of one whole column, in bounded memory: one that would need more is left out. */
export class ColumnSummary {
  private distinct: DistinctCounts | undefined
  private readonly sums: Sums | undefined
  private readonly quantiles: Quantiles | undefined
  /** All rows are in group 0. */
  private ids = new Uint32Array(0)

  /** `numbers` is the count of the values, where all are numbers. */
  constructor(input: Input, numbers: number | undefined) {
    this.distinct = new DistinctCounts(input, new Budget(MAX_DISTINCT_BYTES), false)
    if (numbers === undefined) return
    this.sums = new Sums(input, new Budget(Infinity))
    if (numbers <= MAX_QUARTILE_VALUES) this.quantiles = new Quantiles(input, new Budget(Infinity), numbers)
  }

  * add(batch: ColumnBatch): Steps {
    if (this.ids.length < batch.length) this.ids = new Uint32Array(batch.length)
    const ids = this.ids.subarray(0, batch.length)
    try {
      for (const accumulator of [this.sums, this.quantiles, this.distinct]) if (accumulator) yield* accumulator.add(batch, ids, 1)
    } catch (error) {
      if (!(error instanceof MemoryLimitError)) throw error
      this.distinct = undefined
    }
  }

  * result(): Steps<Summary> {
    const { sums, quantiles, distinct } = this
    const all = Uint32Array.of(0)
    const summary: Summary = distinct ? { distinctCount: distinct.of(0) } : {}
    if (sums) summary.mean = Number(batchValue(yield* sums.mean(all), 0))
    if (!quantiles) return summary
    const quartiles: number[] = []
    for (const share of [0.25, 0.5, 0.75]) quartiles.push(Number(batchValue(yield* quantiles.result(all, share), 0)))
    return { ...summary, quartiles: quartiles as Summary['quartiles'] }
  }
}
