import { pagedDataFrame } from 'hightable/dataframe'
import { describe, expect, it, vi } from 'vitest'
import { readColumn } from '../support/readRows.ts'
import { eventLog, tick } from './sources.ts'

const range = (start, end) => Array.from({ length: Math.max(end - start, 0) }, (_, index) => start + index)

function served(length, options) {
  const server = { length }
  const fetchPage = vi.fn(async ({ rowStart, rowEnd }) => range(rowStart, Math.min(rowEnd, server.length)).map(v => ({ v })))
  const frame = pagedDataFrame({ header: ['v'], pageSize: 10, fetchPage, ...options })
  return { server, fetchPage, frame, asked: () => fetchPage.mock.calls.map(([{ rowStart, rowEnd }]) => [rowStart, rowEnd]) }
}

describe('pagedDataFrame', () => {
  it('asks once for each page that is missing, and never past the end', async () => {
    const { frame, asked } = served(25, { numRows: 25 })
    await Promise.all([{ rowStart: 12, rowEnd: 25 }, { rowStart: 15, rowEnd: 16 }, { rowStart: 0, rowEnd: 5, columns: [] }].map(frame.fetch))
    expect(await readColumn(frame, 'v', { rowStart: 19, rowEnd: 21 })).toEqual([19, 20])
    expect(asked()).toEqual([[10, 20], [20, 25]])
  })

  it('reaches the last of a billion rows with one page', async () => {
    const { frame, asked } = served(1e9, { numRows: 1e9 })
    expect([await readColumn(frame, 'v', { rowStart: 1e9 - 1 }), asked()]).toEqual([[1e9 - 1], [[1e9 - 10, 1e9]]])
  })

  it.each([0, 20, 25])('finds an unknown length of %i by a short page', async length => {
    const { frame, fetchPage } = served(length)
    const log = eventLog(frame, 'numrowschange')
    await frame.fetch({ rowStart: 0, rowEnd: 1000 })
    const pages = Math.floor(length / 10) + 1
    expect([frame.numRows, frame.complete, fetchPage.mock.calls.length, log.length]).toEqual([length, true, pages, pages])
  })

  it.each([12, 47])('finds a new length of %i after invalidate', async length => {
    const { frame, server } = served(25)
    await frame.finish()
    server.length = length
    frame.invalidate()
    await frame.finish()
    await frame.fetch({ rowStart: 0, rowEnd: frame.numRows })
    expect(await readColumn(frame, 'v')).toEqual(range(0, length))
  })

  it('stays within its budget, but for the latest range', async () => {
    const { frame } = served(1000, { numRows: 1000, maxCacheBytes: 3000 })
    expect(await readColumn(frame, 'v', { rowEnd: 500 })).toEqual(range(0, 500))
    await frame.fetch({ rowStart: 900, rowEnd: 910 })
    expect(frame.cacheStats().bytes).toBeLessThanOrEqual(3000)
    expect(frame.getCell({ row: 0, column: 'v' })).toBeUndefined()
  })

  it('aborts a page with its last caller, even if fetchPage takes no notice', async () => {
    const { frame, fetchPage } = served(10, { numRows: 10 })
    fetchPage.mockReturnValueOnce(new Promise(() => undefined))
    const controllers = [new AbortController(), new AbortController()]
    const fetches = controllers.map(({ signal }) => frame.fetch({ rowStart: 0, rowEnd: 1, signal }).catch(error => error.name))
    await vi.waitUntil(() => fetchPage.mock.calls.length > 0, { interval: 1 })
    await tick()
    const aborted = []
    for (const [index, controller] of controllers.entries()) {
      controller.abort()
      aborted.push(await fetches[index], fetchPage.mock.calls[0][0].signal.aborted)
    }
    expect(aborted).toEqual(['AbortError', false, 'AbortError', true])
    expect(await readColumn(frame, 'v', { rowEnd: 1 })).toEqual([0])
  })

  it('never shows a page that was asked for before invalidate', async () => {
    const { frame, fetchPage } = served(1, { numRows: 1 })
    let answer
    fetchPage.mockReturnValueOnce(new Promise(resolve => { answer = resolve }))
    const reading = readColumn(frame, 'v')
    await vi.waitUntil(() => fetchPage.mock.calls.length > 0, { interval: 1 })
    frame.invalidate()
    answer([{ v: 'stale' }])
    expect(await reading).toEqual([0])
  })

  it.each([
    [() => Promise.reject(new Error('offline')), 'offline'],
    [() => ({ rows: [] }), 'has to give an array'],
    [() => [{ v: 0 }], 'gave 1 rows when asked for rows 0 to 2'],
    [() => [{}, {}, {}], 'rowEnd is exclusive'],
    [() => [{}, [1]], 'row 1 is an array'],
  ])('names a bad page, and does not keep it: %#', async (bad, message) => {
    const { frame, fetchPage } = served(2, { numRows: 2 })
    fetchPage.mockImplementationOnce(bad)
    await expect(frame.fetch({ rowStart: 0, rowEnd: 1 })).rejects.toThrow(message)
    expect(await readColumn(frame, 'v')).toEqual([0, 1])
  })

  it.each([[{ pageSize: 0 }, 'pageSize'], [{ numRows: -1 }, 'numRows'], [{ maxCacheBytes: NaN }, 'maxCacheBytes'], [{ fetchPage: 1 }, 'fetchPage']])(
    'refuses %o',
    (options, message) => expect(() => served(1, options)).toThrow(message),
  )
})
