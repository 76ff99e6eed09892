import type { ColumnType } from '../../values/columnType.js'
import { previewValue } from '../../values/formatValue.js'
import type { ColumnBatch } from '../batch.js'
import { inSteps, LIGHT_STEP, type Steps } from '../steps.js'
import type { Budget } from './budget.js'

/** A column that the kernel reads. */
export interface Input { column: string, type: ColumnType | undefined }

/** The running state of an aggregate for all groups, in arrays by group id. */
export interface Accumulator {
  /** Row `i` of the batch is in the group `ids[i]`, which is below `groups`. */
  add(batch: ColumnBatch, ids: Uint32Array, groups: number): Steps
}

export const COUNT_TYPE: ColumnType = { kind: 'integer', signed: true }
export const DOUBLE_TYPE: ColumnType = { kind: 'float', bits: 64 }

export function wrongValueError(need: string, { column }: Input, value: unknown): Error {
  const text = previewValue(value, undefined, 80)
  return new TypeError(`${need}, but the column ${JSON.stringify(column)} has the value ${typeof value === 'string' ? JSON.stringify(text) : text}.`)
}

/** A column of doubles, with null where `valueOf` gives nothing. */
export function* doubleBatch(groups: Uint32Array, type: ColumnType, budget: Budget, valueOf: (group: number) => number | undefined): Steps<ColumnBatch> {
  const { length } = groups
  const data = budget.make(Float64Array, length)
  const validity = budget.make(Uint8Array, length)
  yield* inSteps(0, length, LIGHT_STEP / 4, (from, to) => {
    for (let at = from; at < to; at++) {
      const value = valueOf(groups[at])
      if (value === undefined) continue
      data[at] = value
      validity[at] = 1
    }
  })
  return { length, type, validity, vector: { layout: 'numbers', data } }
}
