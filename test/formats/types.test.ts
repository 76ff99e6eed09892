import fc from 'fast-check'
import { expect, it } from 'vitest'
import { tableOf, warningsLike } from './tables.ts'

async function columnOf(cells, delimiter = ',', other = 'x') {
  const { types, rows, warnings } = await tableOf(`value${delimiter}other\n${cells.map(cell => `"${cell}"${delimiter}${other}\n`).join('')}`)
  return { type: types[0], values: rows.map(([value]) => value), warnings }
}

it.each([
  [['1', '-2147483648', '', ' 3 ', ' '], 'integer 32', [1, -2147483648, null, 3, null]],
  [['1', '2147483648'], 'integer 64', [1n, 2147483648n]],
  [['9007199254740993', '-9223372036854775808'], 'integer 64', [9007199254740993n, -9223372036854775808n]],
  [['1', '18446744073709551615'], 'decimal 20 0', ['1', '18446744073709551615']],
  [['0.1', '2', '-1.5e-7', '.5', '+1.5', '1.0', '-0'], 'float 64', [0.1, 2, -1.5e-7, 0.5, 1.5, 1, -0]],
  [['0.30000000000000004', 'NaN', '-inf', 'Infinity'], 'float 64', [0.30000000000000004, NaN, -Infinity, Infinity]],
  [['19.90', '-0.05'], 'decimal 4 2', ['19.90', '-0.05']],
  [['3.9', '3.10', '4'], 'decimal 3 2', ['3.9', '3.10', '4']],
  [['0.5', '9007199254740993'], 'decimal 17 1', ['0.5', '9007199254740993']],
  [['0.12345678901234567890123'], 'decimal 24 23', ['0.12345678901234567890123']],
  [['1,234.5', '12'], 'float 64', [1234.5, 12]],
  [['1,234,567', '1,000'], 'integer 32', [1234567, 1000]],
  [['TRUE', 'false', ''], 'boolean', [true, false, null]],
  [['0001-01-01', '9999-12-31', '2024/2/29'], 'date', ['0001-01-01', '9999-12-31', '2024-02-29']],
  [['01/02/2024', '31/01/2024'], 'date', ['2024-02-01', '2024-01-31']],
  [['12:34:56.000789', '00:00:00'], 'time us', ['12:34:56.000789', '00:00:00']],
  [['1969-12-31 23:59:59.999999999', '2024-01-01'], 'timestamp ns', ['1969-12-31T23:59:59.999999999', '2024-01-01T00:00:00']],
  [['2024-01-01T00:30+05:30', '2024-01-01 12:00:00.5Z'], 'timestamp ms utc', ['2023-12-31T19:00:00Z', '2024-01-01T12:00:00.500Z']],
  [['1/31/2024 12:05 AM', '1/2/2024 1:00:00 PM'], 'timestamp ms', ['2024-01-31T00:05:00', '2024-01-02T13:00:00']],
])('reads %j as %s', async (cells, type, values) => {
  expect(await columnOf(cells)).toEqual({ type, values, warnings: [] })
})

it.each([
  [['00123', '00456']],
  [['+4930123456']],
  [['2310009E13', '1E5']],
  [['0x1F', '1_000', '5.', '12%', '$5', '(5)']],
  [['192.168.100.200']],
  [['12:34', '2024-13-01', '2023-02-29', '24:00:01']],
  [['null', 'NA', 'yes']],
  [['1', '2', '00123'], /among its numbers, row 3 has "00123"/],
  [['1', 'n/a', '2'], /row 2 has "n\/a"/],
  [['kg', '1', '2'], /row 1 has "kg"/],
  [['true', 'false', '1'], /row 3 has "1"/],
  [['€12', '€5'], /"€12" has a unit/],
  [['12 kg'], /has a unit/],
  [['1e999'], /no numeric type/],
  [['NaN', '9007199254740993'], /no numeric type/],
  [['1,234', '12'], /"1,234".*decimalSeparator/],
  [['1,2', '3,4'], /"1,2".*decimalSeparator/],
  [['01/02/2024', '03/04/2024'], /"01\/02\/2024".*dateOrder/],
  [['31/01/2024', '30/01/2024', '01/31/2024'], /row 3 has/],
  [['2024-01-01T00:00:00Z', '2024-01-01T00:00:00'], /time zone/],
  [['9999-12-31 00:00:00.000000001'], /differ in kind/],
])('keeps %j as text', async (cells, ...warnings) => {
  expect(await columnOf(cells)).toEqual({ type: 'string', values: cells, warnings: warningsLike(...warnings) })
})

it.each([
  ['1,234', ';', '0,5', 1.234],
  ['1,234', ',', '0.5', 1234],
  ['1.234', ',', 'x', 1.234],
  ['1.234', ';', '0.5', 1.234],
  ['1.234', ';', 'x', '1.234'],
  ['1.234', ';', '0,5', '1.234'],
])('reads %s before %s and %s as %j', async (cell, delimiter, other, value) => {
  const { values, warnings } = await columnOf([cell], delimiter, other)
  expect([values, warnings.length]).toEqual([[value], typeof value === 'string' ? 1 : 0])
})

it('loses no digit of any mix of numbers, in CSV or in JSON', async () => {
  const digits = fc.stringMatching(/^[0-9]{0,22}$/)
  const number = fc.tuple(fc.bigInt(-(10n ** 22n), 10n ** 22n), fc.nat(22), digits).map(([whole, cut, fraction]) => {
    return `${whole / 10n ** BigInt(cut)}${fraction && `.${fraction}`}`
  })
  /** As an integer, so that equal values compare equal however they are spelled. */
  function scaled(value) {
    const [, whole, fraction = '', exponent = 0] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(String(value))
    return BigInt(whole + fraction) * 10n ** BigInt(60 + Number(exponent) - fraction.length)
  }
  await fc.assert(fc.asyncProperty(fc.array(number, { minLength: 1, maxLength: 3 }), async cells => {
    for (const file of [`a\n${cells.join('\n')}`, `[${cells.map(cell => `{"a":${cell}}`).join()}]`]) {
      const { rows, types } = await tableOf(file)
      expect(rows.flat().map(scaled)).toEqual(cells.map(scaled))
      expect(types[0]).toMatch(/^(integer|float|decimal)/)
    }
  }), { numRuns: 200 })
})
