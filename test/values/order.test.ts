import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { decimalText } from '../../src/values/decimal.ts'
import { compareKeys } from '../../src/values/keyWriter.ts'
import { parseMoment } from '../../src/values/moment.ts'
import { timestampText } from '../../src/values/momentText.ts'
import { keyOf } from '../../src/values/order.ts'
import { naiveCompare, numbers, strings, values } from './naiveOrder.ts'

const compare = (a, b, kind) => Math.sign(compareKeys(keyOf(a, kind && { kind }), keyOf(b, kind && { kind })))
const ascends = (list, kind) => expect(list.slice(1).map((value, index) => compare(list[index], value, kind))).toEqual(list.slice(1).map(() => -1))

describe('the one order', () => {
  it.each(Object.entries({ numbers, strings, values }))('is that of the naive model, for %s', (_, arbitrary) => {
    fc.assert(fc.property(arbitrary, arbitrary, (a, b) => compare(a, b) === naiveCompare(a, b)), { numRuns: 3000 })
  })

  it('has decimals by value, at any length and scale', () => {
    const unscaled = fc.tuple(fc.constantFrom(0n, 10n ** 15n, 2n ** 53n * 1000n, -(10n ** 37n), 199n * 10n ** 20n), fc.bigInt({ min: -20n, max: 20n }))
    fc.assert(fc.property(unscaled, unscaled, fc.nat(25), fc.nat(20), ([a, da], [b, db], scale, zeros) => {
      const longer = decimalText((b + db) * 10n ** BigInt(zeros), scale + zeros)
      return compare(decimalText(a + da, scale), longer, 'decimal') === naiveCompare(a + da, b + db)
    }), { numRuns: 3000 })
    ascends(['-1e400', '-9', '-1e-400', '0.00', '1e-400', '0.09999999999999999999', 0.1, '0.10000000000000000001', '9', 10n, '1e400', 'NaN', 'n/a'], 'decimal')
    expect([compare('19.90', 19.9, 'decimal'), compare('9007199254740993.0', 9007199254740993n, 'decimal')]).toEqual([0, 0])
  })

  it('has timestamps by time, whatever the length of their text', () => {
    const nanos = fc.oneof(fc.bigInt({ min: -(2n ** 80n), max: 2n ** 80n }), fc.bigInt({ min: -2n, max: 2n }), fc.integer().map(n => BigInt(n) * 10n ** 6n))
    const text = count => timestampText(count, 'ns', true)
    fc.assert(fc.property(nanos, nanos, (a, b) => compare(text(a), text(b), 'timestamp') === naiveCompare(a, b)), { numRuns: 1000 })
    expect(compare('2024-01-01T12:00:00+02:00', new Date('2024-01-01T10:00:00Z'), 'timestamp')).toBe(0)
    expect(compare('2024-01-01', '2024-01-01 00:00', 'timestamp')).toBe(0)
  })

  it('has dates, times, intervals and UUIDs by value', () => {
    ascends(['-infinity', '-000002-01-01', '-000001-01-01', '0099-12-31', '9999-12-31', '+010000-01-01', 'infinity'], 'date')
    ascends(['-01:00:00', '00:00:00', '12:00:00', '12:00:00.000000001', '100:00:00'], 'time')
    ascends(['-P1D', 'PT-0.5S', 'PT0S', 'PT9S', 'PT10S', 'PT25H', 'P2D', 'P1M', 'P31D', 'P1Y'], 'interval')
    expect(compare('A0000000-0000-0000-0000-00000000000F', 'a0000000-0000-0000-0000-00000000000f', 'uuid')).toBe(0)
  })

  it('takes no impossible date for a real one', () => {
    expect(['2023-02-29', '2024-13-01', '2024-01-00', '2024-01-01T12:60', '01/02/2024'].map(text => parseMoment(text, 'date'))).toEqual(Array(5).fill(undefined))
  })

  it('has structs field by field, in the order of their type', () => {
    const type = { kind: 'struct', children: [{ name: 'b', type: { kind: 'decimal' } }, { name: '1', type: { kind: 'string' } }] }
    expect(compareKeys(keyOf({ b: '9.0', 1: 'z' }, type), keyOf({ b: '10.0', 1: 'a' }, type))).toBeLessThan(0)
  })

  it('ends on a value that holds itself', () => {
    const loop = [1]
    loop.push(loop)
    expect(compare(loop, [1, []])).toBe(0)
  })
})
