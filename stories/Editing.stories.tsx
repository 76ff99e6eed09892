import type { Meta, StoryObj } from '@storybook/react-vite'
import HighTable, { editableDataFrame, liveDataFrame, type Edit } from 'hightable'
import { useState } from 'react'
import { Caption } from './Caption.js'
import { orders } from './frames.js'

const meta: Meta = { title: 'Editing' }
export default meta

export const OverAFrame: StoryObj = {
  render: function OverAFrame() {
    const [data] = useState(() => editableDataFrame(orders))
    return (
      <>
        <Caption>Type, paste, or drag the corner of the active cell. Ctrl+Z undoes. The source is never written.</Caption>
        <HighTable data={data} columns={data.header.map(name => ({ name, editable: true }))} />
      </>
    )
  },
}

const TASKS = ['Order parts', 'Paint the hull', 'Test the pump', 'Write the manual', 'Ship'].map((task, index) => ({
  id: index + 1,
  task,
  status: 'open',
  cost: `${(index + 1) * 120}.00`,
  due: `2025-03-0${index + 1}`,
  urgent: index === 2,
}))
const TYPES = { cost: { kind: 'decimal', precision: 9, scale: 2 }, due: { kind: 'date' } } as const

export const SavedByTheApp: StoryObj = {
  render: function SavedByTheApp() {
    const [data] = useState(() => liveDataFrame({ key: 'id', rows: TASKS, columnTypes: TYPES }))

    async function save(edits: Edit[]): Promise<void> {
      await new Promise(resolve => setTimeout(resolve, 800))
      if (edits.some(({ column, value }) => column === 'cost' && Number(value) > 1000)) throw new Error('That is over the budget.')
      for (const { key, column, value } of edits) data.upsert([{ id: Number(key), [column]: value }])
    }

    return (
      <>
        <Caption>Saving takes a moment, and a cost over 1000 is refused.</Caption>
        <HighTable
          data={data}
          onEdit={save}
          columns={[
            { name: 'id' },
            { name: 'task', editable: true, validate: task => task ? undefined : 'A task needs a name.' },
            { name: 'status', editable: true, options: ['open', 'started', 'done'] },
            { name: 'cost', editable: true },
            { name: 'due', editable: true },
            { name: 'urgent', editable: true },
          ]}
        />
      </>
    )
  },
}
