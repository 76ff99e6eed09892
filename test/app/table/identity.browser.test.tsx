import HighTable, { arrayDataFrame, liveDataFrame, pagedDataFrame, sortableDataFrame, useArrayDataFrame } from 'hightable'
import { useState } from 'react'
import { describe, expect, it, vi } from 'vitest'
import { centre, click, keys } from '../../support/actions.ts'
import { look, mount, nextFrame, press, release, settle, showTable } from '../../support/table.tsx'
import { activeText, isDimmed, orderOf, ordersOf, rowHeader, tickedIds } from './orders.ts'

const fresh = count => Array.from({ length: count }, (_, at) => orderOf(10_000 + at))

/** Each gives `data`, and a function that makes these its rows. */
const SOURCES = {
  'a live frame'(rows) {
    const data = liveDataFrame({ key: 'id', rows })
    return { data, change: next => data.replace(next) }
  },
  'a new frame with the same key'(rows) {
    return { data: arrayDataFrame(rows, { key: 'id' }), change: (next, table) => table.update({ data: arrayDataFrame(next, { key: 'id' }) }) }
  },
  'a server that is invalidated'(rows) {
    const fetchPage = async ({ rowStart, rowEnd }) => {
      await new Promise(resolve => setTimeout(resolve, 15))
      return { rows: structuredClone(rows.slice(rowStart, rowEnd)), total: rows.length }
    }
    const data = pagedDataFrame({ header: Object.keys(rows[0]), key: 'id', fetchPage })
    return { data, change: next => { rows = next; data.invalidate() } }
  },
}

function Counter({ id }) {
  const [count, setCount] = useState(0)
  return <button onClick={() => setCount(count + 1)}>{id}:{count}</button>
}

describe.each(Object.keys(SOURCES))('over %s', name => {
  async function show(props = {}) {
    const rows = ordersOf(2000)
    const { data, change } = SOURCES[name](rows)
    const onError = vi.fn()
    const table = showTable({ data, onError, ...props })
    await expect.poll(() => table.cell(0, 0)?.textContent).toBe('0')
    await table.scrollTo(0.5)
    await expect.poll(table.loadingCells).toBe(0)
    await settle()
    const top = table.shownRows()[0].row
    async function changeTo(next) {
      change(next, table)
      await expect.poll(() => [table.grid.ariaRowCount, isDimmed(table)]).toEqual([String(next.length + 1), false])
      await nextFrame()
      expect(onError.mock.calls).toEqual([])
    }
    return { table, rows, top, changeTo }
  }

  it.each([3, 700])('the screen, the cursor, the range and the selection stay on their records when %i rows arrive above', async count => {
    const [onRangeChange, onSelectionChange] = [vi.fn(), vi.fn()]
    const { table, rows, top, changeTo } = await show({ onRangeChange, onSelectionChange })
    await click(rowHeader(table, top + 2))
    await click(table.cell(top + 4, 0))
    await keys('Shift+ArrowDown')
    const before = [table.texts(0), table.shownRows()[0].box.top]
    await changeTo([...fresh(count), ...rows])
    expect([table.texts(0), table.shownRows()[0].box.top]).toEqual(before)
    expect([activeText(table), tickedIds(table)]).toEqual([String(top + 5), [top + 2]])
    expect(onRangeChange).toHaveBeenLastCalledWith({ rowStart: top + 4 + count, rowEnd: top + 6 + count, columns: ['id'] })
    await expect.poll(() => onSelectionChange.mock.lastCall[0].ranges).toEqual([{ start: top + 2 + count, end: top + 3 + count }])
    await keys('ArrowDown')
    expect(activeText(table)).toBe(String(top + 6))
  })

  it('a custom cell keeps its state, and a record that is removed is dropped', async () => {
    const onActiveCellChange = vi.fn()
    const columns = [{ name: 'id' }, { name: 'count', from: ['id'], renderCell: ({ record }) => <Counter id={record.id} /> }]
    const { table, rows, top, changeTo } = await show({ columns, onActiveCellChange })
    await click(table.cell(top + 5, 1).firstChild)
    await click(table.cell(top + 3, 0))
    await changeTo(rows.filter(({ id }) => id !== 7 && id !== top + 3).map(row => ({ ...row })))
    expect(table.texts(1).slice(0, 5)).toEqual([0, 1, 2, 4, 5].map(at => `${top + at}:${Number(at === 5)}`))
    expect(onActiveCellChange.mock.calls.map(([detail]) => detail?.value).slice(-2)).toEqual([top + 3, undefined])
  })
})

it('shows new rows to a reader at the very top', async () => {
  const data = liveDataFrame({ key: 'id', rows: ordersOf(100) })
  const table = showTable({ data, defaultOrderBy: { column: 'price', direction: 'descending' } })
  await expect.poll(() => table.cell(0, 0)?.textContent).toBe('99')
  await click(table.cell(0, 0))
  data.upsert([orderOf(500)])
  await expect.poll(() => [table.texts(0).slice(0, 2), activeText(table)]).toEqual([['500', '99'], '99'])
})

it('lets a record leave the screen with the cursor, and keeps the screen', async () => {
  const data = liveDataFrame({ key: 'id', rows: ordersOf(1000) })
  const table = showTable({ data, defaultOrderBy: { column: 'price' } })
  await expect.poll(() => table.cell(0, 0)?.textContent).toBe('0')
  await table.scrollTo(0.5)
  await settle()
  const [top, ...others] = table.texts(0)
  await click(table.cell(Number(others[0]), 0))
  data.upsert([{ id: Number(top), price: 1e6 }, { id: Number(others[0]), price: 1e7 }])
  await expect.poll(() => table.texts(0).slice(2)).toEqual(others.slice(1))
  await keys('ArrowUp')
  await expect.poll(() => activeText(table)).toBe(top)
})

it('ends a range when one of its ends moves past other records, and keeps it when a row comes within', async () => {
  const [data, onRangeChange] = [liveDataFrame({ key: 'id', rows: ordersOf(300) }), vi.fn()]
  const table = showTable({ data, onRangeChange, defaultOrderBy: { column: 'price' } })
  await expect.poll(() => table.cell(0, 0)?.textContent).toBe('0')
  await click(table.cell(1, 0))
  await keys('Shift+ArrowDown')
  data.upsert([{ ...orderOf(999), price: 15 }])
  await expect.poll(() => onRangeChange.mock.lastCall).toEqual([{ rowStart: 1, rowEnd: 4, columns: ['id'] }])
  data.upsert([{ id: 1, price: 1e6 }])
  await expect.poll(() => [onRangeChange.mock.lastCall, activeText(table)]).toEqual([[undefined], '2'])
})

it('shows no error for a filter over an array that has no rows yet', async () => {
  const [data, onError] = [liveDataFrame({ key: 'id' }), vi.fn()]
  const table = showTable({ data, onError, columns: [{ name: 'qty' }], defaultFilter: { column: 'qty', op: '>', value: 2 }, empty: 'None yet' })
  await expect.poll(() => table.parent.innerText).toContain('None yet')
  await settle()
  data.upsert(ordersOf(4))
  await expect.poll(() => table.texts(0)).toEqual(['3', '4'])
  expect(onError.mock.calls).toEqual([])
})

it('draws again only the cells that changed, and those that an update names', async () => {
  const drawn = []
  const renderCell = ({ rowNumber, value }) => (drawn.push(rowNumber), value.text)
  const rowsOf = () => ordersOf(50).map(row => ({ ...row, picture: { text: `p${row.id}` } }))
  const columns = [{ name: 'status' }, { name: 'picture', renderCell }]
  let rows = rowsOf()
  const eventTarget = new EventTarget()
  const data = { header: ['id', 'status', 'picture'], keyColumn: 'id', numRows: 50, eventTarget, getRowNumber: ({ row }) => ({ value: row }), getCell: ({ row, column }) => ({ value: rows[row][column] }) }
  const table = showTable({ data, columns })
  await settle()
  drawn.length = 0
  rows = rowsOf()
  rows[1].status = 'lost'
  rows[2].picture.text = 'other'
  eventTarget.dispatchEvent(new Event('update'))
  await expect.poll(() => [table.cell(1, 0).textContent, table.cell(2, 1).textContent]).toEqual(['lost', 'other'])
  eventTarget.dispatchEvent(new CustomEvent('update', { detail: { rowNumbers: [4], columns: ['picture'] } }))
  eventTarget.dispatchEvent(new CustomEvent('update', { detail: { rowNumbers: [5], columns: ['status'] } }))
  await settle()
  expect([...new Set(drawn)]).toEqual([2, 4])
})

it('changes nothing on screen for a refetch of equal rows', async () => {
  const renderCell = vi.fn(({ value }) => value.toISOString())
  const columns = [{ name: 'id' }, { name: 'at', renderCell }]
  const Orders = ({ rows }) => <HighTable data={useArrayDataFrame(rows, { key: 'id' })} columns={columns} />
  const rowsOf = () => ordersOf(500).map(row => ({ ...row, at: new Date(row.id) }))
  const { parent, render } = mount(<Orders rows={rowsOf()} />)
  const table = look(parent)
  await table.scrollTo(0.5)
  await settle()
  await settle()
  const changes = []
  new MutationObserver(records => changes.push(...records)).observe(table.grid, { subtree: true, childList: true, characterData: true })
  renderCell.mockClear()
  render(<Orders rows={rowsOf()} />)
  await settle()
  expect([changes.length, renderCell.mock.calls.length]).toEqual([0, 0])
})

it('gives a click to the pressed record or to none', async () => {
  const data = liveDataFrame({ key: 'id', rows: ordersOf(100) })
  const onSelectedKeysChange = vi.fn()
  const table = showTable({ data, onSelectedKeysChange })
  await expect.poll(() => table.rowElement(3)?.ariaSelected).toBe('false')
  await settle()
  const at = centre(rowHeader(table, 3))
  await press(...at)
  data.remove([0])
  await expect.poll(() => table.cell(3, 0).textContent).toBe('4')
  await release(...at)
  await settle()
  expect(onSelectedKeysChange.mock.calls.flatMap(([{ keys }]) => keys).filter(key => key !== 3)).toEqual([])
})

it('follows row numbers where there is no key', async () => {
  const rows = ordersOf(500)
  const source = { ...arrayDataFrame(rows), eventTarget: new EventTarget() }
  const table = showTable({ data: sortableDataFrame(source), defaultOrderBy: { column: 'price' } })
  await expect.poll(() => table.cell(0, 0)?.textContent).toBe('0')
  await click(table.cell(3, 0))
  await settle()
  rows[400].price = -1
  source.eventTarget.dispatchEvent(new Event('update'))
  await expect.poll(() => [table.cell(0, 0).textContent, activeText(table)]).toEqual(['400', '3'])
})

it('never blinks or loses the cursor under a stream of changes to a sorted and filtered view', async () => {
  const data = liveDataFrame({ key: 'id', rows: ordersOf(20_000) })
  const onError = vi.fn()
  const table = showTable({ data, onError, defaultOrderBy: { column: 'price' }, defaultFilter: { column: 'status', op: '=', value: 'open' } })
  await expect.poll(() => [table.cell(0, 0)?.textContent, table.grid.ariaRowCount]).toEqual(['1', '13334'])
  await table.scrollTo(0.5)
  await settle()
  const shown = table.texts(0)
  await click(table.cell(table.shownRows()[3].row, 0))
  const seen = new Set()
  const before = new Set(table.texts(0))
  for (let step = 0; step < 60; step++) {
    data.upsert(Array.from({ length: 20 }, (_, at) => ({ id: (step * 20 + at) * 5, price: step % 2 === 0 ? 1e6 + at : -at, status: at % 4 ? 'open' : 'sent' })))
    if (step % 5 === 0) data.remove([19_000 + step])
    await new Promise(resolve => setTimeout(resolve, 20))
    seen.add(JSON.stringify([table.loadingCells(), activeText(table), table.texts(0).every(id => before.has(id))]))
  }
  expect([[...seen], onError.mock.calls]).toEqual([[JSON.stringify([0, shown[3], true])], []])
})

it('keeps the old rows, dimmed, until a server answers for a new filter, and never shows a late answer', async () => {
  const rows = ordersOf(1000)
  const waiting = []
  const fetchPage = ({ rowStart, rowEnd, filter }) => new Promise(resolve => {
    const passing = rows.filter(({ qty }) => !filter || qty === filter.value)
    const answer = () => resolve({ rows: passing.slice(rowStart, rowEnd), total: passing.length })
    if (filter) waiting.push(answer)
    else answer()
  })
  const data = pagedDataFrame({ header: Object.keys(rows[0]), key: 'id', filterable: true, fetchPage })
  const table = showTable({ data, filter: null })
  await expect.poll(() => table.grid.ariaRowCount).toBe('1001')
  await table.scrollTo(0.5)
  await settle()
  const before = table.texts(0).slice(0, 14)
  table.update({ filter: { column: 'qty', op: '=', value: 2 } })
  await expect.poll(() => waiting.length).toBe(1)
  table.update({ filter: { column: 'qty', op: '=', value: 3 } })
  await expect.poll(() => waiting.length).toBe(2)
  waiting[0]()
  await settle()
  expect([table.texts(0).slice(0, 14), isDimmed(table), table.texts(0).includes('')]).toEqual([before, true, false])
  waiting[1]()
  await expect.poll(() => [table.texts(0).slice(0, 3), isDimmed(table), table.grid.ariaRowCount, table.grid.scrollTop]).toEqual([['2', '9', '16'], false, '144', 0])
})
