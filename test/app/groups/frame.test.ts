import { aggregateDataFrame, arrayDataFrame, filterDataFrame, pagedDataFrame, streamDataFrame } from 'hightable/dataframe'
import { openDataFrame } from 'hightable/files'
import { exportParquet, parquetDataFrame } from 'hightable/parquet'
import { sqlDataFrame } from 'hightable/sql'
import { describe, expect, it, vi } from 'vitest'
import { aggregatesAtSource } from '../../../src/frames/aggregate/aggregatedFrame.ts'
import { groupFilter } from '../../../src/frames/aggregate/groupFilter.ts'
import { duckFile, recordedFile } from '../../support/files.ts'
import { readColumn, readRows } from '../../support/readRows.ts'
import { currentRows, frameOfValues } from './support.ts'

const rows = { rows: { op: 'count' } }
const ofV = (...ops) => Object.fromEntries(ops.map(op => [op, { op, column: 'v' }]))
const column = (values, type) => frameOfValues(['v'], values.map(value => [value]), type && { v: type })
const rowsOf = async (frame, options) => readRows(await aggregateDataFrame(frame, options))
const numbered = async (length, select) => parquetDataFrame(recordedFile(await duckFile(`SELECT ${select} FROM range(${length}) t(i)`)))

describe('groups', () => {
  it('tell apart what only looks alike, and join what is equal', async () => {
    const values = [null, '', 'null', 0, false, NaN, undefined, -0, 0n, '0', NaN]
    expect(await rowsOf(column(values), { groupBy: ['v'], aggregates: rows })).toEqual([[false, 1], [0, 3], [NaN, 2], ['', 1], ['0', 1], ['null', 1], [null, 2]])
    const pairs = arrayDataFrame([{ a: 'c', b: 'a|b' }, { a: 'c|a', b: 'b' }])
    expect(await rowsOf(pairs, { groupBy: ['a', 'b'], aggregates: {} })).toEqual([['c', 'a|b'], ['c|a', 'b']])
  })

  it('take any names, and a column twice', async () => {
    const frame = frameOfValues(['__proto__', 'day'], [[1, '2024-02-29'], [1, '2024-03-01']], { day: { kind: 'date' } })
    const groupBy = ['__proto__', { column: 'day', by: 'year' }, { column: 'day', by: 'month' }]
    const result = await aggregateDataFrame(frame, { groupBy, aggregates: { constructor: { op: 'sum', column: '__proto__' } } })
    expect(result.header).toEqual(['__proto__', 'day', 'day_1', 'constructor'])
    expect(await readRows(result)).toEqual([[1, '2024-01-01', '2024-02-01', 1], [1, '2024-01-01', '2024-03-01', 1]])
  })

  it.each(['year', 'week', 'day', 'hour'])('by %s take dates and ISO text in a column with no type, and groupFilter finds them', async by => {
    const frame = column([new Date('2024-12-31T23:30:00Z'), '2024-12-31T23:59:00-05:00', '2024-12-31 23:00', '2025-01-01', '2025-01-01T00:10', '2025-01-06T01:00'])
    const groups = await rowsOf(frame, { groupBy: [{ column: 'v', by }], aggregates: rows })
    expect(groups.map(([, count]) => count)).toEqual({ year: [3, 3], week: [5, 1] }[by] ?? [3, 2, 1])
    for (const [key, count] of groups) expect(await currentRows(filterDataFrame(frame, groupFilter({ column: 'v', by }, key, undefined)))).toHaveLength(count)
  })

  it('put a number in the bin that its text says', async () => {
    const groups = await rowsOf(column([0.3, 0.7, 0.29999999999999993, -0.05, Infinity, 2n ** 60n + 1n]), { groupBy: [{ column: 'v', by: 0.1 }], aggregates: {} })
    expect(groups.flat()).toEqual([-0.1, 0.2, 0.3, 0.7, 2 ** 60, Infinity])
  })

  it('may be very many, and then sort, filter and export like any table', async () => {
    const result = await aggregateDataFrame(await numbered(200_000, 'i * 7919 % 150000 AS k, i AS v'), { groupBy: ['k'], aggregates: { ...rows, ...ofV('sum') } })
    expect([result.numRows, await readRows(result, { rowStart: 149_999, columns: ['k'] })]).toEqual([150_000, [[149_999n]]])
    expect(await readColumn(result, 'sum', { rowEnd: 1, orderBy: { column: 'sum', direction: 'descending' } })).toEqual([249_998n])
    const file = await new Response(exportParquet(filterDataFrame(result, { column: 'k', op: '=', value: 0 }))).arrayBuffer()
    expect((await readRows(await parquetDataFrame(file)))[0].map(String)).toEqual(['0', '2', '150000'])
    expect(await currentRows(await sqlDataFrame({ query: 'SELECT sum(sum) + sum("rows") FROM t WHERE k = 0', tables: { t: result } }))).toEqual([[150_002n]])
  })
})

describe('aggregates', () => {
  it.each([
    ['past 2^63', [2n ** 63n - 1n, 2n ** 63n - 1n, 3n], { kind: 'integer', bits: 64 }, 2n ** 64n + 1n],
    ['past 2^53, with no type', [2 ** 53 - 1, 2], undefined, 2n ** 53n + 1n],
    ['of whole numbers, with no type', [1, 2], undefined, 3],
    ['of decimals', ['0.10', '0.20'], { kind: 'decimal', scale: 2 }, '0.30'],
    ['of decimals of any scale', ['1e30', '0.001', '-0.5'], { kind: 'decimal' }, '999999999999999999999999999999.501'],
    ['of floats, with compensation', [1e100, 0.5, -1e100], { kind: 'float' }, 0.5],
    ['with an infinity', [1.5, Infinity], undefined, Infinity],
    ['of no values', [null, undefined], undefined, null],
  ])('have an exact sum %s', async (_, values, type, sum) => {
    expect(await rowsOf(column(values, type), { aggregates: ofV('sum') })).toEqual([[sum]])
  })

  it('carry between the digits of a long sum', async () => {
    expect(await rowsOf(await numbered(2_200_000, '9223372036854775807 AS v'), { aggregates: ofV('sum') })).toEqual([[2_200_000n * (2n ** 63n - 1n)]])
  })

  it('of no rows are one row, and of no groups none', async () => {
    const aggregates = ofV('count', 'distinct', 'sum', 'avg', 'min', 'max', 'median')
    expect(await rowsOf(column([]), { aggregates })).toEqual([[0, 0, null, null, null, null, null]])
    expect(await rowsOf(column([]), { groupBy: [{ column: 'v', by: 1 }], aggregates })).toEqual([])
  })
})

describe('a pivot', () => {
  const frame = arrayDataFrame([{ k: 'x', p: null, v: 1 }, { k: 'x', p: 'null', v: 2 }, { k: 'y', p: '', v: 3 }, { k: 'y', p: 'k', v: 4 }])

  it('has a column for each value, whose names never collide', async () => {
    const result = await aggregateDataFrame(frame, { groupBy: ['k'], pivot: 'p', aggregates: ofV('sum') })
    expect(result.metadata.pivotColumns.map(({ name, value }) => [name, value])).toEqual([['', ''], ['k_1', 'k'], ['null', 'null'], ['null_1', null]])
    expect(await readRows(result)).toEqual([['x', null, null, 2, 1], ['y', 3, 4, null, null]])
  })

  it('names several aggregates, and counts 0 where there are no rows', async () => {
    const result = await aggregateDataFrame(frame, { groupBy: [{ column: 'v', by: 3 }], pivot: 'k', aggregates: ofV('count', 'max') })
    expect([result.header, await readRows(result)]).toEqual([['v', 'x_count', 'x_max', 'y_count', 'y_max'], [[0, 2, 2, 0, null], [3, 0, null, 2, 4]]])
  })

  it('by unique values is refused before the rows are read', async () => {
    const getCell = vi.fn(({ row }) => ({ value: row }))
    await expect(aggregateDataFrame({ ...column([]), numRows: 1e9, getCell }, { pivot: 'v', aggregates: rows })).rejects.toThrow('at most 1,000 different values')
    expect(getCell.mock.calls.length).toBeLessThan(20_000)
  })
})

describe('the work', () => {
  it('reads a source that grows to its end, and by the types that it ends with', async () => {
    const stream = streamDataFrame({ header: ['v'], rows: (async function* () { for (let v = 0; v < 5000; v++) yield { v } })() })
    expect(await rowsOf(stream, { aggregates: rows })).toEqual([[5000]])
    const file = await openDataFrame(new File([`v\n${'1\n'.repeat(700_000)}0.25\n`], 'late.csv'))
    expect(await rowsOf(file, { aggregates: ofV('sum') })).toEqual([[700_000.25]])
    file.close()
  })

  it('tells its progress, and can be cancelled', async () => {
    const controller = new AbortController()
    const onProgress = vi.fn(({ done }) => { if (done > 0) controller.abort() })
    const endless = { ...column([]), numRows: 1e12, getCell: () => ({ value: 1 }) }
    await expect(aggregateDataFrame(endless, { aggregates: ofV('sum'), signal: controller.signal, onProgress })).rejects.toMatchObject({ name: 'AbortError' })
    expect(onProgress).toHaveBeenLastCalledWith({ task: 'aggregate', done: expect.any(Number), total: 1e12 })
  })

  it('takes memory by the groups, and refuses past its limit', async () => {
    const file = await numbered(200_000, 'i * 7919 % 150000 AS k, i AS v')
    const options = { aggregates: ofV('sum', 'max'), maxMemoryBytes: 2 ** 20 }
    expect(await rowsOf(file, { ...options, groupBy: [{ column: 'k', by: 1000 }] })).toHaveLength(150)
    await expect(aggregateDataFrame(file, { ...options, groupBy: ['k'] })).rejects.toThrow('more than the limit of 1 MiB')
    await expect(aggregateDataFrame(file, { ...options, aggregates: ofV('median') })).rejects.toThrow('raise maxMemoryBytes')
  })

  it.each([
    [undefined, 'needs options'],
    [{ groupBy: 'n', aggregates: rows }, 'groupBy has to be an array'],
    [{ groupBy: ['n'] }, 'aggregates has to be an object'],
    [{ aggregates: {} }, 'nothing to work out'],
    [{ groupBy: ['nope'], aggregates: rows }, 'no column named "nope"'],
    [{ groupBy: ['n', 'n'], aggregates: rows }, 'The group "n" is given twice'],
    [{ groupBy: [{ column: 'n', by: 0 }], aggregates: rows }, 'width of a bin has to be above 0'],
    [{ groupBy: [{ column: 'n', by: 'decade' }], aggregates: rows }, 'not "decade"'],
    [{ groupBy: [{ column: 'n', by: 'year' }], aggregates: rows }, 'Groups by year need dates, and the column "n" has the type integer'],
    [{ groupBy: [{ column: 'v', by: 'year' }], aggregates: rows }, 'Groups by year need dates, but the column "v" has the value "12"'],
    [{ groupBy: [{ column: 'v', by: 5 }], aggregates: rows }, 'Bins need numbers, but the column "v" has the value "12"'],
    [{ groupBy: ['n'], aggregates: { n: { op: 'count' } } }, 'The aggregate "n" has the name of a group\'s column'],
    [{ aggregates: { a: { op: 'mean', column: 'n' } } }, 'not "mean"'],
    [{ aggregates: { a: { op: 'sum' } } }, 'needs a column to take the sum of'],
    [{ aggregates: { a: { op: 'sum', column: 'text' } } }, 'The op sum needs numbers, and the column "text" has the type string'],
    [{ aggregates: ofV('avg') }, 'needs numbers, but the column "v" has the value "12"'],
    [{ aggregates: ofV('median') }, 'A median needs numbers'],
    [{ pivot: 'n', aggregates: {} }, 'A pivot needs an aggregate'],
  ])('refuses %j', async (options, message) => {
    const frame = frameOfValues(['n', 'text', 'v'], [[1, 'a', '12']], { n: { kind: 'integer' }, text: { kind: 'string' } })
    await expect(aggregateDataFrame(frame, options)).rejects.toThrow(message)
  })
})

describe('a paged frame', () => {
  const records = Array.from({ length: 1000 }, (_, v) => ({ k: v % 250, half: v < 500, v }))
  const passing = filter => filter ? filterDataFrame(arrayDataFrame(records), filter) : arrayDataFrame(records)

  function server(hasGroups) {
    const fetchPage = vi.fn(({ rowStart, rowEnd }) => records.slice(rowStart, rowEnd))
    const fetchGroups = vi.fn(async ({ groupBy, aggregates, filter, rowStart, rowEnd }) => {
      const groups = await aggregateDataFrame(passing(filter), { groupBy, aggregates })
      const page = (await readRows(groups)).slice(rowStart, rowEnd)
      return { rows: page.map(row => Object.fromEntries(groups.header.map((name, at) => [name, row[at]]))), total: groups.numRows }
    })
    return { fetchPage, fetchGroups, frame: pagedDataFrame({ header: ['k', 'half', 'v'], fetchPage, filterable: true, ...hasGroups && { fetchGroups } }) }
  }
  const request = { groupBy: ['k'], aggregates: ofV('sum') }

  it('has its server group, a page at a time', async () => {
    const { frame, fetchPage, fetchGroups } = server(true)
    const result = await aggregateDataFrame(frame, request)
    expect([result.numRows, await readRows(result, { rowEnd: 1 }), aggregatesAtSource(frame)]).toEqual([250, [[0, 1500]], true])
    expect(fetchGroups.mock.calls).toEqual([[{ ...request, filter: undefined, rowStart: 0, rowEnd: 100, signal: expect.any(AbortSignal) }]])
    expect(await readRows(result, { rowEnd: 1, orderBy: { column: 'sum', direction: 'descending' } })).toEqual([[249, 2496]])
    fetchGroups.mockResolvedValue({ rows: [{ k: 1, sum: 2 }], total: 1 })
    frame.invalidate()
    expect(await currentRows(result)).toEqual([[1, 2]])
    expect(fetchPage).not.toHaveBeenCalled()
  })

  it('hands the server its filter, and a pivot as one more group', async () => {
    const { frame, fetchPage } = server(true)
    const filter = { column: 'v', op: '>=', value: 1 }
    const pivot = { ...request, pivot: 'half' }
    expect(await rowsOf(filterDataFrame(frame, filter), pivot)).toEqual(await rowsOf(passing(filter), pivot))
    expect(await rowsOf(filterDataFrame(frame, filter), { aggregates: rows })).toEqual([[999]])
    expect(fetchPage).not.toHaveBeenCalled()
  })

  it('names fetchGroups when its answer is wrong', async () => {
    const { frame, fetchGroups } = server(true)
    fetchGroups.mockResolvedValue({ rows: [], total: 5 })
    await expect(aggregateDataFrame(frame, request)).rejects.toThrow('fetchGroups gave 0 rows')
  })

  it('with no fetchGroups is read to its end, and again only when asked', async () => {
    const { frame, fetchPage } = server(false)
    const result = await aggregateDataFrame(frame, { aggregates: ofV('sum') })
    expect([await readRows(result), aggregatesAtSource(frame), aggregatesAtSource(passing())]).toEqual([[[499_500]], false, true])
    fetchPage.mockClear()
    frame.invalidate()
    await new Promise(resolve => setTimeout(resolve, 60))
    expect(fetchPage).not.toHaveBeenCalled()
    expect(await readRows(result)).toEqual([[499_500]])
  })
})
