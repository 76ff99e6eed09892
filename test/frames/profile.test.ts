import fc from 'fast-check'
import { profileColumn } from 'hightable/dataframe'
import { describe, expect, it } from 'vitest'
import { columnFrame, forgetfulFrame } from './sources.ts'

const profile = (values, type) => profileColumn(columnFrame(values, type), 'v')

describe('profileColumn', () => {
  it('puts each finite number in the bin whose edges hold it', async () => {
    await fc.assert(fc.asyncProperty(fc.array(fc.oneof(fc.double(), fc.nat(40)), { minLength: 1, maxLength: 40 }), async values => {
      const { histogram } = await profile(values)
      const finite = values.filter(Number.isFinite)
      const inBin = ({ start, end }, bin) => finite.filter(value => value >= start && (value < end || value === end && bin === histogram.length - 1)).length
      expect(histogram.map(({ count }) => count)).toEqual(histogram.map(inBin))
      expect(histogram.reduce((sum, { count }) => sum + count, 0)).toBe(finite.length)
    }), { numRuns: 300 })
  })

  it('gives exact extremes in the one order', async () => {
    expect(await profile([5, NaN, 1, null, undefined])).toMatchObject({ count: 5, nulls: 2, min: 1, max: NaN })
    expect(await profile([9007199254740993n, 9007199254740992n])).toMatchObject({ min: 9007199254740992n, max: 9007199254740993n })
    expect(await profile(['10.00', '9.50'], { kind: 'decimal' })).toMatchObject({ min: '9.50', max: '10.00' })
  })

  it('gives dates bins in milliseconds', async () => {
    const { histogram } = await profile(['1970-01-01', '1970-01-21'], { kind: 'date' })
    expect([histogram.length, histogram[0]]).toEqual([20, { start: 0, end: 86_400_000, count: 1 }])
  })

  it('counts the values of any other column', async () => {
    expect(await profile(['b', 'a', null, 'c', 'c', [1], [1], '[1]'])).toEqual({
      count: 8,
      nulls: 1,
      min: '[1]',
      max: [1],
      distinct: 5,
      topValues: [['c', 2], [[1], 2], ['[1]', 1], ['a', 1], ['b', 1]].map(([value, count]) => ({ value, count })),
    })
    expect(await profile([null])).toEqual({ count: 1, nulls: 1, distinct: 0, topValues: [] })
  })

  it('counts the numbers that came before the first text', async () => {
    const frame = forgetfulFrame([...Array(1000).fill({ v: 7 }), { v: 'n/a' }])
    expect((await profileColumn(frame, 'v')).topValues).toEqual([{ value: 7, count: 1000 }, { value: 'n/a', count: 1 }])
  })

  it('finds the common values among very many, with exact counts', async () => {
    const values = Array.from({ length: 80_000 }, (_, row) => row > 70_000 && row % 100 === 0 ? 'late' : row % 1000 === 1 ? 'spread' : `v${row}`)
    const { topValues, distinct } = await profile(values)
    expect([topValues, distinct]).toEqual([[{ value: 'late', count: 99 }, { value: 'spread', count: 80 }], undefined])
  })
})
