import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { CANDIDATES, ValueFit } from '../../src/values/inferType.ts'
import { localNotation } from '../../src/values/localNotation.ts'
import { momentNanos } from '../../src/values/moment.ts'
import { timestampText } from '../../src/values/momentText.ts'
import { parseText } from '../../src/values/parseText.ts'

const GERMAN = localNotation(',', 'dmy')
const AMERICAN = localNotation('.', 'mdy')

describe('text as a type', () => {
  it.each([
    ['true', 'boolean', true, true, true],
    ['FALSE', 'boolean', undefined, false, false],
    ['9007199254740993', 'integer', '9007199254740993', '9007199254740993', '9007199254740993'],
    ['1,5', 'decimal', undefined, '1.5', undefined],
    ['1.234', 'float', '1.234', '1234', '1.234'],
    ['01/02/1970', 'date', undefined, { days: 31, nanos: 0 }, { days: 1, nanos: 0 }],
    ['2025-02-30', 'date', undefined, undefined, undefined],
    ['12:00:00', 'date', undefined, undefined, undefined],
    ['1970-01-02', 'time', undefined, undefined, undefined],
    ['5', 'string', undefined, undefined, undefined],
  ])('%s as %s, in the exact notation and two local ones', (text, kind, ...expected) => {
    expect([undefined, GERMAN, AMERICAN].map(notation => parseText(text, kind, notation))).toEqual(expected)
  })

  it('reads the same moment from exact text in every notation, whatever the zone', () => {
    const offsets = { Z: 0n, '+05:30': 330n, '-11:00': -660n }
    fc.assert(fc.property(fc.bigInt(-(6n * 10n ** 19n), 2n * 10n ** 20n), fc.constantFrom(...Object.keys(offsets)), (nanos, zone) => {
      const text = timestampText(nanos + offsets[zone] * 60_000_000_000n, 'ns', false) + zone
      const exact = parseText(text, 'timestamp')
      expect(momentNanos(exact)).toBe(nanos)
      expect([parseText(text, 'timestamp', GERMAN), parseText(text, 'timestamp', AMERICAN)]).toEqual([exact, exact])
    }), { seed: 1 })
  })
})

describe('the type of JavaScript values', () => {
  it.each([
    [[1, -(2 ** 31)], 'int32'],
    [[1n], 'int64'],
    [[1, 2 ** 31], 'int64'],
    [[1, 2n ** 63n], 'uint64'],
    [[-1, 2n ** 63n], 'digits38'],
    [[10n ** 38n], 'int128'],
    [[1, -0], 'double'],
    [[2 ** 53, 1n], 'double'],
    [[0.5, 2n ** 53n], undefined],
    [[new Date(0)], 'instant'],
    [[new Date(NaN)], undefined],
    [[1, true], undefined],
  ])('%s is %s', (values, name) => {
    const fit = new ValueFit(Object.values(CANDIDATES))
    for (const value of values) fit.add(value)
    expect(fit.type()).toBe(CANDIDATES[name]?.type)
  })
})
