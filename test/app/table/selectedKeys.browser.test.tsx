import HighTable, { arrayDataFrame, exportDataFrame, liveDataFrame, pagedDataFrame, sortableDataFrame } from 'hightable'
import { Component, createRef } from 'react'
import { expect, it, vi } from 'vitest'
import { click, keys, pasted, violations } from '../../support/actions.ts'
import { mount, settle, showTable } from '../../support/table.tsx'
import { exported, orderOf, ordersOf, rowHeader, tickedIds } from './orders.ts'

const SENT = { column: 'status', op: '=', value: 'sent' }
const DESCENDING = { column: 'id', direction: 'descending' }

async function show(props) {
  const [ref, onChange] = [createRef(), vi.fn()]
  const table = showTable({ ref, onSelectedKeysChange: onChange, ...props })
  await expect.poll(() => table.rowElement(0)?.ariaSelected && table.cell(0, 0).textContent).toBeTruthy()
  const corner = () => table.all('[role=checkbox]')[0]
  return { table, ref, corner, last: () => onChange.mock.lastCall?.[0], ids: async () => (await exported({ ...ref.current.view(), columns: ['id'] }, exportDataFrame)).slice(1).map(Number) }
}

it('selects by click, Shift and Space, and outlives a sort, a filter and new data', async () => {
  const frameOf = rows => sortableDataFrame(arrayDataFrame(rows, { key: 'id' }))
  const { table, last, ids, corner } = await show({ data: frameOf(ordersOf(12)), filter: null })
  await click(rowHeader(table, 2))
  await click(rowHeader(table, 4), { held: 'Shift' })
  await click(table.cell(9, 1))
  await keys(' ')
  expect([last(), tickedIds(table), corner().ariaChecked]).toEqual([{ keys: [2, 3, 4, 9] }, [2, 3, 4, 9], 'mixed'])
  expect(await violations(table.parent)).toEqual([])
  table.update({ orderBy: DESCENDING, filter: SENT })
  await expect.poll(() => [table.texts(0), tickedIds(table)]).toEqual([['9', '6', '3', '0'], [9, 3]])
  expect(await ids()).toEqual([9, 3])
  table.update({ data: frameOf(ordersOf(12).slice(3)), orderBy: null })
  await expect.poll(() => tickedIds(table)).toEqual([3, 4, 9])
  expect(last()).toEqual({ keys: [2, 3, 4, 9] })
})

it('exports no rows, and not all, where the filter hides every selected one', async () => {
  const { table, ids } = await show({ data: arrayDataFrame(ordersOf(6), { key: 'id' }), selectedKeys: { keys: [1] }, filter: SENT })
  await settle()
  expect(await ids()).toEqual([])
  table.update({ selectedKeys: { keys: [] } })
  await expect.poll(ids).toEqual([0, 3])
})

it('selects all that match the filter of the time, later matches too, but for those unticked', async () => {
  const data = liveDataFrame({ key: 'id', rows: ordersOf(300) })
  const { table, last, ids, corner } = await show({ data, filter: SENT, columns: [{ name: 'id' }] })
  await click(corner())
  expect([last(), corner().ariaChecked]).toEqual([{ keys: [], matching: SENT }, 'true'])
  await click(rowHeader(table, 1))
  expect([last(), corner().ariaChecked]).toEqual([{ keys: [], matching: SENT, except: [3] }, 'mixed'])
  table.update({ filter: null })
  await expect.poll(() => tickedIds(table)).toEqual([0, 6, 9, 12])
  await click(rowHeader(table, 1))
  data.upsert([{ id: 2, status: 'sent' }, orderOf(600)])
  await expect.poll(() => tickedIds(table)).toEqual([0, 1, 2, 6, 9, 12])
  expect(await ids()).toEqual([0, 1, 2, ...Array.from({ length: 98 }, (_, at) => 6 + at * 3), 600])
})

it('drops a removed record and says so, but keeps a key whose row has yet to come', async () => {
  const data = liveDataFrame({ key: 'id', rows: ordersOf(300) })
  const { table, last, ref } = await show({ data, defaultSelectedKeys: { keys: [1, 2n, 250, 900] } })
  await expect.poll(() => ref.current.view().selection.ranges).toEqual([{ start: 1, end: 3 }, { start: 250, end: 251 }])
  data.remove([0, 1, 250])
  await expect.poll(last).toEqual({ keys: [2n, 900] })
  await expect.poll(() => tickedIds(table)).toEqual([2])
})

it('follows a parent that controls it, and gives keys as the frame has them', async () => {
  const data = arrayDataFrame(ordersOf(5).map(row => ({ ...row, id: BigInt(row.id) })), { key: 'id' })
  const { table, last, ref } = await show({ data, selectedKeys: null })
  await click(rowHeader(table, 1))
  expect([last(), tickedIds(table), ref.current.view().selection]).toEqual([{ keys: [1n] }, [], undefined])
  table.update({ selectedKeys: { keys: [3, '4'] } })
  await expect.poll(() => tickedIds(table)).toEqual([3])
})

function served(options) {
  const rows = ordersOf(1000)
  const fetchPage = vi.fn(async ({ rowStart, rowEnd, orderBy }) => ({ rows: (orderBy ? rows.toReversed() : rows).slice(rowStart, rowEnd), total: 1000 }))
  return [pagedDataFrame({ header: Object.keys(rows[0]), multiSort: true, fetchPage, ...options }), fetchPage]
}

it('reads no pages for a selection until it is copied or exported', async () => {
  const [data, fetchPage] = served({ key: 'id' })
  const { table, ids } = await show({ data, defaultSelectedKeys: { keys: [750] }, columns: [{ name: 'id' }, { name: 'qty' }] })
  await click(rowHeader(table, 1))
  await settle()
  expect(fetchPage).toHaveBeenCalledTimes(1)
  await keys('Control+c')
  await expect.poll(pasted).toBe('1\t2\n750\t2')
  expect(await ids()).toEqual([1, 750])
})

it('needs a key where a server sorts', async () => {
  const onError = vi.fn()
  const { table } = await show({ data: served()[0], onError })
  table.update({ orderBy: DESCENDING })
  await expect.poll(() => table.all('[role=alert]')[0]?.textContent).toMatch(/needs a key column/)
  expect(onError).toHaveBeenCalledOnce()
})

it('refuses selection beside it', async () => {
  class Boundary extends Component {
    state = {}
    static getDerivedStateFromError = error => ({ error })
    render() { return this.state.error?.message ?? this.props.children }
  }
  vi.spyOn(console, 'error').mockImplementation(() => undefined)
  const { parent } = mount(<Boundary><HighTable data={arrayDataFrame(ordersOf(3))} selectedKeys={null} selection={null} /></Boundary>)
  await expect.poll(() => parent.textContent).toBe('Give selectedKeys or selection, not both.')
})

it('carries a selection of positions through the table\'s filter', async () => {
  const onSelectionChange = vi.fn()
  const table = showTable({ data: arrayDataFrame(ordersOf(10)), filter: SENT, defaultSelection: { ranges: [{ start: 1, end: 3 }] }, onSelectionChange })
  await expect.poll(() => [table.grid.ariaRowCount, table.cell(1, 0)?.textContent]).toEqual(['5', '3'])
  await settle()
  expect(tickedIds(table)).toEqual([3, 6])
  table.update({ filter: null })
  await expect.poll(() => onSelectionChange.mock.lastCall?.[0].ranges).toEqual([{ start: 3, end: 4 }, { start: 6, end: 7 }])
  table.update({ filter: { column: 'id', op: '>', value: 4 } })
  await expect.poll(() => [table.texts(0)[0], tickedIds(table)]).toEqual(['5', [6]])
})
