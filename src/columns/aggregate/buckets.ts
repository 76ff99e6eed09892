import type { ColumnType } from '../../values/columnType.js'
import { isTemporal } from '../../values/moment.js'
import { valueBatch, type ColumnBatch } from '../batch.js'
import { batchDoubles } from '../batchKeys.js'
import { batchValue } from '../batchValue.js'
import { HEAVY_STEP, inSteps, LIGHT_STEP, type Steps } from '../steps.js'
import { wrongValueError, type Input } from './accumulator.js'
import { Bins } from './bins.js'
import { hourReader, hoursOf, isCyclic, PART_OF_HOURS, partLabel, partType, type DatePart } from './dateParts.js'

/** The width of a bin, or a part of a date. */
export type Bucket = number | DatePart

/** A number that stands for a bucket, and sorts as it does. It is text where a double would not be exact. */
type Ordinal = number | string | null

export const ORDINAL_TYPE: ColumnType = { kind: 'decimal' }

/** How the values of a column fall into buckets. */
export interface Buckets {
  type: ColumnType | undefined
  /** Takes no null. Throws for a value that falls into none. */
  ordinalOf(value: unknown): Ordinal
  /** The same for the slots of a flat batch, with no value made. NaN leaves a row to `ordinalOf`. */
  flat(batch: ColumnBatch): ((index: number) => number) | undefined
  label(ordinal: number | string): unknown
}

function binBuckets(width: number, input: Input): Buckets {
  const bins = new Bins(width, input.type)
  return {
    type: bins.type,
    ordinalOf(value) {
      const edge = bins.edgeOf(value)
      if (edge === undefined) throw wrongValueError('Bins need numbers', input, value)
      return edge
    },
    flat(batch) {
      const read = batchDoubles(batch, input.type)
      return read && (bins.isExact ? index => bins.exactEdgeBelow(read(index)) : index => bins.edgeBelow(read(index)))
    },
    label: edge => bins.label(edge),
  }
}

function dateBuckets(part: DatePart, input: Input): Buckets {
  const source = isTemporal(input.type?.kind) ? input.type : undefined
  const type = partType(part, source)
  const partOf = PART_OF_HOURS[part]
  return {
    type,
    ordinalOf(value) {
      const hours = hoursOf(value, source)
      if (hours === undefined) throw wrongValueError(`Groups by ${part} need dates`, input, value)
      return Number.isFinite(hours) ? partOf(hours) : isCyclic(part) ? null : hours
    },
    flat(batch) {
      if (batch.vector.layout !== 'numbers' || !isTemporal(batch.type.kind)) return undefined
      const read = hourReader(batch.vector.data, batch.type)
      return index => partOf(read(index))
    },
    label: ordinal => partLabel(Number(ordinal), type),
  }
}

export function bucketsOf(by: Bucket, input: Input): Buckets {
  return typeof by === 'number' ? binBuckets(by, input) : dateBuckets(by, input)
}

export function labelOf(buckets: Buckets, ordinal: unknown): unknown {
  return ordinal === null ? null : buckets.label(ordinal as number | string)
}

export function ordinalOf(buckets: Buckets, value: unknown): Ordinal {
  return value === null || value === undefined ? null : buckets.ordinalOf(value)
}

/** The ordinal of each row, as a column of `ORDINAL_TYPE`. */
export function* ordinalBatch(buckets: Buckets, batch: ColumnBatch): Steps<ColumnBatch> {
  const { length, validity } = batch
  const read = buckets.flat(batch)
  if (read) {
    const data = new Float64Array(length)
    const left = { count: 0 }
    yield* inSteps(0, length, LIGHT_STEP, (from, to) => {
      for (let row = from; row < to; row++) if (validity?.[row] !== 0 && Number.isNaN(data[row] = read(row))) left.count++
    })
    if (left.count === 0 || batch.type.kind === 'float') return { length, validity, type: { kind: 'float', bits: 64 }, vector: { layout: 'numbers', data } }
  }
  const ordinals: Ordinal[] = []
  yield* inSteps(0, length, 4 * HEAVY_STEP, (from, to) => {
    for (let row = from; row < to; row++) ordinals.push(ordinalOf(buckets, batchValue(batch, row)))
  })
  return valueBatch(ordinals)
}
