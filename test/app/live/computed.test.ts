import { DuckDBInstance } from '@duckdb/node-api'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { arrayDataFrame, computedDataFrame, exportDataFrame, filterDataFrame, liveDataFrame, pagedDataFrame, sortableDataFrame, streamDataFrame } from 'hightable/dataframe'
import { duckdbEngine, engineDataFrame } from 'hightable/engines'
import { parquetDataFrame } from 'hightable/parquet'
import { computedFrame, recompute } from '../../../src/frames/computed/computedFrame.ts'
import { locateKeys, readsByRequest } from '../../../src/jobs/locateKeys.ts'
import { describeContract, HEADER, RECORDS, RECORDS_SQL, sortedRecords } from '../../frames/contractSuite.ts'
import { eventLog, forgetfulFrame } from '../../frames/sources.ts'
import { duckFile, recordedFile } from '../../support/files.ts'
import { readColumn, readRows } from '../../support/readRows.ts'

const orders = [{ id: 1, qty: 2, price: 5 }, { id: 2, qty: 1, price: 7 }, { id: 3, qty: 4, price: 1 }]
const total = { from: ['qty', 'price'], value: ({ qty, price }) => qty * price }
const withKey = (frame, keyColumn = 'id') => Object.create(frame, { keyColumn: { value: keyColumn } })

const SOURCES = {
  array: () => sortableDataFrame(arrayDataFrame(RECORDS, { key: 'id' })),
  stream: () => sortableDataFrame(withKey(streamDataFrame({ header: HEADER, rows: RECORDS }))),
  'forgetful frame': () => sortableDataFrame(withKey(forgetfulFrame(RECORDS))),
  server: () => pagedDataFrame({
    header: HEADER,
    key: 'id',
    multiSort: true,
    rowNumberOf: ({ id }) => id,
    fetchPage: ({ rowStart, rowEnd, orderBy }) => ({ rows: sortedRecords(RECORDS, orderBy).slice(rowStart, rowEnd), total: RECORDS.length }),
  }),
  file: async () => withKey(await parquetDataFrame(recordedFile(await duckFile(RECORDS_SQL)))),
  engine() {
    const engine = duckdbEngine(() => DuckDBInstance.create())
    onTestFinished(() => engine.close())
    return engineDataFrame({ engine, query: RECORDS_SQL, key: 'id' })
  },
}

const sameWord = { word: { from: ['word'], value: ({ word }) => word } }
for (const name of ['array', 'server', 'file']) describeContract(`computedDataFrame of a ${name}`, async () => computedDataFrame(await SOURCES[name](), sameWord))

it.each(Object.keys(SOURCES))('sorts, filters and finds keys over a source of the kind %s', async name => {
  const source = await SOURCES[name]()
  const computed = computedDataFrame(source, { rest: { from: ['id'], value: ({ id }) => id % 7 }, one: { from: [], value: () => 1 } })
  const noFigs = { column: 'word', op: '!=', value: 'fig' }
  const records = RECORDS.map(record => ({ ...record, rest: record.id % 7 }))
  for (const [view, kept] of [
    [source, records],
    [computed, records],
    [filterDataFrame(computed, noFigs), records.filter(({ word }) => word !== 'fig')],
    [filterDataFrame(computed, { and: [noFigs, { column: 'rest', op: '>', value: 2 }] }), records.filter(({ word, rest }) => word !== 'fig' && rest > 2)],
  ]) {
    expect([view.keyColumn, readsByRequest(view)]).toEqual(['id', name === 'server' || name === 'forgetful frame'])
    for (const orderBy of [undefined, { column: 'word', direction: 'descending' }, ...view === source ? [] : [{ column: 'rest', thenBy: { column: 'one' } }]]) {
      const expected = sortedRecords(kept.map(record => ({ ...record, one: 1 })), orderBy)
      const keys = [5, 300n, 0, 5, 99_999, 'text', 12]
      expect(await locateKeys(view, keys, { orderBy })).toEqual(keys.map(key => expected.findIndex(({ id }) => id === Number(key))))
      if (view !== source) expect(await readRows(view, { rowEnd: 30, columns: ['id', 'rest'], orderBy })).toEqual(expected.slice(0, 30).map(({ id, rest }) => [id, rest]))
    }
  }
})

describe('computed columns', () => {
  it('may use each other, and take the place of a source column', async () => {
    const frame = computedDataFrame(arrayDataFrame(orders, { columnTypes: { price: { kind: 'integer' }, qty: { kind: 'integer' } } }), {
      label: { from: ['total'], value: record => JSON.stringify(record), type: { kind: 'string' } },
      total,
      price: { from: ['price'], value: ({ price }) => price / 2 },
    })
    expect([frame.header, frame.columnTypes, frame.sortable]).toEqual([['id', 'qty', 'price', 'label', 'total'], { qty: { kind: 'integer' }, label: { kind: 'string' } }, undefined])
    expect(await new Response(exportDataFrame(frame, { format: 'tsv', columns: ['price', 'total'] })).text()).toBe('price\ttotal\n2.5\t5\n3.5\t3.5\n0.5\t2\n')
    expect(frame.getCell({ row: 0, column: 'label' }).value).toBe('{"total":5}')
  })

  it.each([
    [{ a: { from: ['b'], value: String }, b: { from: ['a'], value: String } }, 'depend on each other: "a" from "b" from "a"'],
    [{ a: { from: ['a'], value: String } }, '"a" depends on itself'],
    [{ a: { from: ['qtty'], value: String } }, 'no column named "qtty" to compute "a"'],
    [{ a: { value: String } }, '"a" needs an array `from`'],
  ])('refuses %o', (columns, message) => {
    expect(() => computedDataFrame(arrayDataFrame(orders), columns)).toThrow(message)
  })

  it('fail only the cell whose function throws, and never a change', async () => {
    const live = liveDataFrame({ key: 'id', rows: orders })
    const frame = computedDataFrame(live, { text: { from: ['qty'], value: ({ qty }) => qty.toFixed(1) } })
    const view = filterDataFrame(frame, { column: 'text', op: '!=', value: '1.0' })
    await view.finish()
    live.upsert([{ id: 2, qty: null }])
    await frame.fetch({ rowStart: 0, rowEnd: 3 })
    expect(() => frame.getCell({ row: 1, column: 'text' })).toThrow('The column "text" could not be computed from {"qty":null}')
    expect(frame.getCell({ row: 2, column: 'text' }).value).toBe('4.0')
    await expect(view.finish()).rejects.toThrow('"text" could not be computed')
    live.upsert([{ id: 2, qty: 3 }])
    await view.finish()
    expect(await readColumn(view, 'text')).toEqual(['2.0', '3.0', '4.0'])
  })

  it.each([
    ['an array', () => sortableDataFrame(arrayDataFrame(orders))],
    ['a live frame', () => liveDataFrame({ key: 'id', rows: orders })],
    ['a server that filters', () => pagedDataFrame({ header: ['id', 'qty', 'price'], multiSort: true, filterable: true, fetchPage: () => ({ rows: orders, total: 3 }) })],
  ])('follow a function that has changed, over %s', async (_, open) => {
    let sign = 1
    const frame = computedFrame(open(), { signed: { from: ['price'], value: ({ price }) => sign * price }, next: { from: ['signed'], value: ({ signed }) => signed + 1 }, total })
    const view = filterDataFrame(frame, { and: [{ column: 'id', op: '>', value: 0 }, { column: 'signed', op: '<', value: 6 }] })
    const read = async () => readColumn(view, 'next', { orderBy: { column: 'next' }, rowEnd: await view.finish() ?? view.numRows })
    expect(await read()).toEqual([2, 6])
    const events = eventLog(frame, 'update')
    sign = -1
    recompute(frame, ['signed'])
    expect([events, await read()]).toEqual([[{ columns: ['signed', 'next'] }], [-6, -4, 0]])
  })

  it('leave to a server the orders and conditions that it can do', async () => {
    const fetchPage = vi.fn(() => ({ rows: orders, total: 3 }))
    const frame = computedDataFrame(pagedDataFrame({ header: ['id', 'qty', 'price'], sortable: true, filterable: true, fetchPage }), { total })
    const some = { column: 'qty', op: '>', value: 0 }
    await readRows(frame, { rowEnd: 3, orderBy: { column: 'qty' } })
    const view = filterDataFrame(frame, { and: [some, { column: 'total', op: '>', value: 5 }] })
    await view.finish()
    expect([frame.multiSort, await readColumn(view, 'total')]).toEqual([false, [10, 7]])
    expect(fetchPage.mock.calls.map(([{ orderBy, filter }]) => [orderBy, filter])).toEqual([[{ column: 'qty' }, undefined], [undefined, some]])
  })

  it('say that rows have moved in an order of the source, until they are closed', async () => {
    const live = liveDataFrame({ key: 'id', rows: orders })
    const frame = computedDataFrame(live, { total })
    const orderBy = { column: 'qty' }
    await readRows(frame, { orderBy })
    const events = eventLog(frame, 'update')
    live.upsert([{ id: 1, price: 6 }])
    live.upsert([{ id: 4, qty: 0, price: 6 }])
    expect([events.slice(0, 2), await readColumn(frame, 'total', { orderBy })]).toEqual([[{ rowNumbers: [0], columns: ['price', 'total'] }, 'update'], [0, 7, 12, 4]])
    frame.close()
    events.length = 0
    live.remove([1])
    expect(events).toEqual([])
    await expect(readRows(frame)).rejects.toThrow('closed')
  })
})
