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

  it.each([
    [[0.013, 0.2, 0.35], undefined, 0, 0.02, 0.36],
    [[-37, 912], undefined, -50, 0, 950],
    [['0.06', '1249.99'], { kind: 'decimal', scale: 2 }, 0, 100, 1300],
    [[0.7, 2.7].map(Math.fround), { kind: 'float', bits: 32 }, 0.7, 0.8, 2.7],
    [['01:07:00', '05:01:00'], { kind: 'time' }, 3600e3, 4500e3, 18_900e3],
  ])('gives the bins of %j round edges', async (values, type, ...edges) => {
    const { histogram } = await profile(values, type)
    expect([histogram[0].start, histogram[0].end, histogram.at(-1).end]).toEqual(edges)
    expect([histogram[0].count, histogram.at(-1).count]).toEqual([1, 1])
  })

  it('gives numbers a mean, quartiles and a distinct count', async () => {
    expect(await profile(['0.10', '0.20', null, '0.20', '0.70'], { kind: 'decimal', scale: 2 }))
      .toMatchObject({ mean: 0.3, quartiles: [0.175, 0.2, 0.325], distinctCount: 3, extent: [0.1, 0.7] })
    const shuffled = Array.from({ length: 20_001 }, (_, row) => row * 7919 % 20_001)
    expect(await profile(shuffled)).toMatchObject({ mean: 10_000, quartiles: [5000, 10_000, 15_000], distinctCount: 20_001 })
    const { mean, quartiles, distinctCount } = await profile([new Date(0), new Date(0), new Date(5)])
    expect([mean, quartiles, distinctCount]).toEqual([undefined, undefined, 2])
  })

  it('counts the values of any other column', async () => {
    expect(await profile(['b', 'a', null, 'c', 'c', [1], [1], '[1]'])).toEqual({
      count: 8,
      nulls: 1,
      min: '[1]',
      max: [1],
      distinct: 5,
      distinctCount: 5,
      topValues: [['c', 2], [[1], 2], ['[1]', 1], ['a', 1], ['b', 1]].map(([value, count]) => ({ value, count })),
    })
    expect(await profile([null])).toEqual({ count: 1, nulls: 1, distinct: 0, distinctCount: 0, topValues: [] })
  })

  it('counts the numbers that came before the first text', async () => {
    const frame = forgetfulFrame([...Array(1000).fill({ v: 7 }), { v: 'n/a' }])
    expect((await profileColumn(frame, 'v')).topValues).toEqual([{ value: 7, count: 1000 }, { value: 'n/a', count: 1 }])
  })

  it('finds the common values among very many, with exact counts', async () => {
    const values = Array.from({ length: 80_000 }, (_, row) => row > 70_000 && row % 100 === 0 ? 'late' : row % 1000 === 1 ? 'spread' : `v${row}`)
    const { topValues, distinct, distinctCount } = await profile(values)
    expect(distinctCount).toBe(new Set(values).size)
    expect([topValues, distinct]).toEqual([[{ value: 'late', count: 99 }, { value: 'spread', count: 80 }], undefined])
  })
})
