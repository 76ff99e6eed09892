import type { Meta, StoryObj } from '@storybook/react-vite'
import HighTable, { aggregateDataFrame, filterDataFrame, pagedDataFrame, type Column, type DataFrame, type Filter, type PageRequest } from 'hightable'
import { useState } from 'react'
import { Caption } from './Caption.js'
import { header, orders, wait } from './frames.js'

const meta: Meta = { title: 'Filters' }
export default meta

const COLUMNS: Column[] = [
  { name: 'id', label: 'Order', filterable: false },
  { name: 'city' },
  { name: 'product' },
  { name: 'price', numberFormat: { style: 'currency', currency: 'EUR' } },
  { name: 'total', from: ['quantity', 'price'], value: ({ quantity, price }) => quantity * price, numberFormat: { style: 'currency', currency: 'EUR' } },
  { name: 'rating' },
  { name: 'placed', dateFormat: { dateStyle: 'medium', timeStyle: 'short', timeZone: 'Europe/Paris' } },
]

export const InTheHeaders: StoryObj = {
  render: function InTheHeaders() {
    const [filter, setFilter] = useState<Filter | null>({ column: 'city', op: 'in', value: ['Lyon', 'Porto'] })
    return (
      <>
        <Caption>Press a funnel, or F on a header. <code>{JSON.stringify(filter)}</code></Caption>
        <HighTable data={orders} columns={COLUMNS} locale="en-GB" filter={filter} onFilterChange={setFilter} />
      </>
    )
  },
}

/** Stands in for a server that takes a while. */
async function answer({ filter, rowStart, rowEnd }: Omit<PageRequest, 'orderBy'>, reshape?: (rows: DataFrame) => Promise<DataFrame>): Promise<{ rows: object[], total: number }> {
  const matches = filterDataFrame(orders, filter ?? { and: [] })
  try {
    await Promise.all([matches.finish(), wait(600)])
    const frame = await reshape?.(matches) ?? matches
    const end = Math.min(rowEnd, frame.numRows)
    await frame.fetch({ rowStart, rowEnd: end })
    const rowAt = (row: number): object => Object.fromEntries(frame.header.map(column => [column, frame.getCell({ row, column })?.value]))
    return { rows: Array.from({ length: end - rowStart }, (_, index) => rowAt(rowStart + index)), total: frame.numRows }
  } finally {
    matches.close()
  }
}

const served = pagedDataFrame({
  header,
  filterable: true,
  fetchPage: request => answer(request),
  fetchGroups: request => answer(request, rows => aggregateDataFrame(rows, request)),
})

export const OnASlowServer: StoryObj = {
  render: () => (
    <>
      <Caption>The server filters and counts. The old rows stay, dimmed, until the new ones have come.</Caption>
      <HighTable data={served} defaultFilter={null} />
    </>
  ),
}
