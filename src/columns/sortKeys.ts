import type { Collator, ColumnType } from '../values/columnType.js'
import { compareKeys, KeyWriter } from '../values/keyWriter.js'
import { keyOf, RANK } from '../values/order.js'
import { valueBatch, type ColumnBatch } from './batch.js'
import { batchKeys, STEP_BYTES } from './batchKeys.js'
import { batchValue } from './batchValue.js'
import { Collation } from './collation.js'
import { inSteps, LIGHT_STEP, type Steps } from './steps.js'

/** A rank is one byte, and nulls need one at either end. */
const MAX_VALUES = 254
/** All their keys are made in one step. */
const MAX_LENGTH = 1024

/** The rows of a column as one byte each, for as long as it has few distinct values. Those sort in one pass. */
class FewValues {
  readonly codes: Uint8Array
  private readonly codeOf = new Map<unknown, number>()
  private rows = 0

  constructor(numRows: number) {
    this.codes = new Uint8Array(numRows)
  }

  /** Takes the next rows, or gives false and takes none of them. */
  * add(batch: ColumnBatch): Steps<boolean> {
    if (batch.vector.layout !== 'values') return false
    for (let from = 0; from < batch.length; from += LIGHT_STEP) {
      if (!this.addSome(batch, from, Math.min(from + LIGHT_STEP, batch.length))) return false
      yield
    }
    this.rows += batch.length
    return true
  }

  /** The rows that were taken. */
  * batches(): Generator<ColumnBatch> {
    const values = [...this.codeOf.keys()]
    for (let from = 0; from < this.rows; from += LIGHT_STEP) {
      yield valueBatch(Array.from(this.codes.subarray(from, Math.min(from + LIGHT_STEP, this.rows)), code => values[code]))
    }
  }

  /** For each code, a byte that sorts as its value does. Values with one key, such as 1 and 1n, share it. */
  ranks(type: ColumnType | undefined, nullsFirst: boolean): number[] {
    const keys = [...this.codeOf.keys()].map(value => keyOf(value, type))
    const sorted = [...keys].sort(compareKeys)
    return keys.map(key => nullsFirst && key[0] === RANK.null ? 0 : 1 + sorted.findIndex(other => compareKeys(other, key) === 0))
  }

  private addSome(batch: ColumnBatch, from: number, to: number): boolean {
    const { codes, codeOf, rows } = this
    for (let index = from; index < to; index++) {
      const value = batchValue(batch, index)
      let code = codeOf.get(value)
      if (code === undefined) {
        const isSmall = typeof value === 'string' ? value.length <= MAX_LENGTH : value === null || typeof value !== 'object'
        if (!isSmall || codeOf.size === MAX_VALUES) return false
        codeOf.set(value, code = codeOf.size)
      }
      codes[rows + index] = code
    }
    return true
  }
}

export interface KeyPlan {
  numRows: number
  type: ColumnType | undefined
  descending: boolean
  collator: Collator | undefined
  /** By row number, 0 where the row already has its place and needs no key. Absent when all need one. */
  tied: Uint8Array | undefined
  /** The part of each key to keep: `width` bytes, after the first `skip`. */
  skip: number
  width: number
}

/** Rows from which the size of all keys is foretold, and the most that is set aside on their word. */
const HINT_ROWS = 1024
const MAX_HINT_BYTES = 2 ** 28

/** The keys of one column, end to end in one buffer, in order of row number. */
export class SortKeys {
  readonly writer = new KeyWriter()
  /** The key of row number `r` is at `offsets[r]` up to `offsets[r + 1]`. */
  readonly offsets: Uint32Array
  /** Whether any key goes on beyond the part that is kept. */
  isCut = false
  private readonly collation: Collation | undefined
  /** Has the rows in place of `writer`, until it meets too many values. */
  private few: FewValues | undefined
  private rows = 0

  constructor(readonly plan: KeyPlan) {
    this.offsets = new Uint32Array(plan.numRows + 1)
    this.collation = plan.collator && new Collation(plan.collator)
    if (!plan.collator && plan.skip === 0) this.few = new FewValues(plan.numRows)
  }

  /** Takes the next rows of the column. */
  * add(batch: ColumnBatch): Steps {
    const { few } = this
    if (few && (yield* few.add(batch))) return
    this.few = undefined
    for (const earlier of few?.batches() ?? []) yield* this.writeKeys(earlier)
    yield* this.writeKeys(batch)
  }

  /** Call it after the last batch. */
  * finish(): Steps {
    if (this.few) yield* this.writeRanks(this.few)
    else if (this.collation && this.plan.skip === 0) yield* this.rankStrings(this.collation)
  }

  private* writeKeys(batch: ColumnBatch): Steps {
    const { writer, offsets, plan: { type, tied } } = this
    const write = batchKeys(batch, type)
    const writeSome = (from: number): number => {
      let index = from
      for (let spent = 0; index < batch.length && spent < STEP_BYTES; index++) {
        const start = writer.length
        if (tied?.[this.rows] !== 0) {
          write(writer, index)
          spent += writer.length - start
          if (this.collation && writer.bytes[start] === RANK.text) this.collate(this.collation, start, batchValue(batch, index))
          this.trim(start)
        }
        offsets[++this.rows] = writer.length
      }
      return index
    }
    for (let index = 0; index < batch.length; index = writeSome(index)) {
      this.makeRoom()
      yield
    }
  }

  private* writeRanks(few: FewValues): Steps {
    const { writer, offsets, plan: { numRows, type, descending } } = this
    const ranks = few.ranks(type, descending)
    writer.reserve(numRows)
    writer.length = numRows
    yield* inSteps(0, numRows, LIGHT_STEP, (from, to) => {
      for (let row = from; row < to; row++) {
        writer.bytes[row] = ranks[few.codes[row]]
        offsets[row + 1] = row + 1
      }
    })
  }

  private* rankStrings(collation: Collation): Steps {
    const ranks = yield* collation.ranks()
    const { offsets, writer: { bytes, view } } = this
    yield* inSteps(0, this.rows, LIGHT_STEP, (from, to) => {
      for (let row = from; row < to; row++) {
        const at = offsets[row]
        if (offsets[row + 1] > at && bytes[at] === RANK.text && bytes[at + 1] === 0) view.setUint32(at + 2, ranks[view.getUint32(at + 2)])
      }
    })
  }

  /** A string's key becomes its number in the collation, until `finish` knows its rank. Binary follows all strings. */
  private collate(collation: Collation, start: number, value: unknown): void {
    const { writer } = this
    writer.length = start + 1
    writer.byte(value instanceof Uint8Array ? 1 : 0)
    if (value instanceof Uint8Array) writer.copy(value, 0, value.length)
    else writer.uint32(collation.add(String(value)))
  }

  private trim(start: number): void {
    const { writer, plan: { descending, skip, width } } = this
    // A descending sort turns all keys around, and nulls still have to come last.
    if (descending && writer.bytes[start] === RANK.null) writer.bytes[start] = 0
    if (skip === 0 && writer.length - start <= width) return
    this.isCut ||= writer.length - start > skip + width
    const kept = Math.max(0, Math.min(writer.length - start - skip, width))
    if (skip > 0) writer.bytes.copyWithin(start, start + skip, start + skip + kept)
    writer.length = start + kept
  }

  /** Grows the buffer to what the rows so far foretell, since each copy of a large one would be a long task. */
  private makeRoom(): void {
    const { writer, rows, plan: { numRows } } = this
    if (rows < HINT_ROWS || writer.bytes.length - writer.length > 4 * STEP_BYTES) return
    writer.reserve(Math.ceil(Math.min(writer.length / rows * (numRows - rows) * 1.25, MAX_HINT_BYTES)) + 4 * STEP_BYTES)
  }
}
