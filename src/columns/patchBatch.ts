// A batch with some rows replaced or left out. It stays flat, so that kernels and writers keep their quick ways over the other rows.
import type { ColumnType } from '../values/columnType.js'
import { fitValue } from '../values/fitValue.js'
import { unscaledOf } from '../values/fitNumber.js'
import { exactJson } from '../values/formatValue.js'
import { Misfit } from '../values/misfit.js'
import { isTemporal, momentNanos, NANOS_PER_UNIT, parseMoment } from '../values/moment.js'
import { parseUuid } from '../values/parseText.js'
import { valueBatch, type BytesVector, type ColumnBatch, type NumberArray, type Vector } from './batch.js'
import { batchValue } from './batchValue.js'
import { HEAVY_STEP, inSteps, type Steps } from './steps.js'

const encoder = /* @__PURE__ */ new TextEncoder()
const NO_BYTES = /* @__PURE__ */ new Uint8Array(0)

type ArrayClass = new (length: number) => NumberArray

function countOf(value: unknown, { kind, scale = 0, unit = 'ms' }: ColumnType): unknown {
  if (typeof value !== 'string') return typeof value === 'boolean' ? Number(value) : value
  if (!isTemporal(kind)) return kind === 'decimal' ? unscaledOf(value, scale) : undefined
  const moment = parseMoment(value, kind)
  if (!moment || kind === 'date') return moment?.days
  const nanos = momentNanos(moment)
  return nanos % NANOS_PER_UNIT[unit] === 0n ? nanos / NANOS_PER_UNIT[unit] : undefined
}

/** Gives false where the array cannot hold the value. */
function setNumber(data: NumberArray, index: number, value: unknown, type: ColumnType): boolean {
  const count = countOf(value, type)
  const isBig = data instanceof BigInt64Array || data instanceof BigUint64Array
  if (typeof count !== 'bigint' && (typeof count !== 'number' || isBig && !Number.isInteger(count))) return false
  if (!isBig && typeof count === 'bigint' && !Number.isSafeInteger(Number(count))) return false
  const stored = data[index] = isBig ? BigInt(count) : Number(count)
  return Object.is(data[index], stored)
}

function bigEndianBytes(value: bigint): Uint8Array {
  const length = Math.ceil((value.toString(16).length + 1) / 2)
  return Uint8Array.from({ length }, (_, at) => Number(BigInt.asUintN(8, value >> BigInt(8 * (length - 1 - at)))))
}

function bytesOf(value: unknown, { kind, scale = 0 }: ColumnType): Uint8Array | undefined {
  if (value === null) return NO_BYTES
  if (kind === 'json') return encoder.encode(exactJson(value, undefined))
  if (typeof value !== 'string') return kind === 'binary' && value instanceof Uint8Array ? value : undefined
  if (kind !== 'decimal') return kind === 'string' ? encoder.encode(value) : kind === 'uuid' ? parseUuid(value) : undefined
  const unscaled = unscaledOf(value, scale)
  return unscaled === undefined ? undefined : bigEndianBytes(unscaled)
}

/** Each of the ascending `indexes` gets its one of `slots`, or is left out where there are none. An index past the end adds a slot. */
function splicedBytes({ data, offsets }: BytesVector, indexes: ArrayLike<number>, slots?: Uint8Array[]): BytesVector {
  const count = offsets.length - 1
  const size = slots?.reduce((size, { length }) => size + length, offsets[count]) ?? offsets[count]
  const out = { data: new Uint8Array(size), offsets: new Uint32Array(offsets.length + (slots?.length ?? 0)) }
  let slot = 0
  for (let at = 0, from = 0; at <= indexes.length; from = indexes[at++] + 1) {
    const to = at < indexes.length ? Math.min(indexes[at], count) : count
    if (from < to) {
      const shift = out.offsets[slot] - offsets[from]
      out.data.set(data.subarray(offsets[from], offsets[to]), out.offsets[slot])
      for (let index = from; index < to; index++) out.offsets[++slot] = offsets[index + 1] + shift
    }
    if (!slots || at === indexes.length) continue
    out.data.set(slots[at], out.offsets[slot])
    out.offsets[slot + 1] = out.offsets[slot] + slots[at].length
    slot++
  }
  return { layout: 'bytes', data: out.data.subarray(0, out.offsets[slot]), offsets: out.offsets.subarray(0, slot + 1) }
}

/** Gives nothing where the vector has no slot for one of the values. */
function* patchedVector({ type, vector }: ColumnBatch, indexes: ArrayLike<number>, values: readonly unknown[]): Steps<Vector | undefined> {
  if (vector.layout === 'values') return undefined
  const data = vector.layout === 'numbers' ? vector.data.slice() : undefined
  const slots: Uint8Array[] = []
  for (let at = 0; at < values.length; at++) {
    // A file's batch may be of a narrower type than its column.
    const value = fitValue(values[at], type)
    const bytes = data || value instanceof Misfit ? undefined : bytesOf(value, type)
    if (bytes) slots.push(bytes)
    else if (!data || value !== null && !setNumber(data, indexes[at], value, type)) return undefined
    if (at % HEAVY_STEP === HEAVY_STEP - 1) yield
  }
  if (vector.layout === 'numbers') return data && { layout: 'numbers', data }
  if (vector.layout === 'bytes') return splicedBytes(vector, indexes, slots)
  const added = slots.map((_, at) => vector.dictionary.offsets.length - 1 + at)
  const indices = vector.indices.slice()
  for (const [at, slot] of added.entries()) indices[indexes[at]] = slot
  return { layout: 'dictionary', indices, dictionary: splicedBytes(vector.dictionary, added, slots) }
}

/** A copy in which each of the ascending `indexes` has its one of `values`. */
export function* patchBatch(batch: ColumnBatch, indexes: ArrayLike<number>, values: readonly unknown[]): Steps<ColumnBatch> {
  if (values.length === 0) return batch
  const { length, type } = batch
  const vector = yield* patchedVector(batch, indexes, values)
  if (vector) {
    const validity = batch.validity?.slice() ?? (values.includes(null) ? new Uint8Array(length).fill(1) : undefined)
    if (validity) for (const [at, value] of values.entries()) validity[indexes[at]] = Number(value !== null)
    return { length, type, vector, validity }
  }
  const all = batch.vector.layout === 'values' && !batch.validity ? batch.vector.data.slice() : []
  yield* inSteps(all.length, length, HEAVY_STEP, (from, to) => {
    for (let index = from; index < to; index++) all.push(batchValue(batch, index))
  })
  for (const [at, value] of values.entries()) all[indexes[at]] = value
  return valueBatch(all)
}

function without<Numbers extends NumberArray>(data: Numbers, indexes: ArrayLike<number>, length: number): Numbers {
  const kept = new (data.constructor as ArrayClass)(length - indexes.length)
  for (let at = 0, from = 0; at <= indexes.length; from = indexes[at++] + 1) {
    kept.set(data.subarray(from, at < indexes.length ? indexes[at] : length) as never, from - at)
  }
  return kept as Numbers
}

function cutVector(vector: Vector, indexes: ArrayLike<number>, length: number): Vector {
  if (vector.layout === 'numbers') return { ...vector, data: without(vector.data, indexes, length) }
  if (vector.layout === 'dictionary') return { ...vector, indices: without(vector.indices, indexes, length) }
  if (vector.layout === 'bytes') return splicedBytes(vector, indexes)
  const data: unknown[] = []
  for (let index = 0; index < length; index++) if (index !== indexes[index - data.length]) data.push(vector.data[index])
  return { ...vector, data }
}

/** A copy without the rows at these ascending indexes. */
export function cutBatch(batch: ColumnBatch, indexes: ArrayLike<number>): ColumnBatch {
  if (indexes.length === 0) return batch
  const { length, type, vector, validity } = batch
  return { length: length - indexes.length, type, vector: cutVector(vector, indexes, length), validity: validity && without(validity, indexes, length) }
}
