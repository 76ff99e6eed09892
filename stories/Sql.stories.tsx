import type { Meta, StoryObj } from '@storybook/react-vite'
import HighTable, { streamDataFrame, useDataFrame } from 'hightable'
import { sqlDataFrame } from 'hightable/sql'
import { useState } from 'react'
import { Caption } from './Caption.js'
import { header, orders, ordersBetween, wait, type Order } from './frames.js'

const meta: Meta = { title: 'SQL' }
export default meta

async function* slowOrders(): AsyncGenerator<Order> {
  for (let rowStart = 0; ; rowStart += 100) {
    await wait(100)
    yield* ordersBetween(rowStart, rowStart + 100)
  }
}

export const StreamingQuery: StoryObj = {
  render: function StreamingQuery() {
    const query = 'SELECT id, UPPER(product) AS label, city, quantity FROM orders WHERE product LIKE \'%desk%\''
    const { data } = useDataFrame(signal => sqlDataFrame({ query, tables: { orders: streamDataFrame({ header, rows: slowOrders() }) }, signal }), [])
    return (
      <>
        <Caption><code>{query}</code> The table has no end. Scroll to pull more of it.</Caption>
        {data && <HighTable data={data} />}
      </>
    )
  },
}

export const LazyFunction: StoryObj = {
  render: function LazyFunction() {
    const query = 'SELECT product, slogan(product) AS slogan FROM orders'
    const [calls, setCalls] = useState(0)
    const { data } = useDataFrame(signal => {
      async function apply(product: unknown): Promise<string> {
        setCalls(count => count + 1)
        await wait(100 + 300 * Math.random())
        return `The last ${String(product).toLowerCase()} you will need`
      }
      return sqlDataFrame({ query, tables: { orders }, functions: { slogan: { apply, arguments: { min: 1, max: 1 } } }, signal })
    }, [])
    return (
      <>
        <Caption><code>{query}</code> The slow function has run for {calls} of {orders.numRows.toLocaleString('en')} rows.</Caption>
        {data && <HighTable data={data} columnConfiguration={{ slogan: { width: 320 } }} />}
      </>
    )
  },
}
