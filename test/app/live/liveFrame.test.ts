import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { arrayDataFrame, computedDataFrame, exportDataFrame, filterDataFrame, liveDataFrame, profileColumn, sortableDataFrame } from 'hightable/dataframe'
import { sqlDataFrame } from 'hightable/sql'
import { RecordStore } from '../../../src/frames/live/recordStore.ts'
import { locateKeys } from '../../../src/jobs/locateKeys.ts'
import { snapshotOf } from '../../../src/table/selectionMarks.ts'
import { describeContract, RECORDS } from '../../frames/contractSuite.ts'
import { eventLog } from '../../frames/sources.ts'
import { readColumn, readRows } from '../../support/readRows.ts'

const recordsOf = length => Array.from({ length }, (_, id) => ({ id, a: id * 7919 % 1009, b: id % 5 }))
const byA = { column: 'a' }
const someB = { column: 'b', op: '>', value: 0 }

describeContract('liveDataFrame', () => liveDataFrame({ key: 'id', rows: RECORDS }))
describeContract('filterDataFrame of a live frame', () => filterDataFrame(liveDataFrame({ key: 'id', rows: RECORDS }), { column: 'word', op: '!=', value: 'fig' }), {
  records: RECORDS.filter(({ word }) => word !== 'fig'),
})

describe('keys', () => {
  it.each([
    [[{ id: 7, a: 1 }, { id: 7, a: 2 }], 'Two rows have 7 as their key "id"'],
    [[{ id: 1, a: 1 }, { id: 1n, a: 2 }], 'Two rows have 1 as'],
    [[{ id: 0, a: 9 }, { id: 'x' }, { id: 'x' }], 'Two rows have "x" as'],
    [[{ id: 0, a: 9 }, { id: null }], 'The key "id" of row 1 is null'],
    [[{ id: 0, a: 9 }, { a: 1 }], 'The key "id" of row 1 is undefined'],
    [[{ id: NaN }], 'is NaN'],
    [[{ id: 0, a: 9 }, null], 'row 1 is null'],
  ])('refuses %o, and stays as it was', async (rows, message) => {
    expect(() => liveDataFrame({ key: 'id', rows })).toThrow(message)
    expect(() => arrayDataFrame(rows, { key: 'id' })).toThrow(message)
    const live = liveDataFrame({ key: 'id', rows: recordsOf(2) })
    const events = eventLog(live, 'update', 'numrowschange')
    expect(() => live.upsert(rows)).toThrow(message)
    expect(() => live.replace(rows)).toThrow(message)
    expect(() => live.remove([0, null])).toThrow('not null')
    expect([await readRows(live), events]).toEqual([recordsOf(2).map(Object.values), []])
  })

  it('takes 1 and 1n for one key, and "1" for another', async () => {
    const live = liveDataFrame({ key: 'id', rows: [{ id: 1, a: 0 }, { id: '1', a: 0 }, { id: 2n ** 63n, a: 0 }, { id: 2n ** 63n + 1n, a: 0 }] })
    live.upsert([{ id: 1n, a: 5 }])
    live.remove([2n ** 63n, 'absent'])
    expect(await readRows(live)).toEqual([[1, 5], ['1', 0], [2n ** 63n + 1n, 0]])
  })

  it('has to be in a header that is given', () => {
    expect(() => liveDataFrame({ key: 'id', header: ['a'] })).toThrow('The key "id" is not in the header')
    expect(() => liveDataFrame({})).toThrow('key has to be the name of a column')
  })

  it('leaves a frame without one as it was released', () => {
    expect(Object.keys([[{ a: 1 }]].map(arrayDataFrame)[0]).sort()).toEqual(['fetch', 'getCell', 'getRowNumber', 'header', 'numRows'])
    expect('keyColumn' in filterDataFrame(sortableDataFrame(arrayDataFrame([{ a: 1 }])), { and: [] })).toBe(false)
  })
})

describe('events', () => {
  it('name the rows and columns whose values changed, through views too', async () => {
    const live = liveDataFrame({ key: 'id', rows: recordsOf(10) })
    const view = filterDataFrame(computedDataFrame(live, { twice: { from: ['b'], value: ({ b }) => 2 * b } }), someB)
    await view.finish()
    const logs = [live, view].map(frame => eventLog(frame, 'update', 'numrowschange'))
    live.upsert([{ id: 3, b: 9 }, { id: 2, b: 2 }, { id: 1, b: 7, a: 856 }])
    expect(logs).toEqual([[{ rowNumbers: [1, 3], columns: ['b'] }], [{ rowNumbers: [1, 3], columns: ['b', 'twice'] }]])
  })

  it('have no detail where rows have other numbers, and a filter knows its length with no fetch', async () => {
    const live = liveDataFrame({ key: 'id', rows: recordsOf(10) })
    const view = filterDataFrame(live, someB)
    await view.finish()
    const events = eventLog(live, 'update', 'numrowschange')
    live.remove([1])
    expect([events.sort(), view.numRows]).toEqual([['numrowschange', 'update'], 7])
    live.upsert([{ id: 10, b: 1 }, { id: 0, b: 1 }])
    expect([view.numRows, view.complete, view.getCell({ row: 8, column: 'id' })]).toEqual([9, true, { value: 10 }])
  })

  it('are not sent for equal rows in new objects', () => {
    const make = () => [{ id: 1, at: new Date(5), tags: ['a', { b: NaN }], bytes: new Uint8Array([1]) }, { id: 2 }]
    const live = liveDataFrame({ key: 'id', rows: make() })
    const events = eventLog(live, 'update', 'numrowschange', 'resolve')
    live.replace(make())
    live.upsert(make())
    live.remove([3])
    expect(events).toEqual([])
  })

  it('let a listener make the next change', async () => {
    const live = liveDataFrame({ key: 'id', rows: recordsOf(10) })
    live.eventTarget.addEventListener('update', () => live.remove([2]))
    const view = filterDataFrame(live, someB)
    await readRows(view, { rowEnd: 1, orderBy: byA })
    live.remove([1])
    expect(await readColumn(view, 'id', { orderBy: byA })).toEqual([6, 4, 3, 9, 8, 7].sort((x, y) => x * 7919 % 1009 - y * 7919 % 1009))
  })
})

it('gains its columns when rows come, in its views too', async () => {
  const live = liveDataFrame({ key: 'id' })
  const view = filterDataFrame(computedDataFrame(live, { twice: { from: ['b'], value: ({ b }) => 2 * b } }), { column: 'twice', op: '>', value: 0 })
  const mistyped = [filterDataFrame(live, { column: 'bb', op: 'is null' }), computedDataFrame(live, { x: { from: ['bb'], value: () => 1 } })]
  await Promise.all([view.finish(), mistyped[0].finish()])
  const { header } = live
  const events = eventLog(view, 'update')
  live.replace(recordsOf(3))
  expect([header, live.header, events.includes('update')]).toEqual([[], ['id', 'a', 'b'], true])
  await view.finish()
  expect(await readColumn(view, 'twice')).toEqual([2, 4])
  await expect(mistyped[0].finish()).rejects.toThrow('no column named "bb"')
  expect(() => mistyped[1].getCell({ row: 0, column: 'x' })).toThrow('no column named "bb"')
  live.upsert([JSON.parse('{ "id": 1, "__proto__": 4, "constructor": 5 }')])
  expect(await readRows(live, { columns: ['__proto__', 'constructor'] })).toEqual([[undefined, undefined], [4, 5], [undefined, undefined]])
})

it('notices a stored object that was changed in place and handed back', async () => {
  const rows = recordsOf(5)
  const live = liveDataFrame({ key: 'id', rows })
  await readRows(live, { orderBy: byA })
  rows[3].a = -1
  live.upsert([rows[3]])
  expect(await readColumn(live, 'id', { rowEnd: 1, orderBy: byA })).toEqual([3])
})

it('follows changes under a query', async () => {
  const t = liveDataFrame({ key: 'id', rows: recordsOf(6) })
  const result = await sqlDataFrame({ query: 'SELECT id AS n, a FROM t WHERE b > 0 ORDER BY a', tables: { t } })
  await result.finish()
  await readRows(result)
  t.remove([2])
  t.upsert([{ id: 9, a: -1, b: 1 }])
  await result.finish()
  expect([result.keyColumn, await readColumn(result, 'n')]).toEqual(['n', [9, 4, 3, 1]])
  expect(await locateKeys(result, [1, 2, 9], { orderBy: { column: 'n' } })).toEqual([0, -1, 3])
})

describe('a change costs by its own size', () => {
  const rows = recordsOf(50_000)
  it.each([
    ['an upsert', live => live.upsert([{ id: 5, a: -1, b: 1 }, { id: 'new', a: 3, b: 1 }]), 5],
    ['a removal', live => live.remove([1009, 7, 20_000]), 2018],
    ['a replace', live => live.replace([{ id: 'top', a: -1, b: 1 }, ...rows.toSpliced(900, 2, rows[40_000], { id: 'middle', a: 2, b: 1 }).toSpliced(40_000, 1)].map(row => ({ ...row }))), 'top'],
    ['a replace that moves the last row to the top', live => live.replace([rows.at(-1), ...rows.slice(0, -1)]), 1009],
  ])('%s', async (_, change, firstId) => {
    const live = liveDataFrame({ key: 'id', rows })
    const value = vi.fn(({ a }) => a)
    const view = filterDataFrame(computedDataFrame(filterDataFrame(live, someB), { c: { from: ['a'], value } }), { column: 'c', op: '<', value: 900 })
    const orderBy = { column: 'c' }
    await readRows(view, { rowEnd: 1, orderBy })
    value.mockClear()
    change(live)
    expect(await locateKeys(view, [firstId], { orderBy })).toEqual([0])
    expect(await readColumn(view, 'id', { rowEnd: 1, orderBy })).toEqual([firstId])
    expect(value.mock.calls.length).toBeLessThan(300)
  })
})

it('answers every fetch and job under changes that never pause', async () => {
  const live = liveDataFrame({ key: 'id', rows: recordsOf(100_000) })
  const view = filterDataFrame(live, someB)
  let turn = 0
  const timer = setInterval(() => {
    live.remove([turn * 5 + 1])
    live.upsert([{ id: 100_000 + turn, a: turn % 1009, b: 1 }, ...Array.from({ length: 100 }, (_, index) => ({ id: 50_000 + index, a: turn + index }))])
    turn++
  }, 0)
  onTestFinished(() => clearInterval(timer))
  const csv = await new Response(exportDataFrame(view, { format: 'csv', columns: ['a'], orderBy: byA })).text()
  const exported = csv.trim().split('\n').slice(1).map(Number)
  expect([exported.length, exported.every((a, row) => row === 0 || a >= exported[row - 1])]).toEqual([80_000, true])
  expect((await profileColumn(view, 'a')).count).toBe(80_000)
  expect(turn).toBeGreaterThan(2)
  for (const last = turn + 20; turn < last; await new Promise(resolve => setTimeout(resolve))) {
    const screen = await readColumn(view, 'a', { rowStart: 40_000, rowEnd: 40_200, orderBy: byA })
    expect(screen).toEqual(screen.toSorted((x, y) => x - y))
  }
})

it('keeps a snapshot as it was, though lists change in place', async () => {
  const live = liveDataFrame({ key: 'id', rows: recordsOf(200) })
  const view = filterDataFrame(live, someB)
  for (const orderBy of [undefined, byA, byA]) {
    await view.fetch({ rowStart: 0, rowEnd: 1, orderBy })
    const snapshot = snapshotOf(view, orderBy)
    const ids = await readColumn(snapshot, 'id')
    live.upsert([{ id: ids[0], b: 0 }, { id: ids[1], a: 5000 }])
    expect(await readColumn(view, 'id', { rowEnd: 1, orderBy })).not.toEqual([ids[0]])
    expect(await readColumn(snapshot, 'id')).toEqual(ids)
  }
})

it('uses the room of removed records again', () => {
  const store = new RecordStore([{}, {}], new Map([[0, 0], [1, 1]]))
  for (let key = 2; key < 5000; key++) {
    store.append(key, { key })
    store.remove([key - 2], Uint32Array.of(store.find(key - 2)))
  }
  expect([store.at(0), store.records.length, store.slots.length]).toEqual([{ key: 4998 }, 3, 5])
})
