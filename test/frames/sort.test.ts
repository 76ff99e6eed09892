import fc from 'fast-check'
import { arrayDataFrame, sortableDataFrame, sortedDataFrame, streamDataFrame } from 'hightable/dataframe'
import { describe, expect, it, vi } from 'vitest'
import { sortRows } from '../../src/jobs/sort.ts'
import { orderFromKeys } from '../../src/table/orderKeys.ts'
import { tableOf } from '../../src/table/tableOf.ts'
import { computedFrame } from '../support/frames.ts'
import { readColumn } from '../support/readRows.ts'
import { naiveOrder, numbers, strings, values } from '../values/naiveOrder.ts'
import { eventLog, forgetfulFrame, rowNumbers, sortedValues, tick } from './sources.ts'

const orderBy = { column: 'v' }
const recordsOf = list => list.map(v => ({ v }))
const first = (frame, signal) => frame.fetch({ rowStart: 0, rowEnd: 1, orderBy, signal })

describe('the order of a sorted frame', () => {
  const keys = fc.shuffledSubarray(['a', 'b', 'c'], { minLength: 1 })
    .chain(columns => fc.tuple(...columns.map(column => fc.record({ column: fc.constant(column), direction: fc.constantFrom('ascending', 'descending') }))))
  /** Too many distinct values for a column to be sorted by their ranks. */
  const spread = Array.from({ length: 260 }, (_, row) => ({ a: row, b: `${row}`, c: -row }))
  /** Rows drawn from a few values each, so that they tie. */
  const tables = fc.tuple(...[numbers, strings, values].map(value => fc.array(value, { minLength: 1, maxLength: 30 })), fc.integer({ min: 1, max: 400 }))
    .map(([a, b, c, length]) => Array.from({ length }, (_, row) => ({ a: a[row * 7 % a.length], b: b[row * 11 % b.length], c: c[row * 13 % c.length] })))
    .chain(records => fc.constantFrom(records, [...records, ...spread]))

  it('is that of the naive model', async () => {
    await fc.assert(fc.asyncProperty(tables, keys, async (records, keys) => {
      expect(await rowNumbers(sortableDataFrame(arrayDataFrame(records)), orderFromKeys(keys))).toEqual(naiveOrder(records, keys))
    }), { numRuns: 200 })
  })

  it('is the same when long keys take several passes', async () => {
    await fc.assert(fc.asyncProperty(tables, keys, async (records, keys) => {
      expect([...await sortRows(tableOf(arrayDataFrame(records)), { keys, keyBytes: 0 }, {})]).toEqual(naiveOrder(records, keys))
    }))
  })

  it.each(['ascending', 'descending'])('holds over many steps, %s', async direction => {
    const records = Array.from({ length: 40_000 }, (_, row) => ({ a: `key ${row * 7919 % 3}`, b: row % 1000 === 0 ? null : Math.sin(row % 30_000) }))
    const keys = [{ column: 'a', direction }, { column: 'b', direction }]
    const sign = direction === 'descending' ? -1 : 1
    const rank = ({ a, b }) => sign * 10 * a[4] + (b === null ? 2 : sign * b)
    const expected = records.map((_, row) => row).sort((x, y) => rank(records[x]) - rank(records[y]))
    expect((await sortRows(tableOf(arrayDataFrame(records)), { keys }, {})).join()).toBe(expected.join())
  })

  it.each([253, 254, 255, 300])('holds where a column turns out late to have %i values', async count => {
    const list = Array.from({ length: 20_000 }, (_, row) => row % 7 === 0 ? null : row < 19_000 ? row % 3 : row % (count - 1))
    const present = list.filter(value => value !== null).sort((a, b) => a - b)
    const nulls = list.filter(value => value === null)
    expect((await sortedValues(list)).join()).toBe([...present, ...nulls].join())
    expect((await sortedValues(list, { direction: 'descending' })).join()).toBe([...present.reverse(), ...nulls].join())
  })

  it('has NaN above every number, and nulls last both ways', async () => {
    expect(await sortedValues([5, NaN, 1, null, 3])).toEqual([1, 3, 5, NaN, null])
    expect(await sortedValues([5, NaN, 1, null, 3], { direction: 'descending' })).toEqual([NaN, 5, 3, 1, null])
  })

  it('takes none of 0, the empty string and false for null', async () => {
    expect(await sortedValues([null, '', undefined, 0, 'a', false, -1])).toEqual([false, -1, 0, '', 'a', null, undefined])
  })

  it('leaves equal Dates to the tie-breaker', async () => {
    const frame = sortableDataFrame(arrayDataFrame([{ at: new Date(5), n: 2 }, { at: new Date(5), n: 1 }, { at: new Date(-5), n: 3 }]))
    expect(await rowNumbers(frame, { column: 'at', thenBy: { column: 'n' } })).toEqual([2, 1, 0])
  })

  it('follows the type of the column', async () => {
    expect(await sortedValues(['10.00', '-2.50', '9.99'], { type: { kind: 'decimal' } })).toEqual(['-2.50', '9.99', '10.00'])
  })

  it('follows a collator for strings, and keeps those that it finds equal in place', async () => {
    const collator = new Intl.Collator('en', { sensitivity: 'base', numeric: true })
    expect(await sortedValues(['b', null, 'x10', 'É', 7, 'e', 'x9', 'B'], { collator })).toEqual([7, 'b', 'B', 'É', 'e', 'x9', 'x10', null])
    await fc.assert(fc.asyncProperty(fc.array(fc.string({ maxLength: 2 }), { minLength: 1, maxLength: 200, size: 'max' }), async list => {
      expect(await sortedValues(list, { collator, direction: 'descending' })).toEqual(list.toSorted((a, b) => collator.compare(b, a)))
    }), { numRuns: 30 })
  })
})

describe('sortableDataFrame', () => {
  it('is also sortedDataFrame, and takes a frame with no fetch', async () => {
    expect(await readColumn(sortedDataFrame(computedFrame(11)), 'c0', { rowEnd: 3, orderBy: { column: 'c0' } })).toEqual(['r0 c0', 'r1 c0', 'r10 c0'])
  })

  it('shares one sort, which outlives the caller that began it', async () => {
    const source = forgetfulFrame(recordsOf([3, 1, 2]))
    const frame = sortableDataFrame(source)
    const open = source.block()
    const controller = new AbortController()
    const [aborted, kept] = [first(frame, controller.signal), first(frame)]
    await vi.waitUntil(() => source.calls.length > 0, { interval: 1 })
    controller.abort()
    await expect(aborted).rejects.toMatchObject({ name: 'AbortError' })
    expect(source.calls.map(({ signal }) => signal.aborted)).toEqual([false])
    open()
    await kept
    expect(frame.getCell({ row: 0, column: 'v', orderBy: { column: 'v', direction: 'ascending' } })).toEqual({ value: 1 })
  })

  it.each(['abort', 'close'])('ends a sort that nobody waits for, on %s', async how => {
    const source = forgetfulFrame(recordsOf([3, 1, 2]))
    const frame = sortableDataFrame(source)
    source.block()
    const controller = new AbortController()
    const fetch = first(frame, controller.signal)
    await vi.waitUntil(() => source.calls.length > 0, { interval: 1 })
    if (how === 'abort') controller.abort()
    else frame.close()
    await expect(fetch).rejects.toMatchObject({ name: 'AbortError' })
    expect(source.calls[0].signal.aborted).toBe(true)
  })

  it('reports progress from nothing to all', async () => {
    const frame = sortableDataFrame(arrayDataFrame(recordsOf([3, 1, 2])))
    const log = eventLog(frame, 'progress')
    await first(frame)
    expect([log[0], log.at(-1)]).toEqual([{ task: 'sort', done: 0, total: 3 }, { task: 'sort', done: 3, total: 3 }])
  })

  it('fetches only the rows of a sorted screen, and those once', async () => {
    const source = forgetfulFrame(Array.from({ length: 20_000 }, (_, row) => ({ v: row * 7919 % 20_000, other: row })))
    const frame = sortableDataFrame(source)
    for (let again = 0; again < 2; again++) await frame.fetch({ rowStart: 16, rowEnd: 32, columns: ['other'], orderBy })
    const calls = source.calls.filter(({ columns }) => columns.includes('other'))
    expect(new Set(calls.map(({ rowStart }) => rowStart)).size).toBe(16)
    expect(calls.every(({ rowStart, rowEnd }) => rowEnd - rowStart === 1)).toBe(true)
    expect(frame.cacheStats().hits).toBeGreaterThan(0)
  })

  it('sorts anew after an update, even one in the middle of a sort', async () => {
    const records = recordsOf([3, 1, 2])
    const source = forgetfulFrame(records)
    const frame = sortableDataFrame(source)
    const log = eventLog(frame, 'update')
    await first(frame)
    records[0].v = 0
    source.send('update')
    expect([log, frame.getCell({ row: 0, column: 'v', orderBy })]).toEqual([['update'], undefined])
    const open = source.block()
    const reading = readColumn(frame, 'v', { orderBy })
    await tick()
    records[1].v = 9
    source.send('update')
    open()
    expect(await reading).toEqual([0, 2, 9])
  })

  it.each([true, false])('follows a change of length, with an event: %s', async isAnnounced => {
    const records = recordsOf([3, 1, 2])
    const source = forgetfulFrame(records)
    const frame = sortableDataFrame(source)
    const log = eventLog(frame, 'update', 'numrowschange')
    await first(frame)
    records.push({ v: 0 })
    if (isAnnounced) source.send('numrowschange')
    expect(frame.getCell({ row: 0, column: 'v', orderBy })).toBeUndefined()
    expect(await readColumn(frame, 'v', { orderBy })).toEqual([0, 1, 2, 3])
    expect(log).toEqual(isAnnounced ? ['numrowschange', 'update'] : [])
  })

  it('leaves its source open, and stops following it, when closed', async () => {
    const source = streamDataFrame({ header: ['v'], rows: recordsOf([1, 2]) })
    const frame = sortableDataFrame(source)
    const log = eventLog(frame, 'numrowschange')
    frame.close()
    await source.finish()
    expect([source.numRows, log]).toEqual([2, []])
  })

  it('locates rows of a source that numbers them its own way', async () => {
    const frame = sortableDataFrame({ ...arrayDataFrame(recordsOf([3, 1, 2])), getRowNumber: ({ row }) => ({ value: [2, 70, 0][row] }) })
    expect(await rowNumbers(frame, orderBy)).toEqual([70, 0, 2])
    expect([...await frame.locateRows({ rowNumbers: [2, 0, 2], orderBy })]).toEqual([2, 1, 2])
    for (const absent of [1, -1, 0.5]) await expect(frame.locateRows({ rowNumbers: [absent], orderBy })).rejects.toThrow(`no row with the row number ${absent}`)
  })

  it('refuses too many rows before it reads any', async () => {
    const source = { ...computedFrame(1e9), getCell: vi.fn() }
    await expect(sortableDataFrame(source).fetch({ rowStart: 0, rowEnd: 1, orderBy: { column: 'c0' } })).rejects.toThrow('at most 50,000,000 rows')
    expect(source.getCell).not.toHaveBeenCalled()
  })

  it('tries a failed sort again', async () => {
    const source = forgetfulFrame(recordsOf([2, 1]))
    vi.spyOn(source, 'fetch').mockRejectedValueOnce(new Error('offline'))
    const frame = sortableDataFrame(source)
    await expect(first(frame)).rejects.toThrow('offline')
    expect(await readColumn(frame, 'v', { orderBy })).toEqual([1, 2])
  })
})
