import fc from 'fast-check'
import { formatValue } from 'hightable/dataframe'
import { describe, expect, it } from 'vitest'
import { textOrBytes, uuidText } from '../../src/values/bytes.ts'
import { bigEndianInteger, decimalText } from '../../src/values/decimal.ts'
import { delimitedField } from '../../src/values/delimited.ts'
import { exactJson, exactText, previewValue } from '../../src/values/formatValue.ts'
import { dateText, durationText, timestampText, timeText } from '../../src/values/momentText.ts'
import { parseJson } from '../../src/values/parseJson.ts'
import { textMatcher } from '../../src/values/textMatcher.ts'
import { uniqueNames } from '../../src/values/uniqueNames.ts'

const FLOAT32 = { kind: 'float', bits: 32 }

describe('formatValue', () => {
  it.each([
    [2024, '2024'],
    [1e-8, '1e-8'],
    [78.123456789, '78.123456789'],
    [-0, '-0'],
    [NaN, 'NaN'],
    [18446744073709551615n, '18446744073709551615'],
    [null, 'null'],
    [undefined, ''],
    ['', ''],
    [false, 'false'],
    [new Uint8Array([0, 255]), '00ff'],
    [new Date(0), '1970-01-01T00:00:00Z'],
    [new URL('https://example.com/'), 'https://example.com/'],
    [{ a: [1n, null, 'x'] }, '{"a":[1,null,"x"]}'],
    [new Map([[1, 2]]), '{"1":2}'],
  ])('shows %o as %j', (value, text) => {
    expect(formatValue(value)).toBe(text)
  })

  it('shows a narrow float by the shortest text that reads back the same', () => {
    expect(formatValue([Math.fround(0.1)], { kind: 'list', children: [{ name: 'element', type: FLOAT32 }] })).toBe('[0.1]')
    expect(formatValue(0.0999755859375, { kind: 'float', bits: 16 })).toBe('0.1')
    fc.assert(fc.property(fc.float(), value => Object.is(Math.fround(Number(formatValue(value, FLOAT32))), value)))
  })

  it('cuts a preview at its budget, and exact text nowhere', () => {
    const list = Array(10_000).fill(7)
    expect(formatValue(list)).toHaveLength(1001)
    expect(exactText(list)).toBe(JSON.stringify(list))
    expect(previewValue('a🙂b', undefined, 2)).toBe('a…')
  })

  it('ends on a value that holds itself, and shows one that is only held twice', () => {
    const twice = [1]
    const loop = { a: twice, b: twice }
    loop.self = loop
    expect(exactText(loop)).toBe('{"a":[1],"b":[1],"self":"[Circular]"}')
    expect(formatValue(loop)).toMatch(/…$/)
  })
})

describe('JSON', () => {
  it('is written so that every parser takes it', () => {
    expect(exactJson([NaN, -Infinity, undefined, '\ud800'], undefined)).toBe('["NaN","-Infinity",null,"\\ud800"]')
    fc.assert(fc.property(fc.jsonValue(), value => void expect(JSON.parse(exactJson(value, undefined))).toEqual(value)))
  })

  it('is read with every digit', () => {
    expect(parseJson('{"9007199254740993": [9007199254740993, 0.12345678901234567890123, 1.5, "n1", 1e999]}'))
      .toEqual({ '9007199254740993': [9007199254740993n, '0.12345678901234567890123', 1.5, 'n1', '1e999'] })
  })
})

describe('stored values as text', () => {
  it('gives decimals their scale', () => {
    expect([decimalText(1990, 2), decimalText(-5n, 3), decimalText(0, 1), decimalText(12, -2)]).toEqual(['19.90', '-0.005', '0.0', '1200'])
    expect(bigEndianInteger(new Uint8Array([0xff, 0x00]))).toBe(-256n)
  })

  it('gives dates as Date does, and beyond', () => {
    fc.assert(fc.property(fc.integer({ min: -1e8, max: 1e8 }), days => dateText(days) === new Date(days * 864e5).toISOString().split('T')[0]))
    expect(dateText(2 ** 31 - 1)).toBe('+5881580-07-11')
  })

  it('gives times the fewest exact digits', () => {
    expect([timestampText(-1n, 'ns', false), timestampText(1500n, 'ms', true), timeText(45296000789n, 'us')])
      .toEqual(['1969-12-31T23:59:59.999999999', '1970-01-01T00:00:01.500Z', '12:34:56.000789'])
    expect([durationText(0, 0, 0n), durationText(14, 3, 3_661_500_000_000n)]).toEqual(['PT0S', 'P1Y2M3DT1H1M1.500S'])
  })

  it('never replaces a byte', () => {
    expect([textOrBytes(new Uint8Array([0xef, 0xbb, 0xbf, 97])), textOrBytes(new Uint8Array([0xff]))]).toEqual(['\ufeffa', new Uint8Array([0xff])])
    expect(uuidText(Uint8Array.from({ length: 16 }, (_, index) => index))).toBe('00010203-0405-0607-0809-0a0b0c0d0e0f')
  })
})

describe('delimitedField', () => {
  it.each([
    ['=1+1', undefined, '\'=1+1'],
    [' @x', undefined, '\' @x'],
    ['-20', undefined, '\'-20'],
    [-20, undefined, '-20'],
    [-20n, undefined, '-20'],
    ['-20.50', { kind: 'decimal' }, '-20.50'],
    ['-2+cmd', { kind: 'decimal' }, '\'-2+cmd'],
    ['-20', { kind: 'integer' }, '-20'],
    ['say "hi"', undefined, '"say ""hi"""'],
    ['a,b', undefined, '"a,b"'],
    ['', undefined, '""'],
    [null, undefined, ''],
  ])('writes %o of type %o as %j', (value, type, field) => {
    expect(delimitedField(value, type, ',', true)).toBe(field)
  })
})

it('matches text in any case, a final sigma too', () => {
  expect([textMatcher('É')('éa'), textMatcher('ΟΣ')('ΟΣΑ'), textMatcher('a.')('ab')]).toEqual([true, true, false])
})

it('gives repeated names suffixes that collide with nothing', () => {
  expect(uniqueNames(['a', 'a', 'a_1', '__proto__', '__proto__', '', ''])).toEqual(['a', 'a_2', 'a_1', '__proto__', '__proto___1', '', '_1'])
  fc.assert(fc.property(fc.array(fc.constantFrom('a', 'a_1', 'a_2', 'a_1_1')), names => new Set(uniqueNames(names)).size === names.length))
})
