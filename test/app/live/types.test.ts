import { expect, expectTypeOf, it } from 'vitest'
import { arrayDataFrame, computedDataFrame, filterDataFrame, liveDataFrame, pagedDataFrame, sortableDataFrame, type DataFrame } from '../../../src/frames/index.js'

interface Order { id: number, qty: number, price: number, note: string }
const orders: Order[] = [{ id: 1, qty: 2, price: 3, note: 'a' }, { id: 2, qty: 1, price: 4, note: 'b' }]
const rowOf = <Row>(frame: DataFrame<Row>) => frame as Row

it('carries the row type and the key through every helper', async () => {
  const live = liveDataFrame({ key: 'id', rows: orders })
  const paged = pagedDataFrame({ header: ['id'], key: 'id', fetchPage: async () => ({ rows: orders, total: 2 }) })
  const view = filterDataFrame(sortableDataFrame(arrayDataFrame(orders, { key: 'id' })), { and: [] })
  expectTypeOf(rowOf(live)).toEqualTypeOf<Order>()
  expectTypeOf(rowOf(paged)).toEqualTypeOf<Order>()
  expectTypeOf(rowOf(view)).toEqualTypeOf<Order>()
  const computed = computedDataFrame(live, {
    total: { from: ['qty', 'price'], value: o => o.qty * o.price },
    text: { from: ['total', 'note'], value: o => o.note.toUpperCase() + String(o.total) },
  })
  expectTypeOf(rowOf(computed).total).toEqualTypeOf<number>()
  expectTypeOf(rowOf(computed).text).toEqualTypeOf<string>()
  expectTypeOf(rowOf(computed).note).toEqualTypeOf<string>()
  const frames: DataFrame[] = [orders, orders].map(arrayDataFrame)
  expect([live, paged, view, computed, ...frames].map(frame => frame.keyColumn)).toEqual(['id', 'id', 'id', 'id', undefined, undefined])
  const orderBy = { column: 'total' }
  live.upsert([{ id: 1, qty: 1 }])
  await computed.fetch({ rowStart: 0, rowEnd: 2, orderBy })
  expect(computed.getCell({ row: 0, column: 'text', orderBy })).toEqual({ value: 'A3' })
})

it('refuses names that the rows lack', () => {
  // @ts-expect-error -- no such column
  expect(() => arrayDataFrame(orders, { key: 'idd' })).toThrow('idd')
  // @ts-expect-error -- no such column
  expect(() => computedDataFrame(arrayDataFrame(orders), { total: { from: ['qtty'], value: () => 1 } })).toThrow('qtty')
  // @ts-expect-error -- `from` does not name it
  computedDataFrame(arrayDataFrame(orders), { total: { from: ['qty'], value: o => o.price } })
})
