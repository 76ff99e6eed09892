import type { Meta, StoryObj } from '@storybook/react-vite'
import HighTable, { aggregateDataFrame, filterDataFrame, liveDataFrame, pagedDataFrame, useArrayDataFrame, type Column, type DataFrame, type Filter, type OrderBy, type SelectedKeys } from 'hightable'
import { useEffect, useState } from 'react'
import { Caption } from './Caption.js'

const meta: Meta = { title: 'App' }
export default meta

interface Order { id: number, country: string, status: 'open' | 'sent', qty: number, price: number, placed: string }

const COUNTRIES = ['Austria', 'Brazil', 'Canada', 'Denmark', 'Egypt', 'France', 'Ghana']
const EUROS = { style: 'currency', currency: 'EUR' } as const
const SERVER_DELAY = 400

const someOrders = (): Order[] => Array.from({ length: 200_000 }, (_, id) => ({
  id,
  country: COUNTRIES[id * id % 13 % COUNTRIES.length],
  status: id % 3 === 0 ? 'sent' : 'open',
  qty: id % 9 + 1,
  price: id * 7919 % 20_000 / 100,
  placed: new Date(Date.UTC(2025, 0, 1 + id % 365)).toISOString().slice(0, 10),
}))

const COLUMNS: Column<Order>[] = [
  { name: 'id', label: 'Order', pinned: 'start' },
  { name: 'country', label: 'Country' },
  { name: 'status', label: 'Status' },
  { name: 'placed', label: 'Placed', dateFormat: { dateStyle: 'medium' } },
  { name: 'qty', label: 'Quantity' },
  { name: 'price', label: 'Price', numberFormat: EUROS },
]
const TOTAL: Column<Order> = { name: 'total', label: 'Total', from: ['qty', 'price'], value: order => order.qty * order.price, numberFormat: EUROS }

function action(label: string, act: (id: number) => void): Column<Order> {
  return { name: 'actions', label: 'Actions', from: ['id'], renderCell: ({ record }) => <button onClick={() => { act(record.id) }}>{label}</button> }
}

export const OrdersInState: StoryObj = {
  render: function OrdersInState() {
    const [orders, setOrders] = useState(someOrders)
    const [selected, setSelected] = useState<SelectedKeys>()
    const data = useArrayDataFrame(orders, { key: 'id' })
    const send = action('Send', id => { setOrders(all => all.map(order => order.id === id ? { ...order, status: 'sent' } : order)) })
    return (
      <>
        <Caption>200,000 rows in React state. Select some, filter by status, and send an order. <code>{JSON.stringify(selected)}</code></Caption>
        <HighTable data={data} columns={[...COLUMNS, TOTAL, send]} defaultFilter={null} selectedKeys={selected} onSelectedKeysChange={setSelected} />
      </>
    )
  },
}

interface PageRange { rowStart: number, rowEnd: number, orderBy?: OrderBy }

/** Stands in for a server, and answers as slowly as one. */
async function pageOf(frame: DataFrame, { rowStart, rowEnd, orderBy }: PageRange): Promise<{ rows: Order[], total: number }> {
  await new Promise(resolve => setTimeout(resolve, SERVER_DELAY))
  await frame.fetch({ rowStart, rowEnd, orderBy })
  const rowAt = (row: number): unknown => Object.fromEntries(frame.header.map(column => [column, frame.getCell({ row, column, orderBy })?.value]))
  const length = Math.max(0, Math.min(rowEnd, frame.numRows) - rowStart)
  return { rows: Array.from({ length }, (_, at) => rowAt(rowStart + at) as Order), total: frame.numRows }
}

function openServer(): { data: DataFrame<Order>, remove: (id: number) => void } {
  const stored = liveDataFrame({ key: 'id', rows: someOrders() })
  async function passing<Result>(filter: Filter | undefined, read: (frame: DataFrame) => Promise<Result>): Promise<Result> {
    const view = filterDataFrame(stored, filter ?? { and: [] })
    return view.finish().then(() => read(view)).finally(() => { view.close() })
  }
  const data = pagedDataFrame<Order>({
    header: stored.header,
    key: 'id',
    multiSort: true,
    filterable: true,
    fetchPage: request => passing(request.filter, frame => pageOf(frame, request)),
    fetchGroups: request => passing(request.filter, async frame => pageOf(await aggregateDataFrame(frame, request), request)),
  })
  return { data, remove(id) { stored.remove([id]); data.invalidate() } }
}

export const OrdersOnAServer: StoryObj = {
  render: function OrdersOnAServer() {
    const [{ data, remove }] = useState(openServer)
    return (
      <>
        <Caption>Each page takes {SERVER_DELAY} ms. Filter, sort or delete: the old rows stay, dimmed, until the new ones come.</Caption>
        <HighTable data={data} columns={[...COLUMNS, action('Delete', remove)]} defaultFilter={null} defaultSelectedKeys={{ keys: [] }} defaultGroupBy={[]} />
      </>
    )
  },
}

export const LiveChanges: StoryObj = {
  render: function LiveChanges() {
    const [data] = useState(() => liveDataFrame({ key: 'id', rows: someOrders() }))
    useEffect(() => {
      const timer = setInterval(() => {
        const first = Math.floor(Math.random() * 2000)
        data.upsert(Array.from({ length: 100 }, (_, at) => ({ id: first + at * 2000, price: Math.round(Math.random() * 20_000) / 100 })))
      }, 50)
      return () => { clearInterval(timer) }
    }, [data])
    return (
      <>
        <Caption>100 prices change 20 times a second. Scroll down and choose a cell: the screen and the cursor stay with their records.</Caption>
        <HighTable data={data} columns={[...COLUMNS, TOTAL]} defaultOrderBy={{ column: 'price' }} defaultSelectedKeys={{ keys: [] }} />
      </>
    )
  },
}

export const GroupsAndTotals: StoryObj = {
  render: function GroupsAndTotals() {
    const [data] = useState(() => liveDataFrame({ key: 'id', rows: someOrders() }))
    const columns: Column<Order>[] = [...COLUMNS.slice(0, 4), { name: 'qty', label: 'Quantity', aggregate: 'sum' }, { name: 'price', label: 'Price', numberFormat: EUROS, aggregate: 'avg' }]
    return (
      <>
        <Caption>Open a group by a click or the arrow keys. Sort by Quantity to order the groups. A header's menu changes the groups and totals.</Caption>
        <HighTable data={data} columns={columns} defaultGroupBy={['country', { column: 'placed', by: 'quarter' }]} defaultFilter={null} defaultSelectedKeys={{ keys: [] }} />
      </>
    )
  },
}
