import { viewOf } from '../values/bytes.js'
import type { ColumnType } from '../values/columnType.js'
import { KeyWriter } from '../values/keyWriter.js'
import { NANOS_PER_DAY, NANOS_PER_UNIT, type Moment } from '../values/moment.js'
import { RANK, writeKey, writeMoment } from '../values/order.js'
import type { BytesVector, ColumnBatch, DictionaryVector, NumberArray } from './batch.js'
import { batchValue } from './batchValue.js'
import type { Steps } from './steps.js'

/** Appends the key of one row of a batch. */
export type RowKeyWriter = (writer: KeyWriter, index: number) => void

/** Reads slots as doubles without making a bigint. Only a result that is a safe integer is sure to be exact. */
export function doubleReader(data: NumberArray): (index: number) => number {
  if (!(data instanceof BigInt64Array || data instanceof BigUint64Array)) return index => data[index]
  const halves = new (data instanceof BigInt64Array ? Int32Array : Uint32Array)(data.buffer as ArrayBuffer, data.byteOffset, data.length * 2)
  return index => halves[2 * index + 1] * 2 ** 32 + (halves[2 * index] >>> 0)
}

function momentReader(data: NumberArray, { kind, unit = 'ms' }: ColumnType): (index: number) => Moment {
  const read = doubleReader(data)
  const unitNanos = kind === 'date' ? NANOS_PER_DAY : Number(NANOS_PER_UNIT[unit])
  const perDay = NANOS_PER_DAY / unitNanos
  const bigPerDay = BigInt(perDay)
  return index => {
    const count = read(index)
    const isSafe = Number.isSafeInteger(count)
    const rest = isSafe ? count % perDay : Number(BigInt(data[index]) % bigPerDay)
    const days = isSafe ? (count - rest) / perDay : Number(BigInt(data[index]) / bigPerDay)
    return rest < 0 ? { days: days - 1, nanos: (rest + perDay) * unitNanos } : { days, nanos: rest * unitNanos }
  }
}

/** Gives the double that is all of a slot's key, and NaN where the key takes more. Absent where keys are no plain numbers. */
function keyDoubles(data: NumberArray, { kind, scale = 0 }: ColumnType): ((index: number) => number) | undefined {
  // Powers of ten up to 10^22 are exact, so the quotient is the double nearest to the decimal.
  if (kind !== 'float' && kind !== 'integer' && !(kind === 'decimal' && scale >= 0 && scale <= 22)) return undefined
  const read = doubleReader(data)
  if (kind !== 'decimal' && !(data instanceof BigInt64Array || data instanceof BigUint64Array)) return read
  const divisor = kind === 'decimal' ? Number(`1e${scale}`) : 1
  const exactBelow = kind === 'decimal' ? 1e15 : 2 ** 53
  return index => {
    const value = read(index)
    return Math.abs(value) < exactBelow ? value / divisor : NaN
  }
}

/** As `keyDoubles`, for a batch in a column of `type`. What it gives for a null means nothing. */
export function batchDoubles(batch: ColumnBatch, type: ColumnType | undefined): ((index: number) => number) | undefined {
  return batch.vector.layout === 'numbers' && isStoredAs(batch, type) ? keyDoubles(batch.vector.data, batch.type) : undefined
}

function numberKeys(data: NumberArray, type: ColumnType, general: RowKeyWriter): RowKeyWriter {
  const { kind } = type
  if (kind === 'date' || kind === 'time' || kind === 'timestamp') {
    const read = momentReader(data, type)
    return (writer, index) => { writeMoment(writer, read(index)) }
  }
  const read = keyDoubles(data, type)
  if (!read) return general
  return (writer, index) => {
    const value = read(index)
    if (Number.isNaN(value)) {
      general(writer, index)
    } else {
      writer.byte(RANK.number)
      writer.double(value)
    }
  }
}

function bytesKeys(vector: BytesVector | DictionaryVector, { kind }: ColumnType, general: RowKeyWriter): RowKeyWriter {
  if (kind !== 'string' && kind !== 'binary' && kind !== 'uuid') return general
  const rank = kind === 'uuid' ? RANK.uuid : RANK.text
  const { data, offsets } = vector.layout === 'bytes' ? vector : vector.dictionary
  const view = viewOf(data)
  const indices = vector.layout === 'bytes' ? undefined : vector.indices
  return (writer, index) => {
    const slot = indices ? indices[index] : index
    writer.byte(rank)
    writer.copy(data, offsets[slot], offsets[slot + 1], view)
  }
}

/** Whether the slots of a batch mean in a column of `type` what they mean on their own. */
function isStoredAs(batch: ColumnBatch, type: ColumnType | undefined): boolean {
  return batch.type.kind === type?.kind || batch.type.kind === 'string' && type?.kind === 'binary'
}

/** Gives the keys that `writeKey` gives for the values of a batch, where it can without making those values. */
export function batchKeys(batch: ColumnBatch, type: ColumnType | undefined): RowKeyWriter {
  const { vector, validity } = batch
  const general: RowKeyWriter = (writer, index) => { writeKey(writer, batchValue(batch, index), type) }
  if (vector.layout === 'values' || !isStoredAs(batch, type)) return general
  const direct = vector.layout === 'numbers' ? numberKeys(vector.data, batch.type, general) : bytesKeys(vector, batch.type, general)
  if (!validity) return direct
  return (writer, index) => {
    if (validity[index] === 0) writer.byte(RANK.null)
    else direct(writer, index)
  }
}

/** Bytes of keys that one step writes. */
export const STEP_BYTES = 8192

/** Calls `visit` for each row, with its key in `writer`. */
export function* visitKeys(batch: ColumnBatch, type: ColumnType | undefined, visit: (writer: KeyWriter, index: number) => void): Steps {
  const writer = new KeyWriter()
  const write = batchKeys(batch, type)
  const visitSome = (from: number): number => {
    let index = from
    for (let spent = 0; index < batch.length && spent < STEP_BYTES; index++) {
      writer.length = 0
      write(writer, index)
      spent += 8 + writer.length
      visit(writer, index)
    }
    return index
  }
  for (let index = 0; index < batch.length; index = visitSome(index)) yield
}
