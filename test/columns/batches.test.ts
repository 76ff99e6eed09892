import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { runSteps } from '../../src/async/pause.ts'
import { valueBatch } from '../../src/columns/batch.ts'
import { batchKeys } from '../../src/columns/batchKeys.ts'
import { textTest } from '../../src/columns/batchText.ts'
import { batchValue } from '../../src/columns/batchValue.ts'
import { evaluate, FALSE, TRUE, UNKNOWN } from '../../src/columns/predicate.ts'
import { takeRows } from '../../src/columns/takeRows.ts'
import { exactText } from '../../src/values/formatValue.ts'
import { KeyWriter } from '../../src/values/keyWriter.ts'
import { keyOf } from '../../src/values/order.ts'

function bytesVector(slots) {
  let end = 0
  return { layout: 'bytes', data: Uint8Array.from(slots.flat()), offsets: Uint32Array.from([0, ...slots.map(slot => end += slot.length)]) }
}

const some = item => fc.array(item, { minLength: 1, maxLength: 12 })
const int64 = fc.oneof(fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }), fc.bigInt({ min: -(2n ** 54n), max: 2n ** 54n }), fc.integer().map(BigInt))
const numbers = (type, Type, item) => some(item).map(items => ({ length: items.length, type, vector: { layout: 'numbers', data: Type.from(items) } }))
const bytes = (type, slot) => some(slot).map(slots => ({ length: slots.length, type, vector: bytesVector(slots) }))
/** Letters, and the halves of é, which are text only together. */
const text = fc.array(fc.constantFrom(97, 66, 0xc3, 0xa9), { maxLength: 3 })

const batches = fc.oneof(
  numbers({ kind: 'boolean' }, Uint8Array, fc.nat(1)),
  numbers({ kind: 'float', bits: 64 }, Float64Array, fc.double()),
  numbers({ kind: 'float', bits: 32 }, Float32Array, fc.float()),
  numbers({ kind: 'integer' }, BigInt64Array, int64),
  numbers({ kind: 'integer' }, BigUint64Array, int64),
  numbers({ kind: 'date' }, Int32Array, fc.integer()),
  numbers({ kind: 'time', unit: 'ms' }, Int32Array, fc.integer()),
  ...[0, 2, 18, 30].map(scale => numbers({ kind: 'decimal', scale }, BigInt64Array, int64)),
  ...['ms', 'us', 'ns'].map(unit => numbers({ kind: 'timestamp', unit, utc: true }, BigInt64Array, int64)),
  bytes({ kind: 'string' }, text),
  bytes({ kind: 'binary' }, text),
  bytes({ kind: 'decimal', scale: 3 }, some(fc.nat(255))),
  bytes({ kind: 'uuid' }, fc.array(fc.nat(255), { minLength: 16, maxLength: 16 })),
  bytes({ kind: 'string' }, text).map(({ length, type, vector }) =>
    ({ length: 20, type, vector: { layout: 'dictionary', dictionary: vector, indices: Uint32Array.from({ length: 20 }, (_, row) => row * 3 % length) } })),
  some(fc.jsonValue({ maxDepth: 1 })).map(valueBatch),
).chain(batch => fc.option(fc.uint8Array({ minLength: batch.length, maxLength: batch.length, max: 1 }), { nil: undefined, freq: 2 })
  .map(validity => ({ ...batch, validity })))

const valuesOf = batch => Array.from({ length: batch.length }, (_, index) => batchValue(batch, index))

describe('a batch in any layout', () => {
  it('has the keys that its values have', () => {
    fc.assert(fc.property(batches, batch => {
      const write = batchKeys(batch, batch.type)
      for (const [index, value] of valuesOf(batch).entries()) {
        const writer = new KeyWriter()
        write(writer, index)
        expect(writer.take().join(), exactText(value)).toBe(keyOf(value, batch.type).join())
      }
    }), { numRuns: 1500 })
  })

  it('holds a text where its values do', () => {
    fc.assert(fc.property(batches, fc.nat(), fc.nat(), fc.nat(8), (batch, row, start, length) => {
      const texts = valuesOf(batch).map(value => value === null ? undefined : exactText(value, batch.type).toLowerCase())
      const from = texts[row % texts.length] || 'é'
      const wanted = from.slice(start % from.length).slice(0, length + 1)
      const contains = textTest(batch, batch.type, wanted.toUpperCase())
      expect(texts.map((_, index) => contains.test(index))).toEqual(texts.map(text => text?.includes(wanted)))
    }), { numRuns: 1500 })
  })

  it('holds a text where longer values do, whatever lies beside the letters in ASCII', () => {
    const words = maxLength => fc.string({ unit: fc.constantFrom(...'aaAAkKzZ@`[{ \0\u212aİé'), maxLength, size: 'max' })
    const plain = fc.string({ unit: fc.constantFrom(...'aAk@`'), maxLength: 30, size: 'max' })
    fc.assert(fc.property(some(fc.oneof(plain, words(30))), fc.oneof(words(2), plain.map(text => text.slice(0, 5))), (texts, wanted) => {
      const batch = { length: texts.length, type: { kind: 'string' }, vector: bytesVector(texts.map(text => [...Buffer.from(text)])) }
      const [asBytes, asStrings] = [batch, valueBatch(texts)].map(batch => textTest(batch, undefined, wanted))
      expect(texts.map((_, index) => asBytes.test(index))).toEqual(texts.map((_, index) => asStrings.test(index)))
    }), { numRuns: 3000 })
  })

  it('compares with a number as its values do', async () => {
    const near = fc.oneof(int64, fc.double(), fc.integer({ min: -1, max: 1 }))
    await fc.assert(fc.asyncProperty(batches, fc.option(near, { freq: 2 }), fc.nat(), async (batch, other, row) => {
      const key = keyOf(other ?? valuesOf(batch)[row % batch.length], batch.type)
      const test = { op: 'compare', column: 'c', type: batch.type, key, truths: [FALSE, UNKNOWN, TRUE] }
      const truthsOf = batch => runSteps(evaluate(test, new Map([['c', [batch]]]), batch.length))
      expect(await truthsOf(batch)).toEqual(await truthsOf(valueBatch(valuesOf(batch))))
    }), { numRuns: 1500 })
  })

  it('gives up any of its rows, alone or beside another batch', async () => {
    await fc.assert(fc.asyncProperty(batches, fc.option(batches, { freq: 2 }), fc.array(fc.nat()), async (first, second, picks) => {
      const all = [first, second ?? first]
      const values = all.flatMap(valuesOf)
      const rows = picks.map(pick => pick % values.length)
      expect(valuesOf(await runSteps(takeRows(all, Uint32Array.from(rows, row => row + 50), 50)))).toEqual(rows.map(row => values[row]))
    }), { numRuns: 300 })
  })
})
