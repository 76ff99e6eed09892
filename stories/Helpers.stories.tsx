import type { Meta, StoryObj } from '@storybook/react-vite'
import HighTable, { arrayDataFrame, convertV1ToDataFrame, exportDataFrame, filterDataFrame, profileColumn, useDataFrame, type Selection } from 'hightable'
import { useState } from 'react'
import { Caption } from './Caption.js'
import { header, orderAt, orders, ordersBetween, wait, type Order } from './frames.js'

const meta: Meta = { title: 'Helpers' }
export default meta

export const Filter: StoryObj = {
  render: function Filter() {
    const [text, setText] = useState('desk')
    const { data } = useDataFrame(() => filterDataFrame(orders, { column: 'product', op: 'contains', value: text }), [text])
    return (
      <>
        <Caption><label>Product contains <input value={text} onChange={({ target }) => { setText(target.value) }} /></label></Caption>
        {data && <HighTable data={data} focus={false} />}
      </>
    )
  },
}

export const Profile: StoryObj = {
  render: function Profile() {
    const { data } = useDataFrame(async signal => arrayDataFrame(
      await Promise.all(header.map(async column => ({ column, ...await profileColumn(orders, column, { signal }) }))),
    ), [])
    return <>{data && <HighTable data={data} />}</>
  },
}

const firstRows: Selection = { ranges: [{ start: 0, end: 3 }] }
const unsorted = arrayDataFrame(ordersBetween(0, 200))

export const Export: StoryObj = {
  render: function Export() {
    const [selection, setSelection] = useState(firstRows)
    const [csv, setCsv] = useState('')
    const write = (): void => { void new Response(exportDataFrame(unsorted, { format: 'csv', selection })).text().then(setCsv) }
    return (
      <>
        <Caption><button onClick={write}>Export the selection</button><textarea aria-label="CSV" value={csv} cols={90} rows={4} readOnly /></Caption>
        <HighTable data={unsorted} selection={selection} onSelectionChange={setSelection} />
      </>
    )
  },
}

const legacy = convertV1ToDataFrame({
  header,
  numRows: 10_000,
  rows: ({ start, end }) => Array.from({ length: end - start }, (_, index) => ({
    index: Promise.resolve(start + index),
    cells: Object.fromEntries(header.map((column, position) =>
      [column, wait((index * 7 + position * 13) % 20 * 80).then(() => orderAt(start + index)[column as keyof Order])])),
  })),
})

export const PromisedCells: StoryObj = {
  render: () => <HighTable data={legacy} />,
}
