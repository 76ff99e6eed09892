import type { ColumnBatch } from '../batch.js'
import { doubleReader } from '../batchKeys.js'
import { batchValue } from '../batchValue.js'
import { HEAVY_STEP, inSteps, LIGHT_STEP, type Steps } from '../steps.js'
import { DOUBLE_TYPE, type Accumulator, type Input } from './accumulator.js'
import type { Budget } from './budget.js'
import { isNumberType, numberText } from './sums.js'

/** Up to this many values are simply sorted. */
const FEW = 1024

/** Values before `below` are less than a pivot, those from `above` on greater, and those from `next` unseen. */
interface Parts { below: number, next: number, above: number }

function partitionSome(values: Float64Array, pivot: number, parts: Parts): void {
  let { below, next, above } = parts
  for (let left = 4 * LIGHT_STEP; left > 0 && next < above; left--) {
    const value = values[next]
    if (value < pivot) {
      values[next++] = values[below]
      values[below++] = value
    } else if (value === pivot) {
      next++
    } else {
      values[next] = values[--above]
      values[above] = value
    }
  }
  Object.assign(parts, { below, next, above })
}

/** What would be at `place` if the values from `start` up to `end` were sorted, with NaN last. It reorders them. */
function* select(values: Float64Array, start: number, end: number, place: number): Steps<number> {
  let [low, high] = [start, end]
  while (high - low > FEW) {
    const drawn = values[low + Math.floor(Math.random() * (high - low))]
    const pivot = Number.isNaN(drawn) ? Infinity : drawn
    const parts = { below: low, next: low, above: high }
    for (; parts.next < parts.above; yield) partitionSome(values, pivot, parts)
    if (place < parts.below) high = parts.below
    else if (place < parts.above) return pivot
    else if (pivot === Infinity) return NaN
    else low = parts.above
  }
  return values.subarray(low, high).sort()[place - low]
}

export function between(low: number, high: number, fraction: number): number {
  return (low === high ? low : low * (1 - fraction) + high * fraction) + 0
}

/** Medians and other quantiles, as doubles. It keeps every value: 12 bytes a row, and 8 more at the end. */
export class Quantiles implements Accumulator {
  private readonly chunks: { values: Float64Array, ids: Uint32Array }[] = []
  /** The values of group `g` come to lie from `starts[g]` up to `starts[g + 1]`. Until then, `starts[g + 2]` counts them. */
  private starts: Uint32Array = new Uint32Array(0)
  private byGroup: Float64Array | undefined
  /** Decimals are kept unscaled, so that the middle of two rounds only once. */
  private readonly scale: number

  /** Where there is one group, of about `expected` values, they are kept in one array from the start, and take 8 bytes each. */
  constructor(private readonly input: Input, private readonly budget: Budget, expected?: number) {
    if (expected !== undefined) this.byGroup = budget.make(Float64Array, expected)
    this.scale = input.type?.kind === 'decimal' ? Math.min(Math.max(input.type.scale ?? 0, 0), 22) : 0
  }

  * add(batch: ColumnBatch, groupIds: Uint32Array, groups: number): Steps {
    const { budget } = this
    const { vector, validity, length, type } = batch
    const starts = this.starts = budget.grown(this.starts, groups + 2)
    const [values, ids] = [budget.make(Float64Array, length), budget.make(Uint32Array, length)]
    const flat = vector.layout === 'numbers' && isNumberType(type) && (type.scale ?? 0) === this.scale ? doubleReader(vector.data) : undefined
    let count = 0
    yield* inSteps(0, length, flat ? LIGHT_STEP : 8 * HEAVY_STEP, (from, to) => {
      for (let row = from; row < to; row++) {
        const value = validity?.[row] === 0 ? undefined : flat ? flat(row) : this.doubleOf(batchValue(batch, row))
        if (value === undefined) continue
        values[count] = value
        starts[(ids[count++] = groupIds[row]) + 2]++
      }
    })
    if (!this.byGroup) {
      this.chunks.push({ values: values.subarray(0, count), ids: ids.subarray(0, count) })
      return
    }
    this.byGroup = budget.grown(this.byGroup, starts[2])
    this.byGroup.set(values.subarray(0, count), starts[1])
    starts[1] = starts[2]
    budget.free(values)
    budget.free(ids)
  }

  /** `share` is 0.5 for the median. Between two values it interpolates, as SQL's `percentile_cont` does. */
  * result(groups: Uint32Array, share: number): Steps<ColumnBatch> {
    const { length } = groups
    const values = this.byGroup ??= yield* this.gather()
    const { starts, budget } = this
    const divisor = Number(`1e${this.scale}`)
    const [data, validity] = [budget.make(Float64Array, length), budget.make(Uint8Array, length)]
    for (let at = 0, spent = 0; at < length && values.length > 0; at++) {
      const [start, end] = [starts[groups[at]], starts[groups[at] + 1]]
      if (start === end) continue
      const place = (end - start - 1) * share
      const fraction = place % 1
      const lower = start + Math.floor(place)
      const isFew = end - start <= FEW
      if (isFew && end - start > 1) values.subarray(start, end).sort()
      const low = isFew ? values[lower] : yield* select(values, start, end, lower)
      const high = fraction === 0 ? low : isFew ? values[lower + 1] : yield* select(values, start, end, lower + 1)
      data[at] = between(low, high, fraction) / divisor
      validity[at] = 1
      if ((spent += end - start) < LIGHT_STEP / 2) continue
      spent = 0
      yield
    }
    return { length, type: DOUBLE_TYPE, validity, vector: { layout: 'numbers', data } }
  }

  private doubleOf(value: unknown): number | undefined {
    if (value === null || value === undefined) return undefined
    const number = typeof value === 'number' || typeof value === 'bigint' ? Number(value) : Number(numberText(value, this.input, 'A median needs numbers'))
    return this.scale === 0 ? number : Math.round(number * 10 ** this.scale)
  }

  private* gather(): Steps<Float64Array> {
    const { starts, budget } = this
    yield* inSteps(1, starts.length, 4 * LIGHT_STEP, (from, to) => {
      for (let at = from; at < to; at++) starts[at] += starts[at - 1]
    })
    const byGroup = budget.make(Float64Array, starts.at(-1) ?? 0)
    for (const { values, ids } of this.chunks.splice(0)) {
      yield* inSteps(0, values.length, LIGHT_STEP, (from, to) => {
        for (let at = from; at < to; at++) byGroup[starts[ids[at] + 1]++] = values[at]
      })
      budget.free(values)
      budget.free(ids)
    }
    return byGroup
  }
}
