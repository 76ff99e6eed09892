import { viewOf } from '../values/bytes.js'
import type { ColumnType } from '../values/columnType.js'
import { compareKeys, KeyWriter, readDouble } from '../values/keyWriter.js'
import { keyOf, RANK } from '../values/order.js'
import type { ColumnBatch } from './batch.js'
import { batchDoubles, batchKeys, visitKeys } from './batchKeys.js'
import { textTest } from './batchText.js'
import type { RowBounds } from './columnSource.js'
import { inSteps, LIGHT_STEP, StepMeter, type Steps } from './steps.js'

/** SQL's three truth values. In this order "and" is the least of its parts, and "or" the greatest. */
export const FALSE = 0
export const UNKNOWN = 1
export const TRUE = 2

interface OnColumn { column: string, type: ColumnType | undefined }

export type Test = OnColumn & (
  | { op: 'is null' }
  | { op: 'contains', text: string }
  /** `truths` is for a value below the key, equal to it, and above it. */
  | { op: 'compare', key: Uint8Array, truths: [number, number, number] }
  /** `keys` ascend. */
  | { op: 'in', keys: Uint8Array[], otherwise: number }
)

/** A checked filter, with its values as keys of the one order. Plain data, so it can move between threads. */
export type Predicate = Test | { op: 'and' | 'or', parts: Predicate[] } | { op: 'not', part: Predicate } | { op: 'unknown' }

export function testsOf(predicate: Predicate): Test[] {
  if ('column' in predicate) return [predicate]
  if (predicate.op === 'not') return testsOf(predicate.part)
  return predicate.op === 'unknown' ? [] : predicate.parts.flatMap(testsOf)
}

/** The index of the first of ascending `keys` that `compare` does not find below the sought key. */
function firstNotBelow(keys: Uint8Array[], compare: (key: Uint8Array) => number): number {
  let low = 0
  for (let high = keys.length; low < high;) {
    const middle = low + high >>> 1
    if (compare(keys[middle]) > 0) low = middle + 1
    else high = middle
  }
  return low
}

function keyTruth(test: Exclude<Test, { op: 'contains' }>, writer: KeyWriter): number {
  const rank = writer.bytes[0]
  if (test.op === 'is null') return rank === RANK.null ? TRUE : FALSE
  if (rank === RANK.null) return test.op === 'in' && test.keys.length === 0 ? test.otherwise : UNKNOWN
  if (test.op === 'in') {
    const found = test.keys.at(firstNotBelow(test.keys, key => writer.compare(key)))
    return found && writer.compare(found) === 0 ? TRUE : test.otherwise
  }
  // A number and a text are unequal, but neither is the greater: "n/a" must not pass for more than 30.
  if (rank !== test.key[0] && test.truths[0] !== test.truths[2]) return UNKNOWN
  return test.truths[Math.sign(writer.compare(test.key)) + 1]
}

/** Rows that differ from the key's double need no key of their own. Gives false where the batch or the key is no number. */
function* compareNumbers(test: Extract<Test, { op: 'compare' }>, batch: ColumnBatch, truths: Uint8Array): Steps<boolean> {
  const read = batchDoubles(batch, test.type)
  if (!read || test.key[0] !== RANK.number) return false
  const bound = readDouble(viewOf(test.key), 1)
  const [below, , above] = test.truths
  const { validity } = batch
  const writer = new KeyWriter()
  const write = batchKeys(batch, test.type)
  const compareSome = (from: number): number => {
    let index = from
    for (let spent = 0; index < batch.length && spent < LIGHT_STEP; index++, spent++) {
      const value = validity?.[index] === 0 ? NaN : read(index)
      if (value < bound || value > bound) {
        truths[index] = value < bound ? below : above
        continue
      }
      writer.length = 0
      write(writer, index)
      truths[index] = keyTruth(test, writer)
      spent += writer.length
    }
    return index
  }
  for (let index = 0; index < batch.length; index = compareSome(index)) yield
  return true
}

function* testBatch(test: Test, batch: ColumnBatch, truths: Uint8Array): Steps {
  const { vector, validity, length } = batch
  if (test.op === 'is null' && vector.layout !== 'values' && batch.type.kind !== 'json') {
    if (validity) for (let index = 0; index < length; index++) truths[index] = validity[index] === 0 ? TRUE : FALSE
    return
  }
  if (test.op === 'compare' && (yield* compareNumbers(test, batch, truths))) return
  if (test.op !== 'contains') {
    yield* visitKeys(batch, test.type, (writer, index) => { truths[index] = keyTruth(test, writer) })
    return
  }
  const contains = textTest(batch, test.type, test.text)
  const meter = new StepMeter()
  for (let index = 0; index < length; index++) {
    const holds = contains.test(index)
    truths[index] = holds === undefined ? UNKNOWN : holds ? TRUE : FALSE
    if (meter.spend(contains.lastLength)) yield
  }
}

/** The truth of a predicate for each of `length` rows. `columns` has batches that cover them, for each column that it tests. */
export function* evaluate(predicate: Predicate, columns: Map<string, ColumnBatch[]>, length: number): Steps<Uint8Array> {
  if (predicate.op === 'not') return (yield* evaluate(predicate.part, columns, length)).map(truth => TRUE - truth)
  const truths = new Uint8Array(length)
  if (predicate.op === 'unknown') return truths.fill(UNKNOWN)
  if ('column' in predicate) {
    let offset = 0
    for (const batch of columns.get(predicate.column) ?? []) yield* testBatch(predicate, batch, truths.subarray(offset, offset += batch.length))
    return truths
  }
  const isAnd = predicate.op === 'and'
  truths.fill(isAnd ? TRUE : FALSE)
  for (const part of predicate.parts) {
    const own = yield* evaluate(part, columns, length)
    yield* inSteps(0, length, LIGHT_STEP, (from, to) => {
      for (let row = from; row < to; row++) truths[row] = isAnd ? Math.min(truths[row], own[row]) : Math.max(truths[row], own[row])
    })
  }
  return truths
}

/** The rows whose truth is TRUE, counted from `firstRow`. */
export function trueRows(truths: Uint8Array, firstRow: number): Uint32Array {
  const rows: number[] = []
  for (let index = truths.indexOf(TRUE); index >= 0; index = truths.indexOf(TRUE, index + 1)) rows.push(firstRow + index)
  return new Uint32Array(rows)
}

const ANY = [FALSE, UNKNOWN, TRUE]

/** For values that are not null and lie from `min` to `max`. An absent bound is not known. */
function truthsWithin(test: Test, min: unknown, max: unknown): number[] {
  if (test.op === 'is null') return [FALSE]
  if (test.op === 'contains') return [FALSE, TRUE]
  const [low, high] = [min, max].map(bound => bound === undefined || bound === null ? undefined : keyOf(bound, test.type))
  if (test.op === 'in') {
    const first = test.keys.at(low ? firstNotBelow(test.keys, key => compareKeys(low, key)) : 0)
    if (!first || high && compareKeys(first, high) > 0) return [test.otherwise]
    return low && high && compareKeys(low, high) === 0 ? [TRUE] : [TRUE, test.otherwise]
  }
  const truths = test.truths.slice(low ? Math.sign(compareKeys(low, test.key)) + 1 : 0, high ? Math.sign(compareKeys(high, test.key)) + 2 : 3)
  // Bounds that contradict each other say nothing, and a value of another sort is neither the greater nor the lesser.
  if (truths.length === 0) return ANY
  return low?.[0] === test.key[0] && high?.[0] === test.key[0] ? truths : [...truths, UNKNOWN]
}

function testTruths(test: Test, { rowStart, rowEnd, nulls, min, max, maxExceptNaN }: RowBounds): number[] {
  // A stored JSON `null` is a null to us, and a value to the statistics.
  if (test.type?.kind === 'json') return ANY
  const ofNull = test.op === 'is null' ? TRUE : test.op === 'in' && test.keys.length === 0 ? test.otherwise : UNKNOWN
  if (nulls === rowEnd - rowStart) return [ofNull]
  const ofNaN = maxExceptNaN === undefined ? [] : truthsWithin(test, NaN, NaN)
  return [...truthsWithin(test, min, max ?? maxExceptNaN), ...ofNaN, ...nulls === 0 ? [] : [ofNull]]
}

/** Every truth that a row within these bounds may give. It may name one that none does, and never leaves out one that some does. */
export function possibleTruths(predicate: Predicate, boundsOf: (column: string) => RowBounds): number[] {
  if ('column' in predicate) return [...new Set(testTruths(predicate, boundsOf(predicate.column)))]
  if (predicate.op === 'unknown') return [UNKNOWN]
  if (predicate.op === 'not') return possibleTruths(predicate.part, boundsOf).map(truth => TRUE - truth)
  const combine = predicate.op === 'and' ? Math.min : Math.max
  return predicate.parts.reduce((sofar, part) => {
    const own = possibleTruths(part, boundsOf)
    return [...new Set(sofar.flatMap(a => own.map(b => combine(a, b))))]
  }, [predicate.op === 'and' ? TRUE : FALSE])
}
