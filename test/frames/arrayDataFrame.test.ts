import { arrayDataFrame, sortableDataFrame } from 'hightable/dataframe'
import { describe, expect, it } from 'vitest'
import { readRows } from '../support/readRows.ts'
import { rowNumbers } from './sources.ts'

describe('arrayDataFrame', () => {
  it('has the keys of all rows as columns, and loads a missing cell as undefined', async () => {
    const frame = arrayDataFrame([{ a: 1 }, { b: 2, a: null }])
    expect([frame.header, await readRows(frame)]).toEqual([['a', 'b'], [[1, undefined], [null, 2]]])
    expect(arrayDataFrame([])).toMatchObject({ header: [], numRows: 0 })
  })

  it('takes nothing that a row inherits for its data', async () => {
    const frame = arrayDataFrame([JSON.parse('{"__proto__": 2, "constructor": 1, "": 3}'), Object.create({ inherited: 1 })])
    expect([frame.header, await readRows(frame)]).toEqual([['__proto__', 'constructor', ''], [[2, 1, 3], [undefined, undefined, undefined]]])
    expect(await rowNumbers(sortableDataFrame({ ...frame, columnTypes: {} }), { column: 'constructor', direction: 'descending' })).toEqual([0, 1])
  })

  it('is read through a getCell that a copy has replaced', async () => {
    const copy = { ...arrayDataFrame([{ a: 1 }, { a: 2 }]), getCell: ({ row }) => ({ value: -row }) }
    expect(await rowNumbers(sortableDataFrame(copy), { column: 'a' })).toEqual([1, 0])
  })

  it('names what is not an array of objects', () => {
    expect(() => arrayDataFrame({})).toThrow('takes an array')
    expect(() => arrayDataFrame([{}, null])).toThrow('row 1 is null')
  })
})
