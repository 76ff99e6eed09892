import type { ColumnType } from '../../values/columnType.js'
import { RANK } from '../../values/order.js'
import { sampledBytes, valueBatch, type BytesVector, type ColumnBatch, type DictionaryVector, type NumberArray } from '../batch.js'
import { batchKeys, type RowKeyWriter } from '../batchKeys.js'
import { RowSort } from '../rowSort.js'
import { LIGHT_STEP, type Steps } from '../steps.js'
import { storageOf, takeRows } from '../takeRows.js'
import { countUp } from '../wordSort.js'
import type { Budget } from './budget.js'
import { KeyIds, PairIds } from './idTables.js'

/** Stored forms whose ids are remembered, which spares making their keys. With more, the look would miss the processor's cache. */
const MAX_REMEMBERED = 65_536
const MAX_REMEMBERED_LENGTH = 256
/** An entry of a Map, with its share of the table. */
const ENTRY_BYTES = 48
/** Bytes of keys that one step writes. */
const STEP_BYTES = 65_536
/** What `RowSort` takes for each row. */
const SORT_BYTES = 21

/** Fills in the ids of some rows, and gives the row that it stopped at. */
type Assign = (from: number, to: number) => number

/** Numbers the different values of a column. Two are the same if the one order says so, and null is one of them. */
export class ValueIds {
  /** -1 until a null is met. */
  nullId = -1
  private readonly keys: KeyIds
  /** The first value of each id, in order. */
  private readonly firsts: ColumnBatch[] = []
  /** Of the batch at hand: the rows that brought new ids. */
  private fresh: Uint32Array = new Uint32Array(0)
  private freshCount = 0
  private spent = 0
  private readonly primitives = new Map<unknown, number>()
  /** For each code of the latest dictionary, its id plus one. */
  private codes: { dictionary: BytesVector, known: Uint32Array } | undefined
  private numbers: { storage: string, forms: PairIds, ids: Uint32Array } | undefined

  /** Without `keepsValues` it only counts, and `values` has nothing to give. */
  constructor(private readonly type: ColumnType | undefined, private readonly budget: Budget, private readonly keepsValues = true) {
    this.keys = new KeyIds(budget)
  }

  get count(): number {
    return this.keys.count
  }

  /** Writes the id of each row of a batch to `ids`. */
  * assign(batch: ColumnBatch, ids: Uint32Array): Steps {
    const { vector, length } = batch
    const write = batchKeys(batch, this.type)
    const assign = vector.layout === 'values'
      ? this.byPrimitive(batch, vector.data, write, ids)
      : vector.layout === 'numbers'
        ? this.byBits(batch, vector.data, write, ids)
        : vector.layout === 'dictionary' ? this.byCode(batch, vector, write, ids) : this.byKey(write, ids)
    this.freshCount = 0
    for (let row = 0; row < length;) {
      this.spent = 0
      row = assign(row, Math.min(row + LIGHT_STEP, length))
      yield
    }
    if (this.freshCount === 0) return
    const rows = this.fresh.subarray(0, this.freshCount)
    const firsts = vector.layout === 'values' ? yield* plainValues(batch, rows) : yield* takeRows([batch], rows, 0)
    this.budget.spend(sampledBytes(firsts))
    this.firsts.push(firsts)
  }

  /** The value of each of these ids. */
  values(ids: Uint32Array): Steps<ColumnBatch> {
    return takeRows(this.firsts, ids, 0)
  }

  /** All ids, in the order of their values, with null last. */
  * order(): Steps<Uint32Array> {
    const { count, offsets, writer } = this.keys
    this.budget.spend(count * SORT_BYTES)
    const sort = new RowSort(yield* countUp(count))
    if (count > 1) yield* sort.refine({ offsets, writer, plan: { descending: false } })
    this.budget.spend(sort.rows.byteLength - count * SORT_BYTES)
    return sort.rows
  }

  private idByKey(write: RowKeyWriter, row: number): number {
    const { keys, keys: { writer, count } } = this
    const start = writer.length
    write(writer, row)
    this.spent += 8 + writer.length - start
    const id = keys.idOfWritten()
    if (id < count) return id
    if (writer.bytes[start] === RANK.null) this.nullId = id
    if (this.keepsValues) {
      this.fresh = this.budget.grown(this.fresh, this.freshCount + 1)
      this.fresh[this.freshCount++] = row
    }
    return id
  }

  private idOfNull(write: RowKeyWriter, row: number): number {
    return this.nullId < 0 ? this.idByKey(write, row) : this.nullId
  }

  private byKey(write: RowKeyWriter, ids: Uint32Array): Assign {
    return (from, to) => {
      let row = from
      for (; row < to && this.spent < STEP_BYTES; row++) ids[row] = this.idByKey(write, row)
      return row
    }
  }

  private byCode({ validity }: ColumnBatch, { indices, dictionary }: DictionaryVector, write: RowKeyWriter, ids: Uint32Array): Assign {
    // Batches may share a dictionary.
    if (this.codes?.dictionary !== dictionary) this.codes = { dictionary, known: new Uint32Array(dictionary.offsets.length) }
    const { known } = this.codes
    return (from, to) => {
      let row = from
      while (this.spent < STEP_BYTES && (row = knownIds(indices, validity, known, ids, row, to)) < to) {
        if (validity?.[row] === 0) ids[row] = this.idOfNull(write, row)
        else known[indices[row]] = 1 + (ids[row] = this.idByKey(write, row))
        row++
      }
      return row
    }
  }

  private byBits(batch: ColumnBatch, data: NumberArray, write: RowKeyWriter, ids: Uint32Array): Assign {
    const { budget } = this
    const { validity } = batch
    const storage = storageOf(batch)
    // Bits mean one value only within one storage. The rare batch of another goes the long way.
    const numbers = this.numbers ??= { storage, forms: new PairIds(budget), ids: new Uint32Array(0) }
    if (numbers.storage !== storage) return this.byKey(write, ids)
    const { forms } = numbers
    const words = wordsOf(data)
    const isWide = data.BYTES_PER_ELEMENT === 8
    return (from, to) => {
      for (let row = from; row < to; row++) {
        if (validity?.[row] === 0) {
          ids[row] = this.idOfNull(write, row)
          continue
        }
        const low = words[isWide ? 2 * row : row]
        const high = isWide ? words[2 * row + 1] : 0
        const form = forms.find(low, high)
        if (form >= 0) {
          ids[row] = numbers.ids[form]
          continue
        }
        ids[row] = this.idByKey(write, row)
        if (forms.count < MAX_REMEMBERED) {
          numbers.ids = budget.grown(numbers.ids, forms.count + 1)
          numbers.ids[forms.idOf(low, high)] = ids[row]
        }
        if (this.spent >= STEP_BYTES) return row + 1
      }
      return to
    }
  }

  private byPrimitive({ validity }: ColumnBatch, values: unknown[], write: RowKeyWriter, ids: Uint32Array): Assign {
    const { primitives } = this
    return (from, to) => {
      for (let row = from; row < to; row++) {
        const value = validity?.[row] === 0 ? null : values[row]
        const known = primitives.get(value)
        if (known !== undefined) {
          ids[row] = known
          continue
        }
        ids[row] = this.idByKey(write, row)
        const isSmall = typeof value === 'string' ? value.length <= MAX_REMEMBERED_LENGTH : value === null || typeof value !== 'object'
        if (isSmall && primitives.size < MAX_REMEMBERED) {
          this.budget.spend(ENTRY_BYTES)
          primitives.set(value, ids[row])
        }
        if (this.spent >= STEP_BYTES) return row + 1
      }
      return to
    }
  }
}

/** Fills in ids for as long as their codes are known, and gives the row that it stopped at. */
function knownIds(codes: Uint32Array, validity: Uint8Array | undefined, known: Uint32Array, ids: Uint32Array, from: number, to: number): number {
  for (let row = from; row < to; row++) {
    const id = known[codes[row]]
    if (id === 0 || validity?.[row] === 0) return row
    ids[row] = id - 1
  }
  return to
}

/** The bits of each slot: one word, or the low and the high one. */
export function wordsOf(data: NumberArray): Int32Array {
  return data instanceof Uint8Array ? new Int32Array(data) : new Int32Array(data.buffer, data.byteOffset, data.byteLength / 4)
}

/** A group has one name, whichever of its rows came first: null and not undefined, 0 and not -0. */
function* plainValues(batch: ColumnBatch, rows: Uint32Array): Steps<ColumnBatch> {
  const { vector } = yield* takeRows([batch], rows, 0)
  return valueBatch((vector.layout === 'values' ? vector.data : []).map(value => value === 0 ? 0 : value ?? null))
}
