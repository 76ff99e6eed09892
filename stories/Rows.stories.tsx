import type { Meta, StoryObj } from '@storybook/react-vite'
import HighTable, { arrayDataFrame, sortableDataFrame, useDataFrame } from 'hightable'
import { useMemo, useState, type ReactElement } from 'react'
import { Caption } from './Caption.js'
import { chats, linesOf } from './chats.js'
import { ordersBetween } from './frames.js'

const meta: Meta = { title: 'Rows' }
export default meta

export const ChatDataset: StoryObj = {
  render: function ChatDataset() {
    const { data } = useDataFrame(chats, [])
    return (
      <>
        <Caption>A billion chats. Shift+Enter shows a whole picture or answer, and Ctrl+F finds text that is cut off.</Caption>
        {data && (
          <HighTable
            data={data}
            rowHeight="auto"
            find
            columns={[
              { name: 'image', display: 'image', group: 'Question' },
              { name: 'prompt', wrap: true, width: 220, group: 'Question' },
              { name: 'answer', wrap: 6, minWidth: 280, group: 'Answer' },
              { name: 'tokens', group: 'Answer' },
              { name: 'source', display: 'link' },
            ]}
          />
        )}
      </>
    )
  },
}

const orders = sortableDataFrame(arrayDataFrame(ordersBetween(0, 20_000), { key: 'id' }))
const EUROS = { style: 'currency', currency: 'EUR' } as const

function Lines({ id }: { id: number }): ReactElement {
  const lines = useMemo(() => linesOf(id), [id])
  return (
    <HighTable
      data={lines}
      aria-label={`Lines of order ${id}`}
      columns={[{ name: 'product' }, { name: 'quantity' }, { name: 'price', numberFormat: EUROS }]}
      style={{ height: 35 + 33 * lines.numRows, maxWidth: 520 }}
    />
  )
}

export const OrderWithItsLines: StoryObj = {
  render: function OrderWithItsLines() {
    const [expanded, setExpanded] = useState<(string | number | bigint)[]>([1002, 1005])
    return (
      <>
        <Caption>Click an arrow, or press Alt+Down on a row, and again to go in. Open: {expanded.join(', ')}</Caption>
        <HighTable
          data={orders}
          defaultSelectedKeys={{ keys: [1005] }}
          expandedKeys={expanded}
          onExpandedKeysChange={setExpanded}
          renderDetail={({ record }) => <Lines id={record.id} />}
          columns={[
            { name: 'id', pinned: 'start', group: 'Order' },
            { name: 'placed', dateFormat: { dateStyle: 'medium' }, group: 'Order' },
            { name: 'city', group: ['Customer', 'Address'] },
            { name: 'country', group: ['Customer', 'Address'] },
            { name: 'rating', group: 'Customer' },
            { name: 'price', label: 'total', numberFormat: EUROS },
          ]}
        />
      </>
    )
  },
}
