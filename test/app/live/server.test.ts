import { createServer } from 'node:http'
import { expect, it, onTestFinished, vi } from 'vitest'
import { filterDataFrame, pagedDataFrame, sortableDataFrame } from 'hightable/dataframe'
import { eventLog } from '../../frames/sources.ts'
import { readColumn } from '../../support/readRows.ts'

const ids = (start, end, step = 1) => Array.from({ length: Math.ceil((end - start) / step) }, (_, index) => start + index * step)
const passes = (row, filter) => !filter || (filter.and ? filter.and.every(part => passes(row, part)) : row[filter.column] === filter.value)
const even = { column: 'even', op: '=', value: true }
const downwards = { column: 'id', direction: 'descending' }

/** A server of 250 rows on loopback. While `gate` is set, an answer that is ready waits for it. */
async function serve(options) {
  const state = { rows: ids(0, 250).map(id => ({ id, even: id % 2 === 0, third: id % 3 })), requests: [], gate: undefined }
  const server = createServer(async (request, response) => {
    const asked = JSON.parse(new URL(request.url, 'http://localhost').searchParams.get('q'))
    state.requests.push(asked)
    const rows = state.rows.filter(row => passes(row, asked.filter))
    if (asked.orderBy?.direction === 'descending') rows.reverse()
    const body = JSON.stringify({ rows: rows.slice(asked.rowStart, asked.rowEnd), total: rows.length })
    await state.gate
    response.end(body)
  })
  await new Promise(resolve => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => server.close().closeAllConnections())
  // It ignores the signal, so that late answers do arrive.
  const fetchPage = async ({ rowStart, rowEnd, orderBy, filter }) =>
    (await fetch(`http://127.0.0.1:${server.address().port}/?${new URLSearchParams({ q: JSON.stringify({ rowStart, rowEnd, orderBy, filter }) })}`)).json()
  return Object.assign(state, { frame: pagedDataFrame({ header: ['id', 'even', 'third'], key: 'id', pageSize: 20, multiSort: true, filterable: true, fetchPage, ...options }) })
}

const loaded = (frame, orderBy) => ids(0, frame.numRows).flatMap(row => frame.getCell({ row, column: 'id', orderBy })?.value ?? [])

it('jumps to the end once the first page has given the total', async () => {
  const { frame, requests } = await serve()
  expect(await readColumn(frame, 'id', { rowStart: 245, rowEnd: 250 })).toEqual(ids(245, 250))
  expect([frame.numRows, frame.complete, requests.map(({ rowStart }) => rowStart)]).toEqual([250, true, [0, 240]])
})

it.each([[undefined, undefined], [250, undefined], [250, downwards]])('takes a new total for the length, and drops shifted pages (numRows %s, order %o)', async (numRows, orderBy) => {
  const server = await serve({ numRows })
  const { frame } = server
  await frame.fetch({ rowStart: 0, rowEnd: 40 })
  await frame.fetch({ rowStart: 0, rowEnd: 40, orderBy })
  const events = eventLog(frame, 'update', 'numrowschange')
  server.rows.splice(3, 1)
  server.requests.length = 0
  await frame.fetch({ rowStart: 240, rowEnd: 250, orderBy })
  const expected = (from, to) => (orderBy ? server.rows.toReversed() : server.rows).slice(from, to).map(({ id }) => id)
  expect([frame.numRows, loaded(frame, orderBy), events.sort(), server.requests.length]).toEqual([249, expected(240), ['numrowschange', 'update'], 1])
  if (orderBy) expect(loaded(frame)).toEqual([])

  server.rows.unshift(...ids(-30, 0).map(id => ({ id })))
  expect(await readColumn(frame, 'id', { rowStart: 220, rowEnd: 249, orderBy })).toEqual(expected(220, 249))
  expect(await readColumn(frame, 'id', { orderBy })).toEqual(expected(0))
  expect(frame.numRows).toBe(279)
})

it('asks for the whole last page when there are more rows than numRows said', async () => {
  const { frame } = await serve({ numRows: 245 })
  await frame.fetch({ rowStart: 240, rowEnd: 245 })
  expect(await readColumn(frame, 'id', { rowStart: 240 })).toEqual(ids(240, 250))
})

it('sends filters, joined where they nest, and has invalidate reach them', async () => {
  const server = await serve({ numRows: 250 })
  const third = { column: 'third', op: '=', value: 0 }
  const view = filterDataFrame(filterDataFrame(server.frame, even), third)
  expect(await readColumn(view, 'id', { rowEnd: 2, orderBy: downwards })).toEqual([246, 240])
  expect([view.numRows, view.keyColumn, server.requests]).toEqual([42, 'id', [{ rowStart: 0, rowEnd: 20, orderBy: downwards, filter: { and: [even, third] } }]])
  server.rows = []
  server.frame.invalidate()
  expect([view.numRows, loaded(view, downwards)]).toEqual([42, []])
  await view.fetch({ rowStart: 30, rowEnd: 42 })
  expect([view.numRows, view.complete]).toEqual([0, true])
  server.rows = [{ id: 6, even: true, third: 0 }]
  server.frame.invalidate()
  await view.finish()
  expect(await readColumn(view, 'id')).toEqual([6])
  expect(() => filterDataFrame(server.frame, { column: 'odd', op: 'is null' })).toThrow('no column named "odd"')
  server.frame.close()
  view.invalidate()
  await expect(view.finish()).rejects.toThrow('closed')
})

it('asks a server only for what it says it can do', async () => {
  const plain = await serve({ filterable: false })
  const view = filterDataFrame(plain.frame, even)
  await view.finish()
  expect([view.numRows, plain.requests.some(({ filter }) => filter)]).toEqual([125, false])
  for (const sortable of [false, true]) {
    const { frame, requests } = await serve({ multiSort: false, sortable })
    const direct = filterDataFrame(frame, even)
    expect([Boolean(direct.sortable), Boolean(direct.multiSort)]).toEqual([sortable, false])
    expect(await readColumn(filterDataFrame(sortableDataFrame(frame), even), 'id', { rowEnd: 2, orderBy: downwards })).toEqual([248, 246])
    expect(requests.filter(({ orderBy, filter }) => orderBy ?? !filter)).toEqual([])
  }
})

it.each(['invalidate', 'a new total'])('never shows an answer that %s has overtaken', async cause => {
  const server = await serve({ numRows: 250 })
  const { frame } = server
  let answer
  server.gate = new Promise(resolve => { answer = resolve })
  const late = frame.fetch({ rowStart: 0, rowEnd: 2 })
  await vi.waitFor(() => expect(server.requests).toHaveLength(1))
  server.gate = undefined
  server.rows.shift()
  const seen = new Set()
  frame.eventTarget.addEventListener('resolve', () => seen.add(frame.getCell({ row: 0, column: 'id' })?.value))
  if (cause === 'invalidate') frame.invalidate()
  else await frame.fetch({ rowStart: 100, rowEnd: 101 })
  answer()
  await late
  expect([seen.has(0), frame.numRows, await readColumn(frame, 'id', { rowEnd: 2 })]).toEqual([false, 249, [1, 2]])
})

it.each([
  [{ rows: [], total: '5' }, 'total has to be a whole number, 0 or more, not "5"'],
  [{ rows: [{ id: 1 }], total: 500 }, 'Is its total of 500 too high, or pageSize more than the server allows?'],
])('names what is wrong with the page %o', async (page, message) => {
  await expect(pagedDataFrame({ header: ['id'], fetchPage: () => page }).finish()).rejects.toThrow(message)
})
