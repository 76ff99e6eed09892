import { aggregateDataFrame, arrayDataFrame, editableDataFrame, exportDataFrame, filterDataFrame, liveDataFrame, pagedDataFrame, sortableDataFrame, streamDataFrame } from 'hightable/dataframe'
import { describe, expect, it, vi } from 'vitest'
import { read, sortedBy } from './support.ts'

const columnTypes = { id: { kind: 'integer', bits: 64, signed: true }, price: { kind: 'decimal', precision: 9, scale: 2 } }
const orders = options => arrayDataFrame([1n, 2n, 3n].map(id => Object.freeze({ id, price: `${id}.50`, note: 'a' })), { columnTypes, ...options })
const column = async (frame, name, orderBy) => (await read(frame, orderBy)).map(row => row[name])

describe('an act', () => {
  it('is applied whole or not at all', async () => {
    const frame = editableDataFrame(orders())
    const good = { rowNumber: 0, column: 'price', value: 7 }
    expect(() => frame.edit([good, { ...good, rowNumber: 1, value: '19.999' }])).toThrow('"19.999" does not fit the column "price", in row 1: the column keeps 2 digits')
    expect(() => frame.edit([good, { ...good, rowNumber: 3 }])).toThrow('no row with the row number 3')
    expect(() => frame.edit([good, { ...good, column: 'cost' }])).toThrow('no column named "cost"')
    expect(() => frame.edit([{ ...good, column: 'id', value: '5' }])).toThrow('not a valid integer')
    expect(() => frame.insert([{ id: 4 }, { id: 1.5 }])).toThrow('row 1 of the insert')
    expect(() => frame.removeRows({ rowNumbers: [0, 9] })).toThrow('row number 9')
    expect(() => frame.addColumn('note', 'string')).toThrow('already')
    expect(() => frame.addColumn('label', { kind: 'text' })).toThrow('type')
    expect([frame.canUndo, await read(frame), frame.changes()]).toEqual([false, await read(orders()), editableDataFrame(orders()).changes()])
    frame.edit([good, { ...good, column: 'id', value: 5 }])
    expect((await read(frame))[0]).toMatchObject({ id: 5n, price: '7.00' })
  })

  it('tells which rows changed by their numbers, and gives its edits back on undo and redo', () => {
    const frame = editableDataFrame(orders())
    const seen = []
    frame.eventTarget.addEventListener('update', ({ detail }) => seen.push([detail, frame.canUndo, frame.canRedo]))
    frame.removeRows({ rowNumbers: [0] })
    frame.edit([{ rowNumber: 2, column: 'note', value: 'b' }])
    expect([1, 2].map(rowNumber => frame.isEdited({ rowNumber, column: 'note' }))).toEqual([false, true])
    expect(frame.undo()).toEqual([{ rowNumber: 2, column: 'note', value: 'a', previous: 'b' }])
    expect(frame.redo()).toEqual([{ rowNumber: 2, column: 'note', value: 'b', previous: 'a' }])
    const detail = { rowNumbers: [2], columns: ['note'] }
    expect(seen).toEqual([[undefined, true, false], [detail, true, false], [detail, true, true], [detail, true, false]])
    frame.undo()
    expect(frame.undo()).toMatchObject([{ rowNumber: 0, column: 'id' }])
    expect(frame.undo()).toEqual([])
  })

  it('back to the source\'s value is no change, and a wrong `previous` drops no edit', () => {
    const frame = editableDataFrame(orders())
    frame.edit([{ rowNumber: 0, column: 'price', value: '9', previous: '9.00' }])
    expect(frame.changes().edits).toEqual([{ rowNumber: 0, column: 'price', value: '9.00', previous: '1.50' }])
    frame.edit([{ rowNumber: 0, column: 'price', value: 1.5 }])
    expect([frame.changes().edits, frame.isEdited({ rowNumber: 0, column: 'price' })]).toEqual([[], false])
  })

  it('never uses a row number again, and refuses a removed row', async () => {
    const frame = editableDataFrame(orders())
    frame.insert([{ id: 4 }])
    frame.undo()
    frame.removeRows({ rowNumbers: [2] })
    const restored = editableDataFrame(orders(), { changes: frame.changes() })
    restored.insert([{ id: 5 }])
    expect(await column(restored, 'rowNumber')).toEqual([0, 1, 4])
    expect(restored.isEdited({ rowNumber: 4, column: 'note' })).toBe(true)
    for (const rowNumber of [2, 3]) {
      await expect(restored.locateRows({ rowNumbers: [rowNumber] })).rejects.toThrow(`row number ${rowNumber}`)
      expect(() => restored.edit([{ rowNumber, column: 'note', value: 'x' }])).toThrow(RangeError)
    }
  })

  it('reverts items of changes(), each call as one step', async () => {
    const frame = editableDataFrame(orders({ key: 'id' }))
    frame.addColumn('__proto__', 'boolean')
    frame.edit([{ rowNumber: 0, column: '__proto__', value: true }, { rowNumber: 0, column: 'note', value: 'b' }])
    frame.insert([{ id: 4, ['__proto__']: false }])
    frame.removeRows({ keys: [2] })
    const all = frame.changes()
    expect(editableDataFrame(orders({ key: 'id' }), { changes: JSON.parse(JSON.stringify(all)) }).changes()).toEqual(all)
    frame.revert({ columns: all.columns })
    expect(frame.changes()).toMatchObject({ columns: [], edits: [{ column: 'note' }], inserted: [{ rowNumber: 3 }] })
    frame.revert({ edits: all.edits, inserted: all.inserted, removed: all.removed })
    expect(await read(frame)).toEqual(await read(orders()))
    frame.undo()
    frame.undo()
    expect(frame.changes()).toEqual(all)
    expect(() => frame.revert(all.edits[0])).toThrow('revert takes')
  })

  it('of many cells is whole for whoever reads next, and is one step', async () => {
    const rows = Array.from({ length: 12_000 }, (_, id) => ({ id, n: id }))
    const source = liveDataFrame({ key: 'id', rows })
    const frame = editableDataFrame(source)
    const paste = sign => frame.edit(rows.map(({ id }) => ({ rowNumber: id, column: 'n', value: sign * (id + 1) })))
    const orderBy = { column: 'n' }
    await frame.fetch({ rowStart: 0, rowEnd: 1, orderBy })
    paste(-1)
    expect([frame.canUndo, frame.getCell({ row: 11_999, column: 'n' }), frame.getCell({ row: 0, column: 'n', orderBy })]).toEqual([true, undefined, undefined])
    await frame.fetch({ rowStart: 0, rowEnd: 1, orderBy })
    expect(frame.getCell({ row: 0, column: 'n', orderBy })).toEqual({ value: -12_000 })
    paste(1)
    expect(frame.undo()).toHaveLength(12_000)
    paste(2)
    source.remove([0])
    expect((await column(frame, 'n')).slice(0, 2)).toEqual([4, 6])
    frame.undo()
    frame.undo()
    expect([frame.canUndo, frame.changes().edits]).toEqual([false, []])
  })

  it('keeps keys unique', () => {
    const frame = editableDataFrame(orders({ key: 'id' }))
    expect(() => frame.insert([{ id: 1 }])).toThrow('unique')
    expect(() => frame.insert([{ note: 'x' }])).toThrow('needs a key')
    expect(() => frame.edit([{ rowNumber: 0, column: 'id', value: 9 }])).toThrow('key column')
  })
})

describe('a source', () => {
  it('of a billion rows costs only its changes', async () => {
    const fetch = vi.fn(() => Promise.resolve())
    const frame = editableDataFrame({ header: ['n'], numRows: 1e9, getRowNumber: ({ row }) => ({ value: row }), getCell: ({ row }) => ({ value: row }), fetch })
    frame.removeRows({ rowNumbers: Array.from({ length: 5000 }, (_, index) => 1e9 - 5002 + index) })
    frame.edit([{ rowNumber: 1e9 - 1, column: 'n', value: -1 }])
    frame.insert([{ n: -2 }])
    await frame.fetch({ rowStart: frame.numRows - 4, rowEnd: frame.numRows })
    expect([4, 3, 2, 1].map(back => frame.getCell({ row: frame.numRows - back, column: 'n' }).value)).toEqual([1e9 - 5003, 1e9 - 2, -1, -2])
    expect(fetch.mock.calls.map(([{ rowStart, rowEnd }]) => rowEnd - rowStart)).toEqual([1, 2])
    expect([...await frame.locateRows({ rowNumbers: [1e9] })]).toEqual([1e9 - 5000])
  })

  it('that still grows has its inserted rows after its last', async () => {
    const stream = () => sortableDataFrame(streamDataFrame({ header: ['n'], rows: Array.from({ length: 500 }, (_, n) => ({ n })) }))
    const frame = editableDataFrame(stream())
    await frame.fetch({ rowStart: 0, rowEnd: 400 })
    frame.insert([{ n: -1 }])
    frame.removeRows({ rowNumbers: [300] })
    for (const edited of [editableDataFrame(stream(), { changes: frame.changes() }), frame]) {
      expect((await read(edited, { column: 'n' }))[0]).toEqual({ n: -1, rowNumber: 500 })
      expect(edited.numRows).toBe(500)
    }
  })

  it('that a server sorts and filters is read only as far as it shows, until a change could alter that', async () => {
    const records = Array.from({ length: 1000 }, (_, id) => ({ id, score: -id, note: '' }))
    const fetchPage = vi.fn(({ rowStart, rowEnd, orderBy, filter }) =>
      sortedBy(records.filter(({ id }) => !filter || id > filter.value), orderBy).slice(rowStart, rowEnd))
    const frame = editableDataFrame(pagedDataFrame({ header: ['id', 'score', 'note'], numRows: 1000, key: 'id', multiSort: true, filterable: true, fetchPage }))
    const filtered = filterDataFrame(frame, { column: 'id', op: '>', value: 990 })
    const orderBy = { column: 'score' }
    await frame.fetch({ rowStart: 0, rowEnd: 10, orderBy })
    frame.edit([{ rowNumber: 0, key: 999, column: 'note', value: 'seen' }])
    expect(frame.getCell({ row: 0, column: 'note', orderBy }).value).toBe('seen')
    expect((await column(filtered, 'note')).at(-1)).toBe('seen')
    expect(fetchPage).toHaveBeenCalledTimes(2)
    frame.edit([{ rowNumber: 0, key: 999, column: 'score', value: 1 }])
    expect((await read(frame, orderBy)).at(-1)).toMatchObject({ id: 999, note: 'seen' })
    expect((await column(filtered, 'id', orderBy)).at(-1)).toBe(999)
  })

  it('that is live can be exported while it loses rows, and its aggregates follow the edits', async () => {
    const source = liveDataFrame({ key: 'id', rows: Array.from({ length: 20_000 }, (_, id) => ({ id, n: 1 })) })
    const frame = editableDataFrame(source)
    frame.edit([{ rowNumber: 19_999, column: 'n', value: 7 }])
    let [text, id] = ['', 0]
    for await (const bytes of exportDataFrame(frame, { format: 'csv' })) {
      text += new TextDecoder().decode(bytes)
      source.remove([id++])
    }
    expect(text.split('\n').slice(20_000)).toEqual(['19999,7', ''])
    const totals = await aggregateDataFrame(frame, { aggregates: { most: { op: 'max', column: 'n' } } })
    expect(await column(totals, 'most')).toEqual([7])
    frame.edit([{ rowNumber: 0, column: 'n', value: 8 }])
    expect(await column(totals, 'most')).toEqual([8])
  })
})

describe('stored changes', () => {
  const VERSION_1 = `{"version":1,"keyColumn":"id","columns":[{"name":"at","type":{"kind":"timestamp","unit":"ns","utc":true}}],"edits":[
    {"rowNumber":0,"key":{"bigint":"1"},"column":"at","value":"2025-01-01T00:00:00.000000001Z","previous":null},
    {"rowNumber":2,"key":{"bigint":"3"},"column":"note","value":[{"number":"NaN"},{"number":"-0"},{"bytes":"00ff"},{"date":"1970-01-01T00:00:00.001Z"},
    {"map":[[1,{"undefined":true}]]},{"object":{"bigint":null}}],"previous":"a"}],
    "inserted":[{"offset":1,"rowNumber":4,"values":{"id":{"bigint":"9007199254740993"},"price":"0.10"}}],
    "removed":[{"rowNumber":1,"key":{"bigint":"2"}}],"nextOffset":3}`

  it('of version 1 open whole, and are written the same', async () => {
    const frame = editableDataFrame(orders({ key: 'id' }), { changes: JSON.parse(VERSION_1) })
    expect(await read(frame)).toStrictEqual([
      { id: 1n, price: '1.50', note: 'a', at: '2025-01-01T00:00:00.000000001Z', rowNumber: 0 },
      { id: 3n, price: '3.50', note: [NaN, -0, new Uint8Array([0, 255]), new Date(1), new Map([[1, undefined]]), { bigint: null }], at: null, rowNumber: 2 },
      { id: 9007199254740993n, price: '0.10', note: null, at: null, rowNumber: 4 },
    ])
    expect([frame.changes(), frame.canUndo]).toEqual([JSON.parse(VERSION_1), false])
  })

  it.each([
    [{ version: 2 }, 'version 2'],
    [{ version: undefined }, 'what changes() gave'],
    [{ keyColumn: 'id' }, 'follow the key "id"'],
    [{ edits: 1 }, 'has to be an array'],
    [{ edits: [{ rowNumber: 3, column: 'note', value: 1 }] }, 'no row with the row number 3'],
    [{ edits: [{ rowNumber: 0, column: 'x', value: 1 }] }, 'no column named "x"'],
    [{ edits: [{ rowNumber: 0, column: 'price', value: 'x' }] }, 'does not fit the column "price"'],
    [{ edits: [{ rowNumber: 0, column: 'note', value: { x: 1 } }] }, 'not an encoded value'],
    [{ columns: [{ name: 'note', type: { kind: 'string' } }] }, 'already'],
    [{ inserted: [{ values: {} }] }, 'offset'],
  ])('with %j are refused', (part, message) => {
    expect(() => editableDataFrame(orders(), { changes: { ...editableDataFrame(orders()).changes(), ...part } })).toThrow(message)
  })
})
