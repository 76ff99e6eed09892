import type { Meta, StoryObj } from '@storybook/react-vite'
import HighTable, { filterDataFrame, useDataFrame, type DataFrame } from 'hightable'
import { duckdbEngine, engineDataFrame } from 'hightable/engines'
import { useState, type ReactElement } from 'react'
import { Caption } from './Caption.js'
import { orders } from './frames.js'
import { startDuckDb } from './startDuckDb.js'

const meta: Meta = { title: 'DuckDB' }
export default meta

const engine = duckdbEngine(startDuckDb, { initQueries: ['CREATE MACRO money(amount) AS CAST(amount AS DECIMAL(12, 2))'] })

const SALES = `SELECT country, product, count(*) AS orders, sum(money(price) * quantity) AS revenue, max(placed) AS latest
FROM orders GROUP BY ALL ORDER BY revenue DESC`

export const QueryAFrame: StoryObj = {
  name: 'Query a frame',
  render: function QueryAFrame() {
    const [text, setText] = useState(SALES)
    const [query, setQuery] = useState(SALES)
    const { data, error, loading } = useDataFrame(async signal => {
      await engine.register('orders', orders, { signal })
      return engineDataFrame({ engine, query, signal })
    }, [query])
    return (
      <>
        <Caption>
          <textarea aria-label="Query" value={text} cols={110} rows={3} spellCheck={false} onChange={({ target }) => { setText(target.value) }} />
          <button onClick={() => { setQuery(text) }}>Run</button>
          <span role="status">{loading ? 'Running…' : error?.message}</span>
        </Caption>
        {data && <HighTable data={data} focus={false} />}
      </>
    )
  },
}

const READINGS = `SELECT range AS id, 'sensor-' || range * 7919 % 1000 AS sensor, CAST(hash(range) % 10000 / 100 AS DECIMAL(4, 2)) AS level,
TIMESTAMP '2025-01-01' + to_microseconds(range * 1000003) AS taken FROM range(500000)`

function Readings({ all }: { all: DataFrame }): ReactElement {
  const [value, setValue] = useState('')
  const { data } = useDataFrame(() => filterDataFrame(all, { column: 'sensor', op: 'contains', value }), [all, value])
  return (
    <>
      <Caption><label>Sensor contains <input value={value} onChange={({ target }) => { setValue(target.value) }} /></label> Click a header to sort.</Caption>
      {data && <HighTable data={data} focus={false} />}
    </>
  )
}

export const SortAndFilter: StoryObj = {
  name: 'Sort and filter in the engine',
  render: function SortAndFilter() {
    const { data, error } = useDataFrame(signal => engineDataFrame({ engine, query: READINGS, signal }), [])
    return data ? <Readings all={data} /> : <Caption><span role="status">{error?.message ?? 'Starting DuckDB…'}</span></Caption>
  },
}
