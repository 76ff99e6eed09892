import type { Meta, StoryObj } from '@storybook/react-vite'
import HighTable, { arrayDataFrame, sortableDataFrame, type CellDetail, type TableProps } from 'hightable'
import { useState, type CSSProperties, type ReactElement } from 'react'
import { orders } from './frames.js'

const meta: Meta = { title: 'Looks' }
export default meta

function Quantity({ value }: CellDetail): ReactElement {
  const [quantity, setQuantity] = useState(String(value))
  return <input aria-label="Quantity" value={quantity} size={3} onChange={({ target }) => { setQuantity(target.value) }} />
}

const customColumns: TableProps['columnConfiguration'] = {
  id: { align: 'center', sortable: false },
  quantity: { renderCell: Quantity },
  price: { format: (price: number) => `€${price.toFixed(2)}`, headerComponent: <>Price<br /><small>with tax</small></> },
  rating: { align: 'start', renderCell: ({ value }) => value !== null && <meter aria-label="Rating" max={5} value={value as number} /> },
  placed: { format: (placed: Date) => placed.toISOString().slice(0, 10) },
}

export const CustomCells: StoryObj = {
  render: () => <HighTable data={orders} columnConfiguration={customColumns} />,
}

export const RowClasses: StoryObj = {
  render: () => (
    <>
      <style>{'.odd:not(:hover) { background: color-mix(in srgb, CanvasText 4%, Canvas) } .strong { font-weight: 600 }'}</style>
      <HighTable data={orders} getRowClassName={({ row }) => row % 2 ? 'odd' : undefined} columnConfiguration={{ product: { className: 'strong' } }} />
    </>
  ),
}

const twoRows = { ranges: [{ start: 2, end: 4 }] }

export const Dark: StoryObj = {
  render: () => <HighTable data={orders} defaultSelection={twoRows} find style={{ colorScheme: 'dark' }} />,
}

const paper = {
  '--hightable-background': '#fdf8ee',
  '--hightable-color': '#3b3024',
  '--hightable-accent-color': '#b4501e',
  '--hightable-font-family': 'Georgia, serif',
  '--hightable-font-size': '15px',
  '--hightable-cell-padding': '16px',
  colorScheme: 'light',
} as CSSProperties

export const OwnTheme: StoryObj = {
  render: () => <HighTable data={orders} defaultSelection={twoRows} rowHeight={40} style={paper} />,
}

const cities = sortableDataFrame(arrayDataFrame(Array.from({ length: 300 }, (_, row) => ({
  المدينة: ['القاهرة', 'عمّان', 'الرباط', 'مسقط'][row % 4],
  التغير: row % 7 - 3.5,
  الرمز: `REF-${row} (draft)`,
  ملاحظة: 'A note in a left-to-right script, long enough to be cut. '.repeat(1 + row % 3),
}))))

export const RightToLeft: StoryObj = {
  render: () => (
    <div dir="rtl" style={{ height: '100%' }}>
      <HighTable data={cities} defaultSelection={twoRows} defaultOrderBy={{ column: 'المدينة' }} columnConfiguration={{ المدينة: { pinned: 'start' } }} />
    </div>
  ),
}

export const Labels: StoryObj = {
  render: () => (
    <HighTable
      data={orders}
      labels={{
        sortAscending: 'Aufsteigend sortieren',
        sortDescending: 'Absteigend sortieren',
        pinStart: 'Am Anfang fixieren',
        pinEnd: 'Am Ende fixieren',
        moveLeft: 'Nach links',
        moveRight: 'Nach rechts',
        fitColumn: 'An Inhalt anpassen',
        hideColumn: 'Spalte ausblenden',
        showColumn: column => `${column} einblenden`,
      }}
    />
  ),
}
