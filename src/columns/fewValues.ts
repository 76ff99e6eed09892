import type { ColumnType } from '../values/columnType.js'
import { compareKeys } from '../values/keyWriter.js'
import { keyOf, RANK } from '../values/order.js'
import { valueBatch, type ColumnBatch } from './batch.js'
import { batchValue } from './batchValue.js'
import { LIGHT_STEP, type Steps } from './steps.js'

/** A rank is one byte, and nulls need one at either end. */
const MAX_VALUES = 254
/** All their keys are made in one step. */
const MAX_LENGTH = 1024

/** The rows of a column as one byte each, for as long as it has few distinct values. Those sort in one pass. */
export class FewValues {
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
