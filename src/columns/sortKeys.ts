import type { Collator, ColumnType } from '../values/columnType.js'
import { KeyWriter } from '../values/keyWriter.js'
import { RANK } from '../values/order.js'
import type { ColumnBatch } from './batch.js'
import { batchKeys, STEP_BYTES } from './batchKeys.js'
import { batchValue } from './batchValue.js'
import { Collation } from './collation.js'
import { FewValues } from './fewValues.js'
import { inSteps, LIGHT_STEP, type Steps } from './steps.js'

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
