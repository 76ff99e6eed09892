import type { KeyWriter } from '../../values/keyWriter.js'
import { RANK } from '../../values/order.js'
import { valueBatch, valueBytes, type ColumnBatch, type NumberArray } from '../batch.js'
import { visitKeys } from '../batchKeys.js'
import { batchValue } from '../batchValue.js'
import { HEAVY_STEP, inSteps, LIGHT_STEP, type Steps } from '../steps.js'
import { storageOf, takeRows } from '../takeRows.js'
import { countUp } from '../wordSort.js'
import type { Accumulator, Input } from './accumulator.js'
import type { Budget } from './budget.js'
import { wordsOf } from './valueIds.js'
import type { Rows } from './wholeSums.js'

/** 1 for the greatest, and -1 for the least. */
type Sign = 1 | -1

/** The extremes of batches that are stored alike as numbers, kept in that same form. */
class StoredExtremes {
  readonly storage: string
  private readonly type: ColumnBatch['type']
  private best: NumberArray
  private isSet: Uint8Array = new Uint8Array(0)

  constructor(first: ColumnBatch, data: NumberArray, private readonly sign: Sign, private readonly budget: Budget) {
    this.storage = storageOf(first)
    this.type = first.type
    this.best = data.slice(0, 0)
  }

  add(data: NumberArray, validity: Uint8Array | undefined, ids: Uint32Array, groups: number): Steps {
    this.grow(groups)
    return inSteps(0, ids.length, LIGHT_STEP, (from, to) => {
      if (data instanceof BigInt64Array || data instanceof BigUint64Array) this.addWide(data, { ids, validity, from, to })
      else this.addNarrow(data, { ids, validity, from, to })
    })
  }

  /** By group id. */
  batch(groups: number): ColumnBatch {
    this.grow(groups)
    return { length: groups, type: this.type, validity: this.isSet, vector: { layout: 'numbers', data: this.best } }
  }

  private grow(groups: number): void {
    this.best = this.budget.grown(this.best, groups)
    this.isSet = this.budget.grown(this.isSet, groups)
  }

  private addNarrow(data: ArrayLike<number>, { ids, validity, from, to }: Rows): void {
    const { isSet, sign } = this
    const best = this.best as Float64Array
    for (let row = from; row < to; row++) {
      if (validity?.[row] === 0) continue
      const group = ids[row]
      const value = data[row]
      // NaN lies above every number.
      const wins = sign > 0 ? value > best[group] || Number.isNaN(value) : value < best[group] || Number.isNaN(best[group])
      if (!wins && isSet[group] === 1) continue
      best[group] = value
      isSet[group] = 1
    }
  }

  private addWide(data: BigInt64Array | BigUint64Array, { ids, validity, from, to }: Rows): void {
    const { isSet, sign } = this
    const [words, best] = [wordsOf(data), wordsOf(this.best)]
    const flip = data instanceof BigInt64Array ? 0 : 1 << 31
    for (let row = from; row < to; row++) {
      if (validity?.[row] === 0) continue
      const group = ids[row]
      const difference = (words[2 * row + 1] ^ flip) - (best[2 * group + 1] ^ flip) || (words[2 * row] >>> 0) - (best[2 * group] >>> 0)
      if (difference * sign <= 0 && isSet[group] === 1) continue
      best[2 * group] = words[2 * row]
      best[2 * group + 1] = words[2 * row + 1]
      isSet[group] = 1
    }
  }
}

/** The numbers that `KeyedExtremes` has for a group: where its key lies, and the row of the batch at hand that has it, plus one. */
const [START, LENGTH, ROOM, ROW, FIELDS] = [0, 1, 2, 3, 4]

/** The extremes of any values, by their keys. */
class KeyedExtremes {
  readonly values: unknown[] = []
  private keys: Uint8Array = new Uint8Array(0)
  private keysEnd = 0
  private fields: Uint32Array = new Uint32Array(0)

  constructor(private readonly input: Input, private readonly sign: Sign, private readonly budget: Budget) {}

  * add(batch: ColumnBatch, ids: Uint32Array, groups: number): Steps {
    const { values, budget } = this
    const fields = this.fields = budget.grown(this.fields, FIELDS * groups)
    while (values.length < groups) budget.spend(valueBytes(values[values.push(null) - 1]))
    yield* visitKeys(batch, this.input.type, (writer, row) => {
      const at = FIELDS * ids[row]
      if (writer.bytes[0] === RANK.null || fields[at + LENGTH] > 0 && this.compare(writer, at) * this.sign <= 0) return
      this.keep(writer, at)
      fields[at + ROW] = row + 1
    })
    // In a sorted column every row is a new extreme, so the values are made only at the end of a batch.
    yield* inSteps(0, batch.length, 4 * HEAVY_STEP, (from, to) => {
      for (let row = from; row < to; row++) {
        const group = ids[row]
        if (fields[FIELDS * group + ROW] !== row + 1) continue
        fields[FIELDS * group + ROW] = 0
        const value = batchValue(batch, row)
        budget.spend(valueBytes(value) - valueBytes(values[group]))
        values[group] = value
      }
    })
  }

  private compare({ bytes, length }: KeyWriter, at: number): number {
    const { keys, fields } = this
    const start = fields[at + START]
    const shared = Math.min(length, fields[at + LENGTH])
    for (let index = 0; index < shared; index++) if (bytes[index] !== keys[start + index]) return bytes[index] - keys[start + index]
    return length - fields[at + LENGTH]
  }

  private keep({ bytes, length }: KeyWriter, at: number): void {
    const { fields } = this
    if (length > fields[at + ROOM]) {
      fields[at + START] = this.keysEnd
      this.keysEnd += fields[at + ROOM] = Math.max(length, 2 * fields[at + ROOM])
      this.keys = this.budget.grown(this.keys, this.keysEnd)
    }
    fields[at + LENGTH] = length
    for (let index = 0, to = fields[at + START]; index < length; index++) this.keys[to + index] = bytes[index]
  }
}

/** The least or the greatest value of each group, in the one order. */
export class Extremes implements Accumulator {
  private stored: StoredExtremes | undefined
  private keyed: KeyedExtremes | undefined
  private groups = 0

  constructor(private readonly input: Input, private readonly sign: Sign, private readonly budget: Budget) {}

  * add(batch: ColumnBatch, ids: Uint32Array, groups: number): Steps {
    const { vector } = batch
    this.groups = groups
    if (!this.keyed && vector.layout === 'numbers' && batch.type.kind === this.input.type?.kind) {
      this.stored ??= new StoredExtremes(batch, vector.data, this.sign, this.budget)
      if (this.stored.storage === storageOf(batch)) {
        yield* this.stored.add(vector.data, batch.validity, ids, groups)
        return
      }
    }
    this.keyed ??= new KeyedExtremes(this.input, this.sign, this.budget)
    if (this.stored) yield* this.keyed.add(this.stored.batch(groups), yield* countUp(groups), groups)
    this.stored = undefined
    yield* this.keyed.add(batch, ids, groups)
  }

  result(groups: Uint32Array): Steps<ColumnBatch> {
    this.budget.spend(9 * groups.length)
    return takeRows([this.stored?.batch(this.groups) ?? valueBatch(this.keyed?.values ?? [null])], groups, 0)
  }
}
