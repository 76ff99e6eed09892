import fc from 'fast-check'
import { arrayDataFrame, findCell, formatValue, streamDataFrame } from 'hightable/dataframe'
import { describe, expect, it } from 'vitest'
import { columnFrame, forgetfulFrame } from './sources.ts'

describe('findCell', () => {
  it('visits the matches that a plain loop finds, in either direction', async () => {
    const value = fc.constantFrom('ab', 'B', 'c', 12, null, undefined, ['b'])
    const records = fc.array(fc.record({ x: value, y: value, z: value }), { minLength: 1 })
    await fc.assert(fc.asyncProperty(records, fc.constantFrom('b', '2', 'NULL'), fc.boolean(), fc.shuffledSubarray(['x', 'y', 'z']), async (records, text, backwards, columns) => {
      const holds = value => formatValue(value).toLowerCase().includes(text.toLowerCase())
      const expected = records.flatMap((record, row) => columns.filter(column => holds(record[column])).map(column => ({ row, column })))
      const found = []
      for (let after; (after = await findCell(arrayDataFrame(records), { text, after, backwards, columns }));) found.push(after)
      expect(found).toEqual(backwards ? expected.reverse() : expected)
    }))
  })

  it('searches rows that are not loaded, and no more than it has to', async () => {
    const frame = forgetfulFrame(Array.from({ length: 20_000 }, (_, row) => ({ v: row % 19_000 === 10 ? 'needle' : 'hay' })))
    expect(await findCell(frame, { text: 'needle' })).toEqual({ row: 10, column: 'v' })
    expect(frame.calls).toHaveLength(1)
    expect(await findCell(frame, { text: 'needle', after: { row: 10, column: 'v' } })).toEqual({ row: 19_010, column: 'v' })
    expect(await findCell(frame, { text: 'needle', after: { row: 19_010, column: 'v' }, backwards: true })).toEqual({ row: 10, column: 'v' })
  })

  it('searches backwards from the true end of a frame that grows', async () => {
    const frame = streamDataFrame({ header: ['v'], rows: Array(3000).fill({ v: 'x' }) })
    expect(await findCell(frame, { text: 'x', backwards: true })).toEqual({ row: 2999, column: 'v' })
  })

  it('searches beyond what a cell shows, and finds no empty text', async () => {
    const frame = columnFrame([[...Array(5000).fill(0), 'end']])
    expect([await findCell(frame, { text: 'end' }), await findCell(frame, { text: '' })]).toEqual([{ row: 0, column: 'v' }, undefined])
  })
})
