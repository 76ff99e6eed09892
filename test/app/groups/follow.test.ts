import fc from 'fast-check'
import { aggregateDataFrame, arrayDataFrame, computedDataFrame, editableDataFrame, filterDataFrame, liveDataFrame, sortableDataFrame } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { duckFile, recordedFile } from '../../support/files.ts'
import { readRows } from '../../support/readRows.ts'
import { currentRows } from './support.ts'

const HEADER = ['id', 'shop', 'kind', 'amount', 'note']
const ofAmount = (...ops) => Object.fromEntries(ops.map(op => [op, { op, column: 'amount' }]))
const aggregates = { rows: { op: 'count' }, ...ofAmount('sum', 'max', 'median', 'distinct') }
const REQUESTS = [
  { groupBy: ['shop'], aggregates },
  { groupBy: ['kind', { column: 'amount', by: 4 }], aggregates },
  { groupBy: ['shop'], pivot: 'kind', aggregates: ofAmount('sum') },
  { aggregates },
]
const record = fc.record({ id: fc.nat(25), shop: fc.option(fc.nat(7)), kind: fc.constantFrom('a', 'b', 'c'), amount: fc.option(fc.nat(12)), note: fc.nat(2) })
const records = maxLength => fc.uniqueArray(record, { selector: ({ id }) => id, maxLength, size: 'max' })
const LAYERS = {
  'as it is': frame => frame,
  filtered: frame => filterDataFrame(frame, { column: 'note', op: '>', value: 0 }),
  'computed, filtered twice and sortable': frame => {
    const computed = computedDataFrame(frame, { more: { from: ['note'], value: ({ note }) => note + 1 } })
    return sortableDataFrame(filterDataFrame(filterDataFrame(computed, { column: 'more', op: '>', value: 1 }), { column: 'kind', op: '!=', value: 'c' }))
  },
}

async function expectAsAnew(result, source, request) {
  const rows = await currentRows(result)
  const now = (await currentRows(source)).map(row => Object.fromEntries(source.header.map((name, at) => [name, row[at]])))
  const anew = await aggregateDataFrame(arrayDataFrame(now, { header: source.header, columnTypes: source.columnTypes }), request)
  expect([result.header, rows]).toEqual([anew.header, await readRows(anew)])
}

/** Each round is some changes, with or without a moment's work between them. */
async function followsAll(source, layer, request, rounds, apply) {
  const view = layer(source)
  const result = await aggregateDataFrame(view, request)
  for (const [changes, overlaps] of rounds) {
    const fetches = []
    for (const change of changes) {
      await apply(change)
      if (overlaps) fetches.push(result.fetch({ rowStart: 0, rowEnd: 0 }))
    }
    await Promise.all(fetches)
    await expectAsAnew(result, view, request)
  }
  result.close()
}

const roundsOf = change => fc.array(fc.tuple(fc.array(change, { minLength: 1, maxLength: 3 }), fc.boolean()), { minLength: 5, maxLength: 5 })

describe.each(Object.entries(LAYERS))('groups of a source %s', (_, layer) => {
  it('follow upserts, removals and replacements', async () => {
    const change = fc.oneof(fc.tuple(fc.constant('upsert'), records(3)), fc.tuple(fc.constant('remove'), fc.array(fc.nat(25))), fc.tuple(fc.constant('replace'), records(12)))
    await fc.assert(fc.asyncProperty(records(20), fc.constantFrom(...REQUESTS), roundsOf(change), async (rows, request, rounds) => {
      const live = liveDataFrame({ key: 'id', rows, header: HEADER })
      await followsAll(live, layer, request, rounds, ([method, given]) => live[method](given))
    }), { seed: 1, numRuns: 25 })
  })

  it('follow the edits of a file', async () => {
    const query = 'SELECT i::INTEGER AS id, (i % 7)::INTEGER AS shop, chr(97 + i::INTEGER % 3) AS kind, (i % 11)::INTEGER AS amount, (i % 5 % 3)::INTEGER AS note'
    const file = await parquetDataFrame(recordedFile(await duckFile(`${query} FROM range(26) t(i)`)))
    onTestFinished(() => file.close())
    const change = fc.tuple(fc.constantFrom('shop', 'kind', 'amount', 'note', 'insert', 'remove', 'undo'), record)
    await fc.assert(fc.asyncProperty(fc.constantFrom(...REQUESTS), roundsOf(change), async (request, rounds) => {
      const edited = editableDataFrame(file)
      await followsAll(edited, layer, request, rounds, async ([act, row]) => {
        await edited.fetch({ rowStart: 0, rowEnd: edited.numRows })
        const rowNumber = edited.getRowNumber({ row: row.id % edited.numRows }).value
        if (act === 'insert') edited.insert([row])
        else if (act === 'remove') edited.removeRows({ rowNumbers: [rowNumber] })
        else if (act === 'undo') edited.undo()
        else edited.edit([{ rowNumber, column: act, value: row[act] }])
      })
      edited.close()
    }), { seed: 2, numRuns: 10 })
  })
})

describe('groups of a live frame', () => {
  const many = length => Array.from({ length }, (_, id) => ({ id, shop: id % 100, amount: 1, note: 1 }))
  const request = { groupBy: ['shop'], aggregates: ofAmount('sum') }

  it('read only the rows of the groups that changed', async () => {
    const live = liveDataFrame({ key: 'id', rows: many(10_000) })
    const value = vi.fn(({ amount }) => amount)
    const view = filterDataFrame(computedDataFrame(live, { read: { from: ['amount'], value } }), { column: 'note', op: '=', value: 1 })
    const result = await aggregateDataFrame(view, { groupBy: ['shop'], aggregates: { sum: { op: 'sum', column: 'read' } } })
    value.mockClear()
    live.upsert([{ id: 5, shop: 6 }, { id: 7, note: 0 }])
    live.remove([0])
    const rows = await currentRows(result)
    expect(rows.slice(0, 8).map(([, sum]) => sum)).toEqual([99, 100, 100, 100, 100, 99, 101, 99])
    expect(value).toHaveBeenCalledTimes(99 + 99 + 101 + 99)
  })

  it('may begin before it has any rows or columns', async () => {
    const live = liveDataFrame({ key: 'id' })
    const result = await aggregateDataFrame(live, request)
    expect([result.header, result.numRows]).toEqual([['shop', 'sum'], 0])
    live.upsert(many(2))
    expect(await currentRows(result)).toEqual([[0, 1], [1, 1]])
    live.remove([0, 1])
    expect(await currentRows(result)).toEqual([])
  })

  it('give no stale cell, tell of the change, and gain rows unasked, until they are closed', async () => {
    const live = liveDataFrame({ key: 'id', rows: many(3) })
    const result = await aggregateDataFrame(live, request)
    const onUpdate = vi.fn()
    result.eventTarget.addEventListener('update', onUpdate)
    live.upsert([{ id: 0, note: 5 }])
    expect([result.getCell({ row: 0, column: 'sum' }), onUpdate.mock.calls.length]).toEqual([{ value: 1 }, 0])
    live.upsert([{ id: 3, shop: -1, amount: 7 }])
    expect(result.getCell({ row: 0, column: 'sum' })).toBeUndefined()
    expect(onUpdate).toHaveBeenCalled()
    await expect.poll(() => result.numRows).toBe(4)
    expect(await readRows(result, { rowEnd: 1, orderBy: { column: 'sum', direction: 'descending' } })).toEqual([[-1, 7]])
    result.close()
    onUpdate.mockClear()
    live.remove([0])
    expect(onUpdate).not.toHaveBeenCalled()
  })

  it.each([[[]], [['shop']]])('by %j are of one moment, under changes that never stop', async groupBy => {
    const live = liveDataFrame({ key: 'id', rows: many(200_000) })
    let [moved, isRunning] = [0, true]
    onTestFinished(() => { isRunning = false })
    // Each call moves an amount from one end to the other, and changes a row of every group.
    void (async () => {
      for (; isRunning; await new Promise(resolve => setImmediate(resolve))) {
        moved++
        live.upsert(many(100).flatMap(({ id }) => [{ id, amount: 1 - moved }, { id: 199_999 - id, amount: 1 + moved }]))
      }
    })()
    const result = await aggregateDataFrame(live, { groupBy, aggregates: ofAmount('sum', 'max') })
    onTestFinished(() => result.close())
    const before = moved
    const rows = await currentRows(result)
    expect(rows.reduce((total, row) => total + row.at(-2), 0)).toBe(200_000)
    expect(rows[0].at(-1)).toBeGreaterThan(before)
  })
})
