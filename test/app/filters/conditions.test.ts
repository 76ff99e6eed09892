import { arrayDataFrame, filterDataFrame } from 'hightable'
import { describe, expect, it } from 'vitest'
import { draftOf, draftParts, tickedIn, tickedParts } from '../../../src/features/filters/conditions.ts'
import { notationOf } from '../../../src/features/filters/notation.ts'

function control(values, { type = undefined, locale = undefined, timeZone = 'UTC' } = {}) {
  const notation = notationOf({ type, sample: values.filter(value => value !== null), locale, timeZone, isGrowing: false })
  const parts = (condition, ...texts) => draftParts('v', { condition, texts }, notation)
  async function kept(and) {
    const frame = filterDataFrame(arrayDataFrame(values.map(v => ({ v })), { columnTypes: type && { v: type } }), { and })
    await frame.finish()
    await frame.fetch({ rowStart: 0, rowEnd: frame.numRows })
    return Array.from({ length: frame.numRows }, (_, row) => frame.getRowNumber({ row }).value).join('')
  }
  return { notation, parts, kept }
}

describe('a whole day', () => {
  const CLOCKS = ['03-30T23:59:59.999', '03-31T00:00:00.000', '03-31T12:00:00.000', '03-31T23:59:59.999', '04-01T00:00:00.000'].map(text => `2024-${text}`)
  // Oslo's clocks go forward on that day, which has 23 hours.
  const oslo = CLOCKS.map((clock, at) => new Date(`${clock}+0${at < 2 ? 1 : 2}:00`))
  it.each([
    ['zone-less timestamps', CLOCKS, { type: { kind: 'timestamp', utc: false }, timeZone: 'Asia/Tokyo' }],
    ['timestamps in UTC', CLOCKS.map(clock => `${clock}Z`), { type: { kind: 'timestamp', utc: true } }],
    ['timestamps shown in a zone', oslo.map(date => date.toISOString()), { type: { kind: 'timestamp', utc: true }, timeZone: 'Europe/Oslo' }],
    ['Dates of a type', oslo, { type: { kind: 'timestamp' }, timeZone: 'Europe/Oslo' }],
    ['Dates', oslo, { timeZone: 'Europe/Oslo' }],
    ['ISO text in UTC', oslo.map(date => date.toISOString()), { timeZone: 'Europe/Oslo' }],
    ['ISO text with no zone', CLOCKS.map(clock => clock.replace('T', ' ')), { timeZone: 'Asia/Tokyo' }],
    ['ISO dates', CLOCKS.map(clock => clock.slice(0, 10)), { timeZone: 'Asia/Tokyo' }],
    ['dates', CLOCKS.map(clock => clock.slice(0, 10)), { type: { kind: 'date' }, timeZone: 'Asia/Tokyo' }],
  ])('is right at both its edges, and comes back from the filter, in %s', async (_, values, options) => {
    const { notation, parts, kept } = control([...values, null], { ...options, locale: 'de' })
    for (const [condition, rows] of Object.entries({ '=': '123', '!=': '04', '<': '0', '<=': '0123', '>': '4', '>=': '1234', between: '123' })) {
      const made = parts(condition, '31.03.2024', '2024-03-31')
      expect(await kept(made), condition).toBe(rows)
      expect(draftParts('v', draftOf('v', made, notation), notation)).toEqual(made)
    }
    expect(draftOf('v', parts('=', '31.03.2024'), notation)).toEqual({ condition: '=', texts: ['2024-03-31'] })
    expect(parts('between', '2024-04-01', '2024-03-31')).toEqual({ field: 1, problem: { kind: 'reversed' } })
    if (String(values[0]).length > 10) expect(await kept(parts('=', '2024-03-31 12:00'))).toBe('2')
  })

  it('begins when the clocks jump over midnight', () => {
    const { parts } = control([new Date()], { timeZone: 'America/Sao_Paulo' })
    expect(parts('=', '2018-11-04').map(({ value }) => value.toISOString())).toEqual(['2018-11-04T03:00:00.000Z', '2018-11-05T02:00:00.000Z'])
  })

  it.each(['2025-02-30', '01/02/2024', 'soon', 'null'])('is never guessed from %s', text => {
    expect(control([], { type: { kind: 'date' } }).parts('=', text)).toMatchObject({ field: 0 })
  })
})

it.each([
  [{ kind: 'integer', bits: 64 }, undefined, '9007199254740993', '9007199254740993'],
  [{ kind: 'integer', bits: 8 }, undefined, '1000.5', 1000.5],
  [{ kind: 'decimal', scale: 2 }, 'de', '1.234,50', 1234.5],
  [{ kind: 'decimal' }, 'en', '0.10000000000000001', '0.10000000000000001'],
  [{ kind: 'float' }, undefined, 'NaN', 'NaN'],
  [undefined, undefined, '9007199254740993', 9007199254740993n],
  [undefined, undefined, '1.234', 1.234],
])('reads a number for %j in %s exactly: %s', (type, locale, text, value) => {
  const { notation, parts } = control([1], { type, locale })
  expect(parts('>', text)).toEqual([{ column: 'v', op: '>', value }])
  expect(draftParts('v', draftOf('v', parts('>', text), notation), notation)).toEqual(parts('>', text))
})

it.each(['1,5', 'five', '0.1234567890123456789012', '1e999999999'])('refuses the number %s', text => {
  expect(control([1]).parts('>', text)).toMatchObject({ field: 0 })
})

it('writes ticks as JSON keeps them', async () => {
  const values = [1n, 9007199254740993n, 9007199254740992n, null]
  const { notation, kept } = control(values, { type: { kind: 'integer', bits: 64 } })
  const parts = JSON.parse(JSON.stringify(tickedParts('v', [values[0], values[1], null], notation)))
  expect(await kept(parts)).toBe('013')
  expect(tickedIn(parts)).toEqual([1, '9007199254740993', null])
})

it('shows nothing for parts that its fields would change the meaning of', () => {
  const { notation } = control([1])
  expect(draftOf('v', [{ column: 'v', op: '>', value: 1 }, { column: 'v', op: '!=', value: 5 }], notation)).toBeUndefined()
  expect(draftOf('v', [{ column: 'v', op: '=', value: '5' }], notation)).toBeUndefined()
})
