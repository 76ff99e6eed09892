import type { ReactNode } from 'react'
import type { Column } from '../../grid/columns/columnStrip.js'
import { sortOfferFor } from '../../grid/commands.js'
import type { FeatureCode, Host, MenuItem, Neighbours, ShownTable } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import { isRtl } from '../../react/input/cells.js'
import { orderFromKeys, orderId, orderKeys, type SortKey } from '../../table/orderKeys.js'
import { moveTarget } from '../arrange/arrangeColumns.js'
import { allLabels } from '../labels.js'
import css from './menu.css?text'
import { Menu } from './Menu.js'

/** Hidden columns that are listed by name. */
const MAX_LISTED = 100

/** `anchor` is the column's menu button. */
export interface OpenMenu { column: string, anchor: HTMLElement }

/** Adds the column to the order as its last key, or turns it round where it is. It is for touch, which has no Shift. */
function tieBreakerItems({ view, model, props: { labels } }: ShownTable, column: Column): MenuItem[] {
  const offer = sortOfferFor(view, column)
  const keys = orderKeys(view.orderBy)
  const rank = keys.findIndex(key => key.column === column.name)
  if (!offer?.thenBy || keys.length === 0 || rank === 0) return []
  const item = (direction: SortKey['direction'], label: string): MenuItem[] => {
    const next = Object.assign([...keys], { [rank < 0 ? keys.length : rank]: { column: column.name, direction } })
    return rank > 0 && keys[rank].direction === direction ? [] : [{ label, action: () => { model.setOrder(orderFromKeys(next)) } }]
  }
  return [
    ...item('ascending', labels?.thenSortAscending ?? 'Then sort by this, ascending'),
    ...offer.descending ? item('descending', labels?.thenSortDescending ?? 'Then sort by this, descending') : [],
  ]
}

/** What can be done with a column just now, in groups. */
function menuItems(table: ShownTable & Neighbours, column: Column, anchor: HTMLElement): MenuItem[][] {
  const { view, model: { layout: { current: layout }, columnSet } } = table
  const { hidden, strip } = columnSet
  const { name, position, pinned } = column
  const labels = allLabels(table)
  const offer = sortOfferFor(view, column)
  const toRight = isRtl(anchor) ? -1 : 1
  const isOtherOrder = (direction: 'ascending' | 'descending'): boolean => orderId({ column: name, direction }) !== orderId(view.orderBy)

  function itemIf(isOffered: boolean | undefined, label: string, command: string, column = name): MenuItem[] {
    return isOffered ? [{ label, action: () => { table.run(command, { column }) } }] : []
  }

  function moveItem(label: string, step: number): MenuItem[] {
    return itemIf(moveTarget(table, column, position + step) !== column, label, step < 0 ? 'arrange.moveBack' : 'arrange.moveOn')
  }

  return [
    [
      itemIf(offer && isOtherOrder('ascending'), labels.sortAscending, 'menu.sortAscending'),
      itemIf(offer?.descending && isOtherOrder('descending'), labels.sortDescending, 'menu.sortDescending'),
      tieBreakerItems(table, column),
      itemIf(view.sortOffer?.unsorted && view.orderBy !== undefined, labels.clearSort, 'menu.clearSort'),
    ],
    ...table.hosts.flatMap(([, host]) => host.code?.menu?.(host, column) ?? []),
    [
      itemIf(pinned !== 'start', labels.pinStart, 'arrange.pinStart'),
      itemIf(pinned !== 'end', labels.pinEnd, 'arrange.pinEnd'),
      itemIf(pinned !== undefined, labels.unpin, 'arrange.unpin'),
      moveItem(labels.moveLeft, -toRight),
      moveItem(labels.moveRight, toRight),
    ],
    [
      itemIf(true, labels.fitColumn, 'arrange.fit'),
      itemIf(strip.columns.length > 1, labels.hideColumn, 'arrange.hide'),
      itemIf(Boolean(layout.order ?? layout.columns), labels.resetColumns, 'arrange.reset'),
    ],
    [
      itemIf(hidden.length > 1, labels.showAllColumns, 'arrange.showAll'),
      ...hidden.slice(0, MAX_LISTED).map(other => itemIf(true, labels.showColumn(columnSet.labelOf(other)), 'arrange.show', other)),
    ],
  ].map(group => group.flat())
}

function ColumnMenu(host: Host<OpenMenu> & Neighbours): ReactNode {
  const { state, setState, view, labels, returnFocus } = host
  const column = state && view.strip.named(state.column)
  useBrowserLayoutEffect(() => {
    if (state && !column) setState(undefined)
  })

  function close(returnsFocus: boolean): void {
    setState(undefined)
    if (returnsFocus) returnFocus()
  }

  return column && <Menu label={labels.columnMenu(column.label)} anchor={state.anchor} groups={menuItems(host, column, state.anchor)} onClose={close} />
}

export const menuCode: FeatureCode<OpenMenu> = {
  css,
  Overlay: ColumnMenu,
  commands: {
    sortAscending({ model }, { column = '' }) { model.setOrder({ column, direction: 'ascending' }) },
    sortDescending({ model }, { column = '' }) { model.setOrder({ column, direction: 'descending' }) },
    clearSort({ model }) { model.setOrder(undefined) },
    open({ setState }, { column, element }) {
      const anchor = element?.querySelector<HTMLElement>(':scope > .hightable-menu-button')
      if (anchor && column !== undefined) setState({ column, anchor })
    },
    toggle({ state, setState, run }, call) {
      if (state?.column === call.column) setState(undefined)
      else run('menu.open', call)
    },
  },
}
