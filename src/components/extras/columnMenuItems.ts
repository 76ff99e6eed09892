import { EMPTY_LAYOUT } from '../../grid/columnLayout.js'
import type { Column } from '../../grid/columnStrip.js'
import { orderId } from '../../table/orderKeys.js'
import { isRtl } from '../input/cells.js'
import { sortOffer } from '../input/sorting.js'
import type { Table } from '../input/table.js'
import type { Labels } from '../labels.js'
import { changeColumns, fitColumns, moveColumn, moveTarget, showColumns } from './arrangeColumns.js'
import type { MenuItem } from './Menu.js'

/** Hidden columns that are listed by name. */
const MAX_LISTED = 100

function itemIf(isOffered: boolean | undefined, label: string, action: () => void): MenuItem[] {
  return isOffered ? [{ label, action }] : []
}

/** What can be done with a column just now, in groups. */
export function columnMenuItems(table: Table, column: Column, labels: Labels, anchor: HTMLElement): MenuItem[][] {
  const { model, order, layout } = table
  const { name, position, pinned } = column
  const { hidden, strip } = model.columnSet
  const offer = sortOffer(table, column)
  const toRight = isRtl(anchor) ? -1 : 1

  function sortItem(isOffered: boolean | undefined, label: string, direction: 'ascending' | 'descending'): MenuItem[] {
    const orderBy = { column: name, direction }
    return itemIf(isOffered && orderId(orderBy) !== orderId(order.orderBy), label, () => { order.change(orderBy) })
  }

  function pinItem(label: string, side: Column['pinned']): MenuItem[] {
    return itemIf(side !== pinned, label, () => { changeColumns(table, [[name, { pinned: side ?? null }]]) })
  }

  function moveItem(label: string, step: number): MenuItem[] {
    return itemIf(moveTarget(table, column, position + step) !== column, label, () => { moveColumn(table, column, position + step) })
  }

  return [
    [
      sortItem(offer !== undefined, labels.sortAscending, 'ascending'),
      sortItem(offer?.descending, labels.sortDescending, 'descending'),
      itemIf(order.offer?.unsorted && order.orderBy !== undefined, labels.clearSort, () => { order.change(undefined) }),
    ],
    [
      pinItem(labels.pinStart, 'start'),
      pinItem(labels.pinEnd, 'end'),
      pinItem(labels.unpin, undefined),
      moveItem(labels.moveLeft, -toRight),
      moveItem(labels.moveRight, toRight),
    ],
    [
      itemIf(true, labels.fitColumn, () => { fitColumns(table, [column]) }),
      itemIf(strip.columns.length > 1, labels.hideColumn, () => { changeColumns(table, [[name, { hidden: true }]]) }),
      itemIf(Boolean(layout.layout.order ?? layout.layout.columns), labels.resetColumns, () => { layout.change(EMPTY_LAYOUT) }),
    ],
    [
      itemIf(hidden.length > 1, labels.showAllColumns, () => { showColumns(table, hidden) }),
      ...hidden.slice(0, MAX_LISTED).map(other => itemIf(true, labels.showColumn(other), () => { showColumns(table, [other]) })),
    ],
  ].map(group => group.flat())
}
