import type { Meta, StoryObj } from '@storybook/react-vite'
import HighTable, { pagedDataFrame, streamDataFrame, useDataFrame } from 'hightable'
import { duckdbEngine } from 'hightable/engines'
import { SqlWorkbench } from 'hightable/workbench'
import { useEffect, useState, type ReactElement } from 'react'
import { header, orderAt, orders, ordersBetween, wait, type Order } from './frames.js'

const meta: Meta = { title: 'Workbench' }
export default meta

const targets = [{ country: 'France', 'Sales target': 3e6 }, { country: 'Poland', 'Sales target': 2.5e6 }, { country: 'Sweden', 'Sales target': 1e6 }]
const tables = { orders, targets }

const BY_CITY = `-- Ctrl+Space completes a name, and Ctrl+Enter runs
SELECT city, country, COUNT(*) AS orders, ROUND(AVG(price), 2) AS "Mean price"
FROM orders
WHERE product <> 'Desk lamp'
GROUP BY city, country`

export const Query: StoryObj = {
  render: () => <SqlWorkbench tables={tables} defaultQuery={BY_CITY} autoRun />,
}

async function* trickle(): AsyncGenerator<Order> {
  for (let rowNumber = 0; rowNumber < 2000; rowNumber++) yield await wait(5).then(() => orderAt(rowNumber))
}

function Trickling(): ReactElement | undefined {
  const { data } = useDataFrame(() => streamDataFrame({ header, rows: trickle() }), [])
  return data && <SqlWorkbench tables={{ orders: data }} defaultQuery="SELECT id, city, quantity * price AS total FROM orders" autoRun />
}

export const GrowingResult: StoryObj = {
  render: () => <Trickling />,
}

const remote = pagedDataFrame({ header, numRows: 1e6, fetchPage: ({ rowStart, rowEnd }) => wait(1000).then(() => ordersBetween(rowStart, rowEnd)) })

export const SlowQueryToCancel: StoryObj = {
  render: () => <SqlWorkbench tables={{ orders: remote }} defaultQuery="SELECT city, SUM(price) AS sales FROM orders GROUP BY city" autoRun />,
}

export const BadQuery: StoryObj = {
  tags: ['no-grid'],
  render: () => <SqlWorkbench tables={tables} defaultQuery={'SELECT city, price\nFROM ordres\nWHERE price > 100'} autoRun />,
}

export const ReadOnlyWithItsOwnTable: StoryObj = {
  render: () => (
    <SqlWorkbench
      tables={tables}
      defaultQuery={BY_CITY}
      renderResult={frame => <HighTable data={frame} focus={false} rowHeight={26} defaultSelection={{ ranges: [] }} />}
      readOnly
      autoRun
    />
  ),
}

function Switching(): ReactElement {
  const [duckdb, setDuckDb] = useState<ReturnType<typeof duckdbEngine>>()
  useEffect(() => () => { void duckdb?.close() }, [duckdb])
  const start = (): ReturnType<typeof duckdbEngine> => duckdbEngine(async () => (await import('./startDuckDb.js')).startDuckDb())
  const toolbar = (
    <label>
      <input type="checkbox" checked={duckdb !== undefined} onChange={event => { setDuckDb(event.target.checked ? start() : undefined) }} /> DuckDB
    </label>
  )
  return <SqlWorkbench tables={tables} engine={duckdb} toolbar={toolbar} defaultQuery={BY_CITY} autoRun />
}

export const EngineSwitch: StoryObj = {
  render: () => <Switching />,
}
