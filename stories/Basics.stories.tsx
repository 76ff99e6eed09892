import type { Meta, StoryObj } from '@storybook/react-vite'
import HighTable, { arrayDataFrame } from 'hightable'
import { header, orderAt, orders, type Order } from './frames.js'

const meta: Meta = { title: 'Basics' }
export default meta

const planets = arrayDataFrame([
  { planet: 'Mercury', radius_km: 2439.7, year_days: 88, rings: false },
  { planet: 'Venus', radius_km: 6051.8, year_days: 225, rings: false },
  { planet: 'Earth', radius_km: 6371, year_days: 365, rings: false },
  { planet: 'Mars', radius_km: 3389.5, year_days: 687, rings: false },
  { planet: 'Jupiter', radius_km: 69911, year_days: 4333, rings: true },
  { planet: 'Saturn', radius_km: 58232, year_days: 10759, rings: true },
])

export const SmallArray: StoryObj = {
  render: () => <HighTable data={planets} aria-label="Planets" />,
}

const billion = {
  header,
  numRows: 1e9,
  getRowNumber: ({ row }: { row: number }) => ({ value: row }),
  getCell: ({ row, column }: { row: number, column: string }) => ({ value: orderAt(row)[column as keyof Order] }),
}

export const ABillionRows: StoryObj = {
  render: () => <HighTable data={billion} />,
}

const wide = {
  ...billion,
  header: Array.from({ length: 10_000 }, (_, index) => `× ${index + 1}`),
  numRows: 100_000,
  getCell: ({ row, column }: { row: number, column: string }) => ({ value: (row + 1) * Number(column.slice(2)) }),
}

export const TenThousandColumns: StoryObj = {
  name: '10,000 Columns',
  render: () => <HighTable data={wide} />,
}

const values = arrayDataFrame([
  { kind: '64-bit integer', value: 9007199254740993n },
  { kind: 'small float', value: 1e-8 },
  { kind: 'null', value: null },
  { kind: 'the text "null"', value: 'null' },
  { kind: 'binary', value: new Uint8Array([222, 173, 190, 239]) },
  { kind: 'nested', value: { tags: ['a', 'b'], point: { x: 1.5, y: -2 } } },
  { kind: 'markup', value: '<img src=x onerror=alert(1)>' },
  { kind: 'a megabyte: double-click it', value: 'A line of text 🙂\n'.repeat(55_000) },
])

export const ExactValues: StoryObj = {
  render: () => <HighTable data={values} />,
}

export const RowHeight: StoryObj = {
  render: () => <HighTable data={orders} rowHeight={22} />,
}
