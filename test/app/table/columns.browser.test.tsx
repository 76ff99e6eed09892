import { arrayDataFrame, exportDataFrame, liveDataFrame, sortableDataFrame } from 'hightable'
import { createRef } from 'react'
import { expect, it, vi } from 'vitest'
import { click, focused, keys, menuItems, pasted, pick } from '../../support/actions.ts'
import { lazyFrame } from '../../support/frames.ts'
import { settle, showTable } from '../../support/table.tsx'
import { exported, ordersOf } from './orders.ts'

const total = { name: 'total', label: 'Total', from: ['qty', 'price'], value: ({ qty, price }) => qty * price }
const actions = { name: 'actions', from: ['id'], renderCell: ({ record }) => `open ${record.id}` }
const row = (table, at) => [...table.rowElement(at).querySelectorAll('[role=gridcell]')].map(cell => cell.textContent)

it('shows the listed columns under their labels, and sorts, filters, copies and exports a computed one', async () => {
  const [ref, onDoubleClickCell] = [createRef(), vi.fn()]
  const columns = [{ name: 'price', label: 'Price' }, actions, total, { name: 'id', hidden: true, label: 'Order' }]
  const table = showTable({ ref, data: liveDataFrame({ key: 'id', rows: ordersOf(10) }), columns, onDoubleClickCell, filter: null })
  await expect.poll(() => row(table, 2)).toEqual(['20', 'open 2', '60'])
  expect([table.names(), table.header(1).ariaSort]).toEqual([['Price', 'actions', 'Total'], null])
  for (const column of [0, 1, 2]) await click(table.cell(2, column), { count: 2 })
  expect(onDoubleClickCell.mock.calls.map(([col]) => col)).toEqual([3, -1, -1])
  await keys('Shift+Home', 'Control+c')
  await expect.poll(pasted).toBe('20\t\t60')

  await pick(table, 2, 'Sort descending')
  table.update({ filter: { column: 'total', op: '>', value: 250 } })
  await expect.poll(() => table.texts(2)).toEqual(['420', '300', '270'])
  expect(await exported(ref.current.view(), exportDataFrame)).toEqual(['price,total', '60,420', '50,300', '90,270'])
  await click(table.header(0).querySelector('[aria-haspopup=menu]'))
  await expect.poll(() => menuItems().map(item => item.textContent)).toContain('Show Order')
})

it('begins in an order by a computed column, with no error and no unsorted rows', async () => {
  const onError = vi.fn()
  const table = showTable({ data: sortableDataFrame(arrayDataFrame(ordersOf(10))), columns: [total], defaultOrderBy: { column: 'total', direction: 'descending' }, onError })
  expect(table.texts(0).filter(text => text !== '')).not.toContain('0')
  await expect.poll(() => table.texts(0)[0]).toBe('420')
  expect(onError.mock.calls).toEqual([])
})

it('fetches what from names with its column, and inline columns fetch nothing again', async () => {
  const data = lazyFrame(1000, 6)
  const columnsOf = () => [{ name: 'c1' }, { name: 'both', from: ['c4', 'c5'], renderCell: ({ record }) => Object.values(record).join() }, { name: 'x', from: ['c2'], value: o => o.c2.length }]
  const table = showTable({ data, columns: columnsOf() })
  await expect.poll(() => row(table, 1)).toEqual(['r1 c1', 'r1 c4,r1 c5', '5'])
  await settle()
  const calls = data.calls.length
  table.update({ columns: columnsOf() })
  await settle()
  await settle()
  expect([data.calls.length, [...new Set(data.calls.flatMap(call => call.columns))].sort()]).toEqual([calls, ['c1', 'c2', 'c4', 'c5']])
})

it('follows an inline value that gives other results, also off the screen', async () => {
  const data = liveDataFrame({ key: 'id', rows: ordersOf(200) })
  const columnsOf = (rate, special) => [{ name: 'id' }, { name: 'x', from: ['id'], value: ({ id }) => id === special ? -1 : id * rate }]
  const table = showTable({ data, columns: columnsOf(1), defaultOrderBy: { column: 'x' } })
  await expect.poll(() => table.texts(1).slice(0, 2)).toEqual(['0', '1'])
  table.update({ columns: columnsOf(2) })
  await expect.poll(() => table.texts(1).slice(0, 2)).toEqual(['0', '2'])
  table.update({ columns: columnsOf(2, 150) })
  await expect.poll(() => row(table, 0)).toEqual(['150', '-1'])
})

const TYPED = {
  big: [9007199254740993n, { kind: 'integer', bits: 64 }, { numberFormat: {} }, '9.007.199.254.740.993'],
  exact: ['12345678901234567890.123456', { kind: 'decimal', scale: 6 }, { numberFormat: {} }, '12.345.678.901.234.567.890,123456'],
  money: ['1234.50', { kind: 'decimal', scale: 2 }, { numberFormat: { style: 'currency', currency: 'EUR' } }, '1.234,50\u00a0€'],
  day: ['2025-01-01', { kind: 'date' }, { dateFormat: { dateStyle: 'long', timeZone: 'America/Los_Angeles' } }, '1. Januar 2025'],
  clock: ['2025-01-01T00:30:00', { kind: 'timestamp' }, { dateFormat: { timeStyle: 'short', timeZone: 'Pacific/Auckland' } }, '00:30'],
  instant: ['2025-01-01T00:30:00Z', { kind: 'timestamp', utc: true }, { dateFormat: { timeStyle: 'short', timeZone: 'Pacific/Auckland' } }, '13:30'],
  none: [null, { kind: 'float' }, { numberFormat: {} }, 'null'],
}

it('formats by the locale, and keeps every digit and the day', async () => {
  const pick = at => Object.fromEntries(Object.entries(TYPED).map(([name, parts]) => [name, parts[at]]))
  const data = arrayDataFrame([pick(0)], { columnTypes: pick(1) })
  const table = showTable({ data, locale: 'de-DE', columns: Object.entries(pick(2)).map(([name, settings]) => ({ name, width: 80, ...settings })) })
  await expect.poll(() => row(table, 0)).toEqual(Object.values(pick(3)))
  await click(table.cell(0, 2))
  await keys('Control+c')
  await expect.poll(pasted).toBe('1234.50')
})

it('finds the formatted text as well as the exact one, and not that of format', async () => {
  const data = arrayDataFrame(Array.from({ length: 3000 }, (_, at) => ({ a: at, b: at === 2000 ? '1,234' : '', c: at })))
  const table = showTable({ data, find: true, locale: 'en-US', columns: [{ name: 'a', label: 'A', numberFormat: {} }, { name: 'b' }, { name: 'c', format: () => '1,234' }] })
  const status = () => table.all('[role=search] [role=status]')[0]?.textContent
  await expect.poll(() => table.cell(1, 0).textContent).toBe('1')
  await keys('Control+f', ...'1,234')
  await expect.poll(status).toBe('Row 1235, A')
  expect(table.all('mark').map(mark => mark.textContent)).toEqual(['1,234'])
  for (const [key, match] of [['Enter', 'Row 2001, b'], ['Enter', 'Row 1235, A'], ['Shift+Enter', 'Row 2001, b'], ['Shift+Enter', 'Row 1235, A']]) {
    await keys(key)
    await expect.poll(status).toBe(match)
  }
  await keys('Control+f', ...'2999')
  await expect.poll(status).toBe('Row 3000, A')
})

it('reports keys and ranges, lets the parent keep a key, and shows empty', async () => {
  const onRangeChange = vi.fn()
  const onCellKeyDown = vi.fn(({ event }) => { if (event.key === 'ArrowRight') event.preventDefault() })
  const table = showTable({ data: arrayDataFrame(ordersOf(5)), onCellKeyDown, onRangeChange, empty: <b>No orders</b> })
  await click(table.cell(1, 1))
  await keys('ArrowRight')
  expect([focused(), onCellKeyDown.mock.lastCall[0]]).toMatchObject([[1, 1], { row: 1, rowNumber: 1, column: 'status', value: 'open' }])
  await keys('Shift+ArrowLeft', 'Escape')
  expect(onRangeChange.mock.calls).toEqual([[{ rowStart: 1, rowEnd: 2, columns: ['id', 'status'] }], [undefined]])
  table.update({ data: arrayDataFrame([]) })
  expect(table.all('[role=status] b')[0].textContent).toBe('No orders')
})
