import { sampledBytes, valueBatch, type ColumnBatch } from '../batch.js'
import { batchValue } from '../batchValue.js'
import { HEAVY_STEP, inSteps, LIGHT_STEP, type Steps } from '../steps.js'
import { countUp, WordSort } from '../wordSort.js'
import type { Input } from './accumulator.js'
import { bucketsOf, labelOf, ORDINAL_TYPE, ordinalBatch, type Bucket, type Buckets } from './buckets.js'
import type { Budget } from './budget.js'
import { PairIds } from './idTables.js'
import { ValueIds } from './valueIds.js'

export interface GroupKey extends Input { by?: Bucket }

/** One key. From the second on, a group is a pair: the group by the keys before, and this key's value. */
interface Level { buckets: Buckets | undefined, values: ValueIds, pairs: PairIds | undefined }

/** `table[items[0] * stride + offset]` and so on. */
function* lookUp(table: ArrayLike<number>, items: Uint32Array, budget: Budget, stride = 1, offset = 0): Steps<Uint32Array> {
  const found = budget.make(Uint32Array, items.length)
  yield* inSteps(0, items.length, LIGHT_STEP, (from, to) => {
    for (let at = from; at < to; at++) found[at] = table[items[at] * stride + offset]
  })
  return found
}

/** Where each of 0, 1, 2 and so on lies in `order`. */
export function* placesIn(order: Uint32Array, budget: Budget): Steps<Uint32Array> {
  const places = budget.make(Uint32Array, order.length)
  yield* inSteps(0, order.length, LIGHT_STEP, (from, to) => {
    for (let at = from; at < to; at++) places[order[at]] = at
  })
  return places
}

function pairUp(pairs: PairIds, ids: Uint32Array, valueIds: Uint32Array, from: number, to: number): void {
  for (let row = from; row < to; row++) ids[row] = pairs.idOf(ids[row], valueIds[row])
}

/** Numbers the groups of rows by some keys, from 0 and in order of first appearance. With no key, all rows are group 0. */
export class GroupIds {
  private readonly levels: Level[]
  private ids: Uint32Array = new Uint32Array(0)
  private valueIds: Uint32Array = new Uint32Array(0)

  constructor(keys: readonly GroupKey[], private readonly budget: Budget) {
    this.levels = keys.map((key, index) => {
      const buckets = key.by === undefined ? undefined : bucketsOf(key.by, key)
      return { buckets, values: new ValueIds(buckets ? ORDINAL_TYPE : key.type, budget), pairs: index > 0 ? new PairIds(budget) : undefined }
    })
  }

  get count(): number {
    const last = this.levels.at(-1)
    return last ? (last.pairs ?? last.values).count : 1
  }

  /** How many different values the key at that index has had. */
  valueCount(key: number): number {
    return this.levels[key].values.count
  }

  /** The group of each of `length` rows. `columns` has each key's batches of them. The next call writes over the result. */
  * assign(length: number, columns: readonly ColumnBatch[][]): Steps<Uint32Array> {
    const { budget } = this
    const ids = this.ids = budget.grown(this.ids, length)
    for (const [index, { buckets, values, pairs }] of this.levels.entries()) {
      const valueIds = pairs ? this.valueIds = budget.grown(this.valueIds, length) : ids
      let start = 0
      for (const batch of columns[index]) {
        yield* values.assign(buckets ? yield* ordinalBatch(buckets, batch) : batch, valueIds.subarray(start, start += batch.length))
      }
      if (pairs) yield* inSteps(0, length, LIGHT_STEP, (from, to) => { pairUp(pairs, ids, valueIds, from, to) })
    }
    return ids.subarray(0, length)
  }

  /** All groups, in the order of their keys, with nulls last. */
  * order(): Steps<Uint32Array> {
    const { levels, budget, count } = this
    if (levels.length === 1) return yield* levels[0].values.order()
    budget.spend(16 * count)
    const sort = new WordSort(yield* countUp(count))
    const valueIds = yield* this.valueIdsOf(sort.rows)
    // Stable sorts by the rank of each key's value, from the last key to the first.
    for (let index = levels.length - 1; index >= 0; index--) {
      const ranks = yield* placesIn(yield* levels[index].values.order(), budget)
      yield* inSteps(0, count, LIGHT_STEP, (from, to) => {
        for (let at = from; at < to; at++) sort.words[at] = ranks[valueIds[index][sort.rows[at]]]
      })
      yield* sort.radix(0, count, -1 >>> Math.clz32(ranks.length))
      budget.free(valueIds[index])
    }
    budget.spend(-12 * count)
    return sort.rows
  }

  /** For each key, its values in these groups. */
  * keys(groups: Uint32Array): Steps<ColumnBatch[]> {
    const valueIds = yield* this.valueIdsOf(groups)
    const columns: ColumnBatch[] = []
    for (const [index, { buckets, values }] of this.levels.entries()) {
      const column = buckets ? yield* labels(buckets, values, valueIds[index]) : yield* values.values(valueIds[index])
      this.budget.spend(column.vector.layout === 'values' ? 8 * column.length : sampledBytes(column))
      columns.push(column)
    }
    return columns
  }

  private* valueIdsOf(groups: Uint32Array): Steps<Uint32Array[]> {
    const valueIds: Uint32Array[] = []
    let ids = groups
    for (const { pairs } of [...this.levels].reverse()) {
      valueIds.unshift(pairs ? yield* lookUp(pairs.pairs, ids, this.budget, 2, 1) : ids)
      if (pairs) ids = yield* lookUp(pairs.pairs, ids, this.budget, 2)
    }
    return valueIds
  }
}

/** Each bucket's label is made once, however many groups have it. */
function* labels(buckets: Buckets, values: ValueIds, valueIds: Uint32Array): Steps<ColumnBatch> {
  const ordinals = yield* values.values(yield* countUp(values.count))
  const made: unknown[] = []
  yield* inSteps(0, ordinals.length, HEAVY_STEP, (from, to) => {
    for (let at = from; at < to; at++) made.push(labelOf(buckets, batchValue(ordinals, at)))
  })
  const column = new Array<unknown>(valueIds.length)
  yield* inSteps(0, column.length, LIGHT_STEP, (from, to) => {
    for (let at = from; at < to; at++) column[at] = made[valueIds[at]]
  })
  return valueBatch(column)
}
