import type { ColumnType } from '../values/columnType.js'

export type NumberArray = Uint8Array | Int32Array | Uint32Array | Float32Array | Float64Array | BigInt64Array | BigUint64Array

/** Booleans as 0 and 1, numbers, unscaled decimals, and dates and times as counts of their unit. */
export interface NumberVector { layout: 'numbers', data: NumberArray }
/** Value `i` is `data[offsets[i]]` up to `data[offsets[i + 1]]`: UTF-8, binary, or a big-endian unscaled decimal. */
export interface BytesVector { layout: 'bytes', data: Uint8Array, offsets: Uint32Array }
export interface DictionaryVector { layout: 'dictionary', indices: Uint32Array, dictionary: BytesVector }
/** Finished values, for what has no flat form. */
export interface ValueVector { layout: 'values', data: unknown[] }

/** One slot for each row, null rows too. */
export type Vector = NumberVector | BytesVector | DictionaryVector | ValueVector

/** Consecutive rows of one column. It is plain data that owns its buffers, so it can move between threads. */
export interface ColumnBatch {
  length: number
  /** How the slots of `vector` read as values. */
  type: ColumnType
  vector: Vector
  /** 0 where the row is null. Absent when none is. */
  validity?: Uint8Array
}

/** A batch of finished values. Their own JavaScript types tell what they are, as in a JSON column. */
export function valueBatch(data: unknown[]): ColumnBatch {
  return { length: data.length, type: { kind: 'json' }, vector: { layout: 'values', data } }
}

/** Rough cost of a JavaScript object or array slot, in bytes. */
const OBJECT_BYTES = 32
const SAMPLES = 128

function arraysOf(vector: Vector): ArrayBufferView[] {
  switch (vector.layout) {
    case 'numbers': return [vector.data]
    case 'bytes': return [vector.data, vector.offsets]
    case 'dictionary': return [vector.indices, ...arraysOf(vector.dictionary)]
    case 'values': return []
  }
}

/** The buffers to hand over when a batch is posted to another thread. */
export function batchBuffers({ vector, validity }: ColumnBatch): ArrayBuffer[] {
  return [...arraysOf(vector), ...validity ? [validity] : []].map(array => array.buffer as ArrayBuffer)
}

/** An estimate of the memory that a value holds. What it holds twice counts once. */
export function valueBytes(value: unknown, seen?: Set<object>): number {
  if (typeof value === 'string') return OBJECT_BYTES + value.length * 2
  if (typeof value !== 'object' || value === null) return OBJECT_BYTES / 2
  if (ArrayBuffer.isView(value)) return 3 * OBJECT_BYTES + value.byteLength
  let bytes = OBJECT_BYTES
  if (seen?.has(value)) return bytes
  seen?.add(value)
  for (const item of Object.values(value)) bytes += valueBytes(item, typeof item === 'object' ? seen ??= new Set([value]) : seen)
  return bytes
}

/** Memory that a batch holds: exact for its buffers, estimated for its objects. */
export function batchBytes(batch: ColumnBatch): number {
  let bytes = 8 * OBJECT_BYTES + (batch.vector.layout === 'values' ? valueBytes(batch.vector.data) : 0)
  for (const buffer of batchBuffers(batch)) bytes += buffer.byteLength
  return bytes
}

/** `batchBytes` from a few of the batch's objects, for where a look at them all would take too long. */
export function sampledBytes(batch: ColumnBatch): number {
  const { vector, length } = batch
  if (vector.layout !== 'values' || length <= SAMPLES) return batchBytes(batch)
  const sample = Array.from({ length: SAMPLES }, (_, index) => vector.data[Math.floor(index * length / SAMPLES)])
  return Math.ceil(valueBytes(sample) * length / SAMPLES)
}
