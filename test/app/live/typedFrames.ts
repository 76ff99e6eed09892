// A program that has to compile as it is. It is never run.
import {
  arrayDataFrame,
  computedDataFrame,
  filterDataFrame,
  liveDataFrame,
  pagedDataFrame,
  sortableDataFrame,
  useArrayDataFrame,
  useDataFrame,
  type DataFrame,
} from 'hightable'
import { expectTypeOf } from 'vitest'

interface Order { id: number, qty: number, price: number, note: string }
declare const orders: Order[]
declare function rowOf<Row>(frame: DataFrame<Row> | undefined): Row

const live = liveDataFrame({ key: 'id', rows: orders })
expectTypeOf(rowOf(live)).toEqualTypeOf<Order>()
expectTypeOf(rowOf(pagedDataFrame({ header: ['id'], key: 'id', fetchPage: async () => ({ rows: orders, total: 2 }) }))).toEqualTypeOf<Order>()
expectTypeOf(rowOf(pagedDataFrame({ header: ['id'], fetchPage: () => orders }))).toEqualTypeOf<Order>()
expectTypeOf(rowOf(filterDataFrame(sortableDataFrame(arrayDataFrame(orders, { key: 'id' })), { and: [] }))).toEqualTypeOf<Order>()

export function useOrders() {
  expectTypeOf(rowOf(useArrayDataFrame(orders, { key: 'id' }))).toEqualTypeOf<Order>()
  expectTypeOf(rowOf(useDataFrame(() => live, [], { keepPrevious: true }).data)).toEqualTypeOf<Order>()
}

const computed = computedDataFrame(live, {
  total: { from: ['qty', 'price'], value: o => o.qty * o.price },
  text: { from: ['total', 'note'], value: o => o.note.toUpperCase() + String(o.total) },
  id: { from: ['id'], value: o => o.id.toFixed() },
})
expectTypeOf(rowOf(computed).total).toEqualTypeOf<number>()
expectTypeOf(rowOf(computed).text).toEqualTypeOf<string>()
expectTypeOf(rowOf(computed).id).toEqualTypeOf<string>()
expectTypeOf(rowOf(computed).note).toEqualTypeOf<string>()

export const frames: DataFrame[] = [orders, orders].map(arrayDataFrame)
export const untyped = computedDataFrame(frames[0], { twice: { from: ['any'], value: o => 2 * o.any } })
liveDataFrame({ key: 'any' }).upsert([{ any: 1, more: 2 }])

// @ts-expect-error -- no such column
arrayDataFrame(orders, { key: 'idd' })
// @ts-expect-error -- of another type
live.upsert([{ id: 1, qty: '2' }])
// @ts-expect-error -- no such column
computedDataFrame(live, { total: { from: ['qtty'], value: () => 1 } })
// @ts-expect-error -- `from` does not name it
computedDataFrame(live, { total: { from: ['qty'], value: o => o.price } })
