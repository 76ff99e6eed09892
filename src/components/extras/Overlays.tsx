import type { ReactElement } from 'react'
import { followRecords } from '../../grid/carrySelection.js'
import type { Column } from '../../grid/columnStrip.js'
import type { CellFacts } from '../../grid/gridView.js'
import { isCarrying } from '../../grid/rowSelection.js'
import { useBrowserLayoutEffect } from '../../hooks/useBrowserLayoutEffect.js'
import { useStyleSheet } from '../../hooks/useStyleSheet.js'
import { exactText } from '../../values/formatValue.js'
import type { Table } from '../input/table.js'
import css from '../styles/extras.css?text'
import { columnMenuItems } from './columnMenuItems.js'
import { useAllLabels } from './extraLabels.js'
import { Menu } from './Menu.js'
import { ValueDialog } from './ValueDialog.js'

export function openMenu(table: Table, { name }: Column, header: Element): void {
  const anchor = header.querySelector<HTMLElement>(':scope > .hightable-menu-button')
  if (anchor) table.show({ menu: { column: name, anchor } })
}

export function showValue(table: Table, { rowNumber, column, value }: CellFacts, { type }: Column): void {
  table.show({ value: { rowNumber, column, text: exactText(value, type) } })
}

/** A component of its own, so that its effect runs before that of the menu, which measures itself. */
function Styles({ table }: { table: Table }): null {
  useStyleSheet(css, table.scrollerRef)
  return null
}

/** The menu and the value dialog. It is mounted from the time that the extras have loaded, so it holds their effects too. */
export function Overlays({ table }: { table: Table }): ReactElement {
  const { model, view, overlay: { menu, value } } = table
  const labels = useAllLabels()
  const column = menu && view.strip.named(menu.column)
  const { selection } = view
  useBrowserLayoutEffect(() => {
    if (!selection || !isCarrying(selection) && !selection.lacksRecords) return
    const controller = new AbortController()
    void followRecords(model, selection, controller.signal)
    return () => { controller.abort() }
  }, [model, selection])
  useBrowserLayoutEffect(() => {
    if (menu && !column) table.show({})
  })

  function close(returnsFocus = true): void {
    table.show({})
    if (returnsFocus) table.returnFocus()
  }

  return (
    <>
      <Styles table={table} />
      {column && (
        <Menu label={labels.columnMenu(column.name)} anchor={menu.anchor} groups={columnMenuItems(table, column, labels, menu.anchor)} onClose={close} />
      )}
      {value && <ValueDialog value={value} onClose={() => { close() }} />}
    </>
  )
}
