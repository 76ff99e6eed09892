import { convertDescriptorsToDataFrame, convertV1ToDataFrame as fromMain, sortableDataFrame } from 'hightable/dataframe'
import { convertV1ToDataFrame } from 'hightable/helpers/dataframe/legacy/index.js'
import { describe, expect, it, vi } from 'vitest'
import { readRows } from '../support/readRows.ts'
import { eventLog, rowNumbers, tick } from './sources.ts'

const oneRow = (rows, header = ['a', 'b']) => convertV1ToDataFrame({ header, numRows: 1, rows })
const all = { rowStart: 0, rowEnd: 1 }

describe('convertV1ToDataFrame', () => {
  it('is the same at both paths', () => {
    expect(convertV1ToDataFrame).toBe(fromMain)
  })

  it.each([
    ['a promise of the array', async () => [{ cells: { a: Promise.resolve(1), b: Promise.resolve(null) }, index: Promise.resolve(7) }], 7],
    ['plain values', () => [{ cells: { a: 1, b: null }, index: 7 }], 7],
    ['flat rows', () => [{ a: 1, b: Promise.resolve(null) }], 0],
    ['flat rows with their index', () => [{ a: 1, b: null, __index__: 7 }], 7],
  ])('takes %s', async (_, rows, rowNumber) => {
    const frame = oneRow(rows)
    expect([await readRows(frame), await rowNumbers(frame)]).toEqual([[[1, null]], [rowNumber]])
  })

  it('does not mistake columns named cells and index for the wrapper', async () => {
    const frame = oneRow(() => [{ cells: [1], index: 9 }], ['cells', 'index'])
    expect([await readRows(frame), await rowNumbers(frame)]).toEqual([[[[1], 9]], [0]])
  })

  it('shows each cell as soon as it settles, and asks for a row once', async () => {
    let settle
    const rows = vi.fn(() => [{ cells: { a: Promise.resolve(1), b: new Promise(resolve => { settle = resolve }) }, index: Promise.resolve(0) }])
    const frame = oneRow(rows)
    const whole = frame.fetch(all)
    await frame.fetch({ ...all, columns: ['a'] })
    await tick()
    const log = eventLog(frame, 'resolve')
    expect(['a', 'b'].map(column => frame.getCell({ row: 0, column }))).toEqual([{ value: 1 }, undefined])
    settle(2)
    await whole
    expect([frame.getCell({ row: 0, column: 'b' }), log, rows.mock.calls]).toEqual([{ value: 2 }, ['resolve'], [[{ start: 0, end: 1 }]]])
  })

  it('keeps the cells beside one that fails, and asks for that one again', async () => {
    const rows = vi.fn(() => [{ a: 1, b: 2 }]).mockImplementationOnce(() => [{ a: Promise.resolve(1), b: Promise.reject(new Error('no b')) }])
    const frame = oneRow(rows)
    await expect(frame.fetch(all)).rejects.toThrow('no b')
    expect(await readRows(frame, { columns: ['a'] })).toEqual([[1]])
    expect(rows).toHaveBeenCalledOnce()
    expect(await readRows(frame)).toEqual([[1, 2]])
  })

  it('runs a getter only for a column that is wanted', async () => {
    const costly = vi.fn(async () => 2)
    const frame = oneRow(() => [{ index: 0, cells: { a: 1, get b() { return costly() } } }])
    await frame.fetch({ ...all, columns: ['a'] })
    expect(costly).not.toHaveBeenCalled()
    expect(await readRows(frame)).toEqual([[1, 2]])
  })

  it('sorts by getColumn, where there is one', async () => {
    const rows = vi.fn()
    const frame = sortableDataFrame(convertV1ToDataFrame({ header: ['a'], numRows: 3, rows, getColumn: async () => [3, 1, 2] }))
    rows.mockImplementation(({ start, end }) => Array(end - start).fill({ a: 'not the column' }))
    expect(await rowNumbers(frame, { column: 'a' })).toEqual([1, 2, 0])
  })

  it('takes a sorted screen from rows(), since each scattered row would cost a getColumn for each column', async () => {
    const values = Array.from({ length: 9000 }, (_, row) => row * 7919 % 9000)
    const getColumn = vi.fn(async ({ start, end }) => values.slice(start, end))
    const rows = ({ start, end }) => values.slice(start, end).map(a => ({ a }))
    const frame = sortableDataFrame(convertV1ToDataFrame({ header: ['a'], numRows: 9000, rows, getColumn }))
    expect(await readRows(frame, { rowEnd: 2, orderBy: { column: 'a' } })).toEqual([[0], [1]])
    expect(getColumn).toHaveBeenCalledOnce()
  })

  it.each([[() => [], 'gave 0 rows'], [() => null, 'has to give an array'], [() => [null], 'row 0 is null']])('names a bad answer: %#', async (bad, message) => {
    const frame = oneRow(vi.fn(() => [{ a: 1, b: 2 }]).mockImplementationOnce(bad))
    await expect(frame.fetch(all)).rejects.toThrow(message)
    expect(await readRows(frame)).toEqual([[1, 2]])
  })
})

it('convertDescriptorsToDataFrame offers only the orders that the descriptors do', async () => {
  const fetch = vi.fn()
  const columnDescriptors = [{ name: 'a', sortable: true }, { name: 'b' }]
  const frame = convertDescriptorsToDataFrame({ columnDescriptors, exclusiveSort: true, numRows: 1, getCell: vi.fn(), getRowNumber: vi.fn(), fetch })
  await frame.fetch({ ...all, orderBy: { column: 'a' } })
  expect(fetch).toHaveBeenCalledWith({ ...all, columns: ['a', 'b'], orderBy: [{ column: 'a', direction: 'ascending' }] })
  await expect(frame.fetch({ ...all, orderBy: { column: 'b' } })).rejects.toThrow('"b" is not sortable')
  expect(frame.multiSort).toBe(false)
})
