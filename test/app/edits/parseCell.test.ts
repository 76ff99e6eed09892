import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { decodeValue, encodeValue } from '../../../src/values/encodedValue.ts'
import { editorText, parseCell } from '../../../src/values/parseCell.ts'

const integer = (bits, signed = true) => ({ kind: 'integer', bits, signed })
const DOUBLE = { kind: 'float', bits: 64 }
const FLOAT = { kind: 'float', bits: 32 }
const MONEY = { kind: 'decimal', precision: 9, scale: 2 }
const DATE = { kind: 'date' }
const stamp = (unit, utc = false) => ({ kind: 'timestamp', unit, utc })
const TIME = { kind: 'time', unit: 'ms' }
const list = type => ({ kind: 'list', children: [{ name: 'element', type }] })
const STRUCT = { kind: 'struct', children: [{ name: 'id', type: integer(64) }, { name: 'prices', type: list(MONEY) }] }
const MAP = { kind: 'map', children: [{ name: 'key', type: integer(32) }, { name: 'value', type: DATE }] }

describe('parseCell', () => {
  it.each([
    ['19.9', MONEY, '19.90'],
    ['-0.00', MONEY, '0.00'],
    ['1e3', MONEY, '1000.00'],
    ['.5', MONEY, '0.50'],
    ['19.9900', MONEY, '19.99'],
    ['-0.5', MONEY, '-0.50'],
    ['9007199254740993', integer(64), 9007199254740993n],
    ['18446744073709551615', integer(64, false), 2n ** 64n - 1n],
    [' -128 ', integer(8), -128],
    ['-0', integer(8), 0],
    ['0.1', FLOAT, Math.fround(0.1)],
    ['0.1', DOUBLE, 0.1],
    ['-0', DOUBLE, -0],
    ['NaN', FLOAT, NaN],
    ['0.10000000000000001', DOUBLE, 0.1],
    ['0.234', DOUBLE, 0.234],
    ['2024-02-29', DATE, '2024-02-29'],
    ['0001-01-01', DATE, '0001-01-01'],
    ['2024-01-01 12:00:00.123456789', stamp('ns'), '2024-01-01T12:00:00.123456789'],
    ['2024-01-01T12:00:00.120000', stamp('us'), '2024-01-01T12:00:00.120'],
    ['2024-01-01T01:00+02:00', stamp('ms', true), '2023-12-31T23:00:00Z'],
    ['2024-01-01', stamp('s', true), '2024-01-01T00:00:00Z'],
    ['12:30', TIME, '12:30:00'],
    ['PT90M', { kind: 'interval' }, 'PT1H30M'],
    ['P1M30D', { kind: 'interval' }, 'P1M30D'],
    ['123E4567-E89B-12D3-A456-426614174000', { kind: 'uuid' }, '123e4567-e89b-12d3-a456-426614174000'],
    ['00ff', { kind: 'binary' }, new Uint8Array([0, 255])],
    ['TRUE', { kind: 'boolean' }, true],
    ['', DOUBLE, null],
    ['null', DATE, null],
    ['', { kind: 'string' }, ''],
    [' null ', { kind: 'string' }, ' null '],
    ['{"id": 9007199254740993, "prices": [1.5, "2", null]}', STRUCT, { id: 9007199254740993n, prices: ['1.50', '2.00', null] }],
    ['{}', STRUCT, { id: null, prices: null }],
    ['[NaN, 0.1]', list(FLOAT), [NaN, Math.fround(0.1)]],
    ['{"1": "2024-01-01"}', MAP, { 1: '2024-01-01' }],
    ['{"n": 12345678901234567890}', { kind: 'json' }, { n: 12345678901234567890n }],
  ])('reads %j as %j', (text, type, value) => {
    expect(parseCell(text, type)).toEqual({ value })
    expect(parseCell(editorText(value, type, { locale: 'de' }), type, { locale: 'de' })).toEqual({ value })
  })

  it.each([
    ['19.999', MONEY, { kind: 'fraction', digits: 2 }],
    ['10000000', MONEY, { kind: 'range', min: '-9999999.99', max: '9999999.99' }],
    ['NaN', MONEY, { kind: 'syntax' }],
    ['128', integer(8), { kind: 'range', min: '-128', max: '127' }],
    ['-1', integer(64, false), { kind: 'range', min: '0' }],
    ['1.5', integer(32), { kind: 'fraction', digits: 0 }],
    ['9223372036854775808', integer(64), { kind: 'range', max: '9223372036854775807' }],
    ['9007199254740993', DOUBLE, { kind: 'inexact', nearest: '9007199254740992' }],
    ['16777217', FLOAT, { kind: 'inexact' }],
    ['1e999', DOUBLE, { kind: 'inexact' }],
    ['1e-999', DOUBLE, { kind: 'inexact' }],
    ['1e39', FLOAT, { kind: 'inexact' }],
    ['0x10', DOUBLE, { kind: 'syntax' }],
    ['2025-02-30', DATE, { kind: 'syntax', example: '2025-01-31' }],
    ['2025-02-29', DATE, { kind: 'syntax' }],
    ['2025-01-01T12:00', DATE, { kind: 'syntax' }],
    ['2024-01-01T00:00:00.000001', stamp('ms'), { kind: 'fraction', digits: 3 }],
    ['2024-01-01T00:00:00Z', stamp('ms'), { kind: 'zone' }],
    ['2024-01-01T25:00', stamp('ms'), { kind: 'syntax' }],
    ['9999-01-01', stamp('ns'), { kind: 'range' }],
    ['25:00', TIME, { kind: 'range' }],
    ['1,5', DOUBLE, { kind: 'ambiguous' }],
    ['1.234', DOUBLE, { kind: 'ambiguous' }],
    ['01/02/2024', DATE, { kind: 'ambiguous' }],
    ['abc', { kind: 'binary' }, { kind: 'syntax' }],
    ['yes', { kind: 'boolean' }, { kind: 'syntax' }],
    ['\ud800', { kind: 'string' }, { kind: 'syntax' }],
    ['{"prices": [1, 1.234]}', STRUCT, { kind: 'fraction', path: ['prices', 1] }],
    ['{"x": 1}', STRUCT, { kind: 'field', name: 'x' }],
    ['{"a": null}', MAP, { kind: 'syntax', path: ['a'] }],
    ['[1', list(DOUBLE), { kind: 'syntax' }],
    ['1', list(DOUBLE), { kind: 'syntax' }],
  ])('refuses %j as %j', (text, type, problem) => {
    expect(parseCell(text, type)).toMatchObject({ problem })
  })

  it.each([
    ['1,5', 'de', DOUBLE, 1.5],
    ['1.234', 'de', DOUBLE, 1234],
    ['1.234', 'en', DOUBLE, 1.234],
    ['1,234.5', 'en', MONEY, '1234.50'],
    ['1 234,5', 'fr', DOUBLE, 1234.5],
    ['1’234.5', 'de-CH', DOUBLE, 1234.5],
    ['12,34,567', 'en-IN', DOUBLE, 1234567],
    ['\u22121,5', 'sv', DOUBLE, -1.5],
    ['١٢٫٥', 'ar-EG', DOUBLE, 12.5],
    ['1,5', 'en', DOUBLE, undefined],
    ['1.5', 'de', DOUBLE, undefined],
    ['0.123', 'de', DOUBLE, undefined],
    ['01/02/2024', 'en-US', DATE, '2024-01-02'],
    ['01/02/2024', 'en-GB', DATE, '2024-02-01'],
    ['1.2.2024', 'de', DATE, '2024-02-01'],
    ['2024/1/2', 'ja', DATE, '2024-01-02'],
    ['01/02/2024', 'ja', DATE, undefined],
    ['30/02/2025', 'fr', DATE, undefined],
    ['1/2/2024, 3:04\u202fPM', 'en-US', stamp('ms'), '2024-01-02T15:04:00'],
    ['9:05 pm', 'en-US', TIME, '21:05:00'],
  ])('reads %j in %s', (text, locale, type, value) => {
    expect(parseCell(text, type, { locale }).value).toBe(value)
  })

  it('takes the point of text that is known to be exact', () => {
    expect(parseCell('1.234', DOUBLE, { exact: true })).toEqual({ value: 1.234 })
  })

  it.each([
    ['2.5', 1, 2.5],
    ['7', 1n, 7n],
    ['2024-01-01', new Date(0), new Date('2024-01-01')],
    ['false', true, false],
    ['[1]', { a: 1 }, [1]],
    ['7', 'a', '7'],
    ['7', null, '7'],
    ['{"a":1}', new Map(), new Map([['a', 1]])],
    ['x', 1, undefined],
    ['9007199254740993', 1, undefined],
  ])('reads %j like a present value', (text, like, value) => {
    expect(parseCell(text, undefined, { like }).value).toEqual(value)
  })
})

describe('encodeValue', () => {
  it('gives any value back through JSON', () => {
    const scalar = fc.oneof(fc.double(), fc.bigInt(), fc.date(), fc.uint8Array(), fc.string(), fc.constantFrom(null, undefined, -0, true))
    const { value } = fc.letrec(tie => ({
      value: fc.oneof({ maxDepth: 3 }, scalar, fc.array(tie('value')), fc.array(fc.tuple(scalar, tie('value'))).map(pairs => new Map(pairs)), fc.array(fc.tuple(fc.constantFrom('__proto__', 'bigint', 'a'), tie('value'))).map(Object.fromEntries)),
    }))
    fc.assert(fc.property(value, given => {
      expect(decodeValue(JSON.parse(JSON.stringify(encodeValue(given))))).toStrictEqual(given)
    }), { seed: 1 })
  })

  it('refuses what it cannot give back', () => {
    const loop = []
    loop.push(loop)
    expect(() => encodeValue(new URL('http://localhost'))).toThrow('class URL')
    expect(() => encodeValue(loop)).toThrow('hold itself')
    for (const bad of [{ bigint: '1.5' }, { bytes: 'f' }, { a: 1 }, {}, undefined]) expect(() => decodeValue(bad)).toThrow('not an encoded value')
  })
})
