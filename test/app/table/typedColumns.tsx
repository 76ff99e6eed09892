import HighTable, { arrayDataFrame, useArrayDataFrame, type Column, type DataFrame, type HighTableHandle, type LiveDataFrame } from 'hightable'
import { useRef } from 'react'

interface Order { id: number, status: 'open' | 'sent', qty: number, price: number, note?: string }
declare const data: LiveDataFrame<Order>
declare const loose: DataFrame
export const everyKind = (
  <HighTable
    data={data}
    columns={[
      { name: 'id', label: 'Order', pinned: 'start' },
      { name: 'price', format: p => p.toFixed(2), renderCell: ({ value }) => value.toFixed() },
      { name: 'total', from: ['qty', 'price'], value: o => o.qty * o.price, format: t => t.toFixed() },
      { name: 'tax', from: ['total'], value: o => o.total * 2 },
      { name: 'actions', from: ['id'], renderCell: ({ record }) => record.id.toFixed() },
      { name: 'more', renderCell: ({ row }) => row },
      { name: 'qty', from: ['status'], renderCell: ({ value, record }) => value.toFixed() + record.status.trim() },
    ]}
  />
)
// @ts-expect-error -- it has to be refused
export const mistyped = <HighTable data={data} columns={[{ name: 'pirce' }]} />
// @ts-expect-error -- it has to be refused
export const mistypedBesideOthers = <HighTable data={data} columns={[{ name: 'id' }, { name: 'pirce', label: 'x' }]} />
// @ts-expect-error -- it has to be refused
export const formatOfAnotherType = <HighTable data={data} columns={[{ name: 'price', format: p => p.toUpperCase() }]} />
// @ts-expect-error -- it has to be refused
export const fieldOfAnotherColumn = <HighTable data={data} columns={[{ name: 'x', from: ['status'], value: o => o.status }, { name: 't', from: ['qty'], value: o => o.status }]} />
// @ts-expect-error -- it has to be refused
export const mistypedFrom = <HighTable data={data} columns={[{ name: 't', from: ['qyt'], value: () => 1 }]} />
// @ts-expect-error -- it has to be refused
export const fieldNotInFrom = <HighTable data={data} columns={[{ name: 't', from: ['qty'], renderCell: ({ record }) => record.id }]} />
// @ts-expect-error -- it has to be refused
export const valueOfAnotherType = <HighTable data={data} columns={[{ name: 'qty', renderCell: ({ value }) => value.trim() }]} />
// @ts-expect-error -- it has to be refused
export const mistypedSetting = <HighTable data={data} columns={[{ name: 'qty', lable: 'x' }]} />
const columns: Column<Order>[] = [
  { name: 'price', format: p => p.toFixed(2), renderCell: ({ value }) => value.toFixed() },
  { name: 'total', from: ['qty', 'price'], value: o => o.qty * o.price, format: t => t.toFixed() },
  { name: 'actions', from: ['id'], renderCell: ({ record }) => record.id.toFixed() },
  { name: 'more', renderCell: ({ row }) => row },
  // @ts-expect-error -- it has to be refused
  { name: 'pirce' },
  // @ts-expect-error -- it has to be refused
  { name: 'qty', format: p => p.toUpperCase() },
]
export const declaredApart = <HighTable data={data} columns={columns} />
export const declaredForAnyRows = <HighTable data={loose} columns={columns} />
export const spread = <HighTable data={data} columns={[...columns, { name: 'id', format: i => i.toFixed() }]} />
export const mapped = <HighTable data={data} columns={(['id', 'qty'] as const).map(name => ({ name }))} />
export const anyNames = <HighTable data={loose} columns={loose.header.map(name => ({ name, format: (v: number) => v.toFixed() }))} />
export const anyRows = <HighTable data={loose} columns={[{ name: 'a', format: v => v.x }, { name: 'b', from: ['a'], value: r => r.a.y }, { name: 'c', renderCell: d => d.record.z }]} />
export const givenRowType = <HighTable<Order> data={loose} columns={[{ name: 'id', format: v => v.toFixed() }, { name: 'total', from: ['qty'], value: o => o.qty }]} />
export const conditional = <HighTable data={data} columns={[{ name: 'id' }, ...Math.random() ? [{ name: 'qty' } as const] : []]} />
declare const frozen: readonly Column<Order>[]
export const readOnly = <HighTable data={data} columns={frozen} />
export const none = <HighTable data={data} columns={[]} />

export function Inferred({ orders }: { orders: Order[] }) {
  const ref = useRef<HighTableHandle>(null)
  const data = useArrayDataFrame(orders, { key: 'id' })
  return (
    <div onClick={() => ref.current?.view().frame.numRows.toFixed()}>
      <HighTable data={data} ref={ref} renderDetail={({ record }) => record.status.trim()} />
      <HighTable data={arrayDataFrame(orders)} ref={handle => { handle?.view() }} />
      {/* @ts-expect-error -- it has to be refused */}
      <HighTable data={arrayDataFrame(orders, { key: 'id' })} columns={[{ name: 'idd' }]} />
      {/* @ts-expect-error -- it has to be refused */}
      <HighTable data={data} columns={[{ name: 'status', editable: true, options: ['lost'] }]} />
    </div>
  )
}
