import fc from 'fast-check'
import { arrayDataFrame, exportDataFrame, filterDataFrame, sortableDataFrame } from 'hightable/dataframe'
import Papa from 'papaparse'
import { describe, expect, it, vi } from 'vitest'
import { computedFrame } from '../support/frames.ts'
import { columnFrame, forgetfulFrame, tick } from './sources.ts'

const textOf = (frame, options) => new Response(exportDataFrame(frame, { format: 'csv', ...options })).text()
const counting = length => Array.from({ length }, (_, v) => ({ v }))

describe('exportDataFrame', () => {
  it('gives every row of a lazy frame when all are selected, and reports progress', async () => {
    const reports = []
    const selection = { ranges: [{ start: 0, end: 20_000 }] }
    const text = await textOf(forgetfulFrame(counting(20_000)), { selection, onProgress: report => reports.push(report) })
    expect(text).toBe(`v\n${counting(20_000).map(({ v }) => `${v}\n`).join('')}`)
    expect(reports.at(-1)).toEqual({ task: 'export', done: 20_000, total: 20_000 })
  })

  it('takes a selection as positions in the sorted rows', async () => {
    const frame = sortableDataFrame(arrayDataFrame(counting(10)))
    const options = { orderBy: { column: 'v', direction: 'descending' }, selection: { ranges: [{ start: 0, end: 2 }, { start: 9, end: 10 }] } }
    expect(await textOf(frame, options)).toBe('v\n9\n8\n0\n')
    expect(await textOf(frame, { selection: { ranges: [] } })).toBe('v\n')
  })

  it.each([['an array', arrayDataFrame], ['a lazy frame', forgetfulFrame]])('gives a long filtered and sorted view of %s', async (_, frameOf) => {
    const records = counting(9000).map(({ v }) => ({ v: v * 7919 % 9000, row: v }))
    const view = filterDataFrame(sortableDataFrame(frameOf(records)), { column: 'v', op: '>=', value: 3000 })
    const kept = records.filter(({ v }) => v >= 3000)
    const lines = list => list.map(record => `${JSON.stringify(record)}\n`).join('')
    expect(await textOf(view, { format: 'jsonl' })).toBe(lines(kept))
    expect(await textOf(view, { format: 'jsonl', orderBy: { column: 'v' } })).toBe(lines(kept.toSorted((a, b) => a.v - b.v)))
  })

  it('escapes text and headers that a spreadsheet would run, and never a number', async () => {
    const frame = { ...arrayDataFrame([{ '=h': '=1+1', n: -20, d: '-20.50' }]), columnTypes: { d: { kind: 'decimal' } } }
    expect(await textOf(frame)).toBe('\'=h,n,d\n\'=1+1,-20,-20.50\n')
    expect(await textOf(frame, { format: 'tsv', escapeFormulas: false, columns: ['n', '=h'] })).toBe('n\t=h\n-20\t=1+1\n')
    expect(await textOf(frame, { format: 'jsonl' })).toBe('{"=h":"=1+1","n":-20,"d":"-20.50"}\n')
  })

  it('loses no digit and cuts nothing', async () => {
    const list = Array(2000).fill(1)
    const frame = columnFrame([2024, 1e-8, 78.123456789, 9007199254740993n, null, '', list, '<img src=x onerror=alert(1)>'])
    expect(await textOf(frame)).toBe(`v\n2024\n1e-8\n78.123456789\n9007199254740993\n\n""\n"[${list}]"\n<img src=x onerror=alert(1)>\n`)
    expect(await textOf(columnFrame([9007199254740993n, NaN, undefined]), { format: 'jsonl' })).toBe('{"v":9007199254740993}\n{"v":"NaN"}\n{"v":null}\n')
  })

  it.each([['csv', ','], ['tsv', '\t']])('writes %s that a parser reads back the same', async (format, delimiter) => {
    const text = fc.string({ unit: fc.constantFrom('a', ',', '\t', '"', '\n', '\r', ' ', '🙂') })
    await fc.assert(fc.asyncProperty(fc.array(fc.record({ a: text, b: text }), { minLength: 1 }), async records => {
      const written = await textOf(arrayDataFrame(records), { format, escapeFormulas: false })
      expect(Papa.parse(written.slice(0, -1), { delimiter, newline: '\n' }).data).toEqual([['a', 'b'], ...records.map(({ a, b }) => [a, b])])
    }))
  })

  it('reads no faster than it is read, and stops when cancelled', async () => {
    const frame = computedFrame(1e9)
    const getCell = vi.spyOn(frame, 'getCell')
    const reader = exportDataFrame(frame, { format: 'jsonl' }).getReader()
    await tick()
    expect(getCell).not.toHaveBeenCalled()
    await reader.read()
    await reader.cancel()
    await tick()
    expect(getCell.mock.calls.length).toBeLessThan(10_000)
  })

  it('fails when its signal aborts, even while nobody reads', async () => {
    const controller = new AbortController()
    const reader = exportDataFrame(computedFrame(10), { format: 'csv', signal: controller.signal }).getReader()
    await reader.read()
    controller.abort()
    await expect(reader.closed).rejects.toMatchObject({ name: 'AbortError' })
  })

  it('fails rather than mix two orders', async () => {
    const frame = sortableDataFrame(arrayDataFrame(counting(5000)))
    const stream = exportDataFrame(frame, { format: 'jsonl', orderBy: { column: 'v' } })
    const reader = stream.getReader()
    await reader.read()
    reader.releaseLock()
    frame.invalidate()
    await expect(stream.pipeTo(new WritableStream())).rejects.toThrow('changed while it was being read')
  })

  it.each([
    [{ format: 'xlsx' }, 'not "xlsx"'],
    [{ columns: ['v', 'v'] }, 'repeated'],
    [{ onEscape: 1 }, 'has to be a function'],
    [{ orderBy: { column: 'v' } }, 'not sortable'],
    [{ selection: { ranges: [{ start: 0, end: 9 }] } }, 'Rows 0 to 9'],
    [{ selection: { ranges: [{ start: 0, end: 2 }, { start: 1, end: 2 }] } }, 'in order and apart'],
  ])('refuses %j at once', (options, message) => {
    expect(() => textOf(columnFrame([1, 2]), options)).toThrow(message)
  })
})
