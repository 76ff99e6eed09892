import type { Meta, StoryObj } from '@storybook/react-vite'
import HighTable, { formatValue, type ColumnLayout, type OrderBy, type Selection, type TableHandle } from 'hightable'
import { useRef, useState } from 'react'
import { Caption } from './Caption.js'
import { orders } from './frames.js'

const meta: Meta = { title: 'Features' }
export default meta

export const Sorting: StoryObj = {
  render: function Sorting() {
    const [orderBy, setOrderBy] = useState<OrderBy | undefined>({ column: 'country', thenBy: { column: 'price', direction: 'descending' } })
    return (
      <>
        <Caption>Click a header. Shift+click adds a tie-breaker. <code>{JSON.stringify(orderBy)}</code></Caption>
        <HighTable data={orders} orderBy={orderBy} onOrderByChange={setOrderBy} onOrderByClear={() => { setOrderBy(undefined) }} />
      </>
    )
  },
}

export const RowSelection: StoryObj = {
  render: function RowSelection() {
    const [selection, setSelection] = useState<Selection>({ ranges: [{ start: 1, end: 4 }], anchor: 1 })
    const count = selection.ranges.reduce((sum, { start, end }) => sum + end - start, 0)
    return (
      <>
        <Caption>Click or Shift+click the row numbers, then sort. Selected: {count}</Caption>
        <HighTable data={orders} selection={selection} onSelectionChange={setSelection} />
      </>
    )
  },
}

export const ResizeAndReorder: StoryObj = {
  render: function ResizeAndReorder() {
    const [layout, setLayout] = useState<ColumnLayout>()
    return (
      <>
        <Caption>Drag a header or its edge, or open its menu. <code>{JSON.stringify(layout)}</code></Caption>
        <HighTable data={orders} columnLayout={layout} onColumnLayoutChange={setLayout} />
      </>
    )
  },
}

export const PinnedAndHidden: StoryObj = {
  render: () => (
    <HighTable data={orders} columnConfiguration={{ id: { pinned: 'start' }, price: { pinned: 'end' }, rating: { hidden: true }, product: { width: 900 } }} />
  ),
}

export const SavedLayout: StoryObj = {
  render: () => (
    <>
      <Caption>Arrange the columns, then reload the page.</Caption>
      <HighTable data={orders} cacheKey="story-orders" />
    </>
  ),
}

export const RangesAndCopy: StoryObj = {
  render: () => (
    <>
      <Caption>Drag over cells, or hold Shift with the arrow keys, then copy. <textarea aria-label="Paste here" placeholder="Paste here" cols={60} /></Caption>
      <HighTable data={orders} />
    </>
  ),
}

export const Find: StoryObj = {
  render: () => (
    <>
      <Caption>Press Ctrl+F or Cmd+F in the table.</Caption>
      <HighTable data={orders} find />
    </>
  ),
}

export const Callbacks: StoryObj = {
  render: function Callbacks() {
    const [message, setMessage] = useState('Move, double-click or right-click.')
    const [rows, setRows] = useState('')
    return (
      <>
        <Caption>{rows} {message}</Caption>
        <HighTable
          data={orders}
          onViewportChange={({ rowStart, rowEnd }) => { setRows(`Rows ${rowStart + 1} to ${rowEnd}.`) }}
          onActiveCellChange={cell => { setMessage(cell ? `On ${formatValue(cell.value)}.` : '') }}
          onDoubleClickCell={(_, rowNumber) => { setMessage(`Opened record ${rowNumber}.`) }}
          onCellContextMenu={({ column, event }) => { event.preventDefault(); setMessage(`A menu for ${column}.`) }}
        />
      </>
    )
  },
}

export const Handle: StoryObj = {
  render: function Handle() {
    const table = useRef<TableHandle>(null)
    return (
      <>
        <Caption>
          <button onClick={() => table.current?.scrollToCell({ row: 12_344, column: 'placed' })}>Go to row 12,345</button>
          <button onClick={() => table.current?.autoSizeColumns()}>Fit columns</button>
          <button onClick={() => table.current?.focus()}>Focus</button>
        </Caption>
        <HighTable ref={table} data={orders} focus={false} />
      </>
    )
  },
}
