import fc from 'fast-check'
import { arrayDataFrame, filterDataFrame, sortableDataFrame, streamDataFrame } from 'hightable/dataframe'
import { describe, expect, it, vi } from 'vitest'
import { exactText } from '../../src/values/formatValue.ts'
import { readColumn } from '../support/readRows.ts'
import { naiveCompare, sortOf } from '../values/naiveOrder.ts'
import { columnFrame, eventLog, filters, forgetfulFrame, rowNumbers } from './sources.ts'

const matching = (values, op, value, type) => rowNumbers(filterDataFrame(columnFrame(values, type), { column: 'v', op, value }))
const counting = length => Array.from({ length }, (_, v) => ({ v }))
const above = value => ({ column: 'v', op: '>', value })

/** True, false, or null for unknown. */
function naiveTruth(filter, record) {
  if (filter.not) return { true: false, false: true, null: null }[naiveTruth(filter.not, record)]
  if (filter.and ?? filter.or) {
    const truths = (filter.and ?? filter.or).map(part => naiveTruth(part, record))
    const decisive = !filter.and
    return truths.includes(decisive) ? decisive : truths.includes(null) ? null : !decisive
  }
  const { column, op, value } = filter
  const cell = record[column]
  if (op.startsWith('is')) return (cell === null) === (op === 'is null')
  if (op === 'in') return naiveTruth({ or: value.map(value => ({ column, op: '=', value })) }, record)
  if (cell === null || value === null) return null
  if (op === 'contains') return exactText(cell).toLowerCase().includes(exactText(value).toLowerCase())
  const order = naiveCompare(cell, value)
  if (op.endsWith('=') && !/[<>]/.test(op)) return (order === 0) === (op === '=')
  return sortOf(cell) === sortOf(value) ? { '<': order < 0, '<=': order <= 0, '>': order > 0, '>=': order >= 0 }[op] : null
}

describe('a filter', () => {
  it('keeps the rows that the naive model keeps', async () => {
    const value = fc.constantFrom(null, 0, -0, 1, 1n, 10, 2.5, NaN, 2 ** 53, 2n ** 53n + 1n, '', 'a', 'A1', 'ab', true, false)
    await fc.assert(fc.asyncProperty(fc.array(fc.record({ a: value, b: value }), { minLength: 10, maxLength: 30 }), filters(value), async (records, filter) => {
      const expected = records.flatMap((record, row) => naiveTruth(filter, record) ? [row] : [])
      expect(await rowNumbers(filterDataFrame(arrayDataFrame(records), filter))).toEqual(expected)
    }), { numRuns: 600 })
  })

  it('takes a value as the table shows it', async () => {
    expect(await matching([9007199254740992n, 9007199254740993n], '=', '9007199254740993', { kind: 'integer' })).toEqual([1])
    expect(await matching(['19.90', '100.00'], '<=', 19.9, { kind: 'decimal' })).toEqual([0])
    expect(await matching([Math.fround(0.1), 0.25], '=', 0.1, { kind: 'float', bits: 32 })).toEqual([0])
    expect(await matching(['2024-01-01T00:00:00Z', '2024-01-01T00:00:00.001Z'], '>', '2024-01-01', { kind: 'timestamp' })).toEqual([1])
    expect(await matching([true, false], '=', 'false', { kind: 'boolean' })).toEqual([1])
  })

  it.each([
    [{ column: 'nope', op: '=', value: 1 }, 'no column named "nope"'],
    [{ column: 'v', op: '==', value: 1 }, 'op is one of'],
    [{ column: 'v', op: '=' }, 'needs a value'],
    [{ column: 'v', op: 'in', value: 1 }, 'needs an array'],
    [{ column: 'v', op: '>', value: 'abc' }, 'needs a number, not "abc"'],
    [{ and: {} }, 'has to be an array'],
    [{ and: [], or: [] }, 'A filter is one of'],
    [{ not: undefined }, 'A filter is one of'],
  ])('is refused at once when it is %j', (filter, message) => {
    expect(() => filterDataFrame(columnFrame([1], { kind: 'integer' }), filter)).toThrow(message)
  })

  it('is refused when it holds itself', () => {
    const loop = {}
    loop.not = loop
    expect(() => filterDataFrame(columnFrame([1]), loop)).toThrow('hold itself')
  })
})

describe('filterDataFrame', () => {
  it('scans only as far as rows are asked for, and reports how far', async () => {
    const source = forgetfulFrame(counting(20_000))
    const frame = filterDataFrame(source, above(9))
    const log = eventLog(frame, 'progress')
    expect([frame.numRows, frame.complete, source.calls]).toEqual([0, false, []])
    expect(await readColumn(frame, 'v', { rowEnd: 2 })).toEqual([10, 11])
    expect(Math.max(...source.calls.map(({ rowEnd }) => rowEnd))).toBeLessThan(1000)
    await frame.finish()
    expect([frame.numRows, frame.complete, log.at(-1)]).toEqual([19_990, true, { task: 'filter', done: 20_000, total: 20_000 }])
  })

  it('says that it is complete when nothing matches', async () => {
    const frame = filterDataFrame(arrayDataFrame(counting(5)), above(9))
    const log = eventLog(frame, 'numrowschange')
    await frame.fetch({ rowStart: 0, rowEnd: 40 })
    expect([frame.numRows, frame.complete, log]).toEqual([0, true, ['numrowschange']])
  })

  it('aborts its read of the source with its last caller, and goes on later', async () => {
    const source = forgetfulFrame(counting(1000))
    const frame = filterDataFrame(source, above(997))
    const open = source.block()
    const controller = new AbortController()
    const fetch = frame.fetch({ rowStart: 0, rowEnd: 1, signal: controller.signal })
    await vi.waitUntil(() => source.calls.length > 0, { interval: 1 })
    controller.abort()
    await expect(fetch).rejects.toMatchObject({ name: 'AbortError' })
    expect(source.calls[0].signal.aborted).toBe(true)
    open()
    expect(await rowNumbers(frame)).toEqual([998, 999])
  })

  it('goes on after a failure from where it was', async () => {
    const source = forgetfulFrame(counting(1000))
    const frame = filterDataFrame(source, above(99))
    await frame.fetch({ rowStart: 0, rowEnd: 1 })
    vi.spyOn(source, 'fetch').mockRejectedValueOnce(new Error('offline'))
    await expect(frame.finish()).rejects.toThrow('offline')
    expect(await rowNumbers(frame)).toEqual(counting(900).map(({ v }) => v + 100))
  })

  it('keeps its length after an update until it knows better, and shows nothing stale', async () => {
    const records = counting(4)
    const source = forgetfulFrame(records)
    const frame = filterDataFrame(source, above(1))
    await rowNumbers(frame)
    records[3].v = 0
    source.send('update')
    expect([frame.numRows, frame.complete, frame.getRowNumber({ row: 1 })]).toEqual([2, false, undefined])
    expect(await rowNumbers(frame)).toEqual([2])
  })

  it('follows a source that grows and shrinks by itself', async () => {
    const records = counting(4)
    const source = forgetfulFrame(records)
    const frame = filterDataFrame(source, above(1))
    await rowNumbers(frame)
    records.push({ v: 7 })
    source.send('numrowschange')
    expect(await rowNumbers(frame)).toEqual([2, 3, 4])
    records.length = 3
    source.send('numrowschange')
    expect(await rowNumbers(frame)).toEqual([2])
  })

  it('shows the first matches of a stream that never ends', async () => {
    const rows = (function* () { for (let v = 0; ; v++) yield { v } })()
    const frame = filterDataFrame(streamDataFrame({ header: ['v'], rows }), above(5000))
    expect(await readColumn(frame, 'v', { rowEnd: 2 })).toEqual([5001, 5002])
    frame.close()
  })

  it('keeps the source\'s row numbers and collator through a second filter and a sort', async () => {
    const source = sortableDataFrame(columnFrame(['x', 'b', 'C', 'y', 'a']), { collator: new Intl.Collator('en') })
    const frame = filterDataFrame(filterDataFrame(source, { column: 'v', op: '!=', value: 'x' }), { column: 'v', op: '!=', value: 'y' })
    expect(await rowNumbers(frame, { column: 'v' })).toEqual([4, 1, 2])
    expect([...await frame.locateRows({ rowNumbers: [4, 1] })]).toEqual([2, 0])
    await expect(frame.locateRows({ rowNumbers: [3] })).rejects.toThrow('no row with the row number 3')
  })
})
