import { valueBatch, type BytesVector, type ColumnBatch, type DictionaryVector, type NumberArray, type NumberVector, type Vector } from './batch.js'
import { batchValue } from './batchValue.js'
import { lastAtMost } from './lastAtMost.js'
import { HEAVY_STEP, inSteps, LIGHT_STEP, type Steps } from './steps.js'

/** For each row to take: the batch that has it, and its index there. */
interface Places { owners: Uint32Array, indexes: Uint32Array }

/** Offsets have 32 bits, and few engines allocate more than this at once. */
const MAX_BYTES = 2 ** 31 - 1

/** The same text for batches whose slots can be copied into one vector. */
export function storageOf({ type: { kind, scale, unit, utc }, vector }: ColumnBatch): string {
  const layout = vector.layout === 'numbers' ? vector.data.constructor.name : vector.layout === 'values' ? 'values' : 'bytes'
  return [layout, kind, scale, unit, utc].join()
}

function* takeNumbers(vectors: NumberVector[], { owners, indexes }: Places): Steps<Vector> {
  const data = new (vectors[0].data.constructor as new (length: number) => NumberArray)(owners.length)
  yield* inSteps(0, owners.length, LIGHT_STEP, (from, to) => {
    for (let at = from; at < to; at++) data[at] = vectors[owners[at]].data[indexes[at]]
  })
  return { layout: 'numbers', data }
}

function* takeBytes(vectors: (BytesVector | DictionaryVector)[], { owners, indexes }: Places, validity: Uint8Array | undefined): Steps<Vector> {
  const stores = vectors.map(vector => vector.layout === 'bytes' ? vector : vector.dictionary)
  const offsets = new Uint32Array(owners.length + 1)
  const origins = new Uint32Array(owners.length)
  let total = 0
  yield* inSteps(0, owners.length, LIGHT_STEP, (from, to) => {
    for (let at = from; at < to; at++) {
      if (validity?.[at] !== 0) {
        const vector = vectors[owners[at]]
        const slot = vector.layout === 'bytes' ? indexes[at] : vector.indices[indexes[at]]
        origins[at] = stores[owners[at]].offsets[slot]
        total += stores[owners[at]].offsets[slot + 1] - origins[at]
      }
      offsets[at + 1] = total
    }
  })
  if (total > MAX_BYTES) throw new RangeError(`${owners.length} of these values take more than 2 GiB, which is too much to read at once.`)
  const data = new Uint8Array(total)
  yield* inSteps(0, owners.length, HEAVY_STEP, (from, to) => {
    for (let at = from; at < to; at++) {
      const source = stores[owners[at]].data
      const length = offsets[at + 1] - offsets[at]
      if (length > 48) data.set(source.subarray(origins[at], origins[at] + length), offsets[at])
      else for (let byte = 0; byte < length; byte++) data[offsets[at] + byte] = source[origins[at] + byte]
    }
  })
  return { layout: 'bytes', data, offsets }
}

/** One new batch of these rows of consecutive batches, whose first row is `firstRow`. It stays flat where they are flat and alike. */
export function* takeRows(batches: ColumnBatch[], rows: Uint32Array, firstRow: number): Steps<ColumnBatch> {
  const { length } = rows
  let next = firstRow
  const starts = batches.map(batch => (next += batch.length) - batch.length)
  const owners = new Uint32Array(length)
  const indexes = new Uint32Array(length)
  const validity = batches.some(batch => batch.validity) ? new Uint8Array(length) : undefined
  yield* inSteps(0, length, LIGHT_STEP, (from, to) => {
    for (let at = from; at < to; at++) {
      owners[at] = lastAtMost(starts, rows[at])
      indexes[at] = rows[at] - starts[owners[at]]
      if (validity) validity[at] = batches[owners[at]].validity?.[indexes[at]] ?? 1
    }
  })
  const vectors = batches.map(({ vector }) => vector)
  if (new Set(batches.map(storageOf)).size === 1 && vectors[0].layout !== 'values') {
    const vector = vectors[0].layout === 'numbers'
      ? yield* takeNumbers(vectors as NumberVector[], { owners, indexes })
      : yield* takeBytes(vectors as (BytesVector | DictionaryVector)[], { owners, indexes }, validity)
    return { length, type: batches[0].type, vector, validity }
  }
  const values: unknown[] = []
  yield* inSteps(0, length, HEAVY_STEP, (from, to) => {
    for (let at = from; at < to; at++) values.push(batchValue(batches[owners[at]], indexes[at]))
  })
  return valueBatch(values)
}
