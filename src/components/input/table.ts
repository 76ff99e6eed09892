import type { GridModel } from '../../grid/gridModel.js'
import type { LayoutControl } from '../../hooks/useColumnLayout.js'
import type { OrderControl } from '../../hooks/useOrder.js'
import type { SelectionControl } from '../../hooks/useSelection.js'
import type { ColumnDrop } from '../Header.js'
import type { TableProps } from '../props.js'
import type { OpenValue } from '../ValueDialog.js'
import type { CopyControl } from './useCopy.js'

export interface OpenMenu { column: string, anchor: HTMLElement }

/** All that a key or a click can act on, as of one render. */
export interface Table {
  props: TableProps
  model: GridModel
  order: OrderControl
  layout: LayoutControl
  selection: SelectionControl
  copy: CopyControl
  menu: OpenMenu | undefined
  scroller(): HTMLElement | null
  showMenu(menu: OpenMenu | undefined): void
  showValue(value: OpenValue): void
  showDrop(drop: ColumnDrop | undefined): void
  showFind(): void
}
