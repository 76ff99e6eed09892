import { own } from '../../values/own.js'
import type { Column } from '../../grid/columnStrip.js'
import { nextOrder, type SortOffer } from '../../grid/sortCycle.js'
import type { Table } from './table.js'

export function sortOffer({ model, order, props }: Table, { name }: Column): SortOffer | undefined {
  return model.source.canSort(name) && own(props.columnConfiguration, name)?.sortable !== false ? order.offer : undefined
}

export function sortBy(table: Table, column: Column, isTieBreaker: boolean): void {
  const offer = sortOffer(table, column)
  if (offer) table.order.change(nextOrder(table.order.orderBy, column.name, offer, isTieBreaker))
}
