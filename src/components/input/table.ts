import type { RefObject } from 'react'
import type { GridModel } from '../../grid/gridModel.js'
import type { GridView } from '../../grid/gridView.js'
import type { LayoutControl } from '../../hooks/useColumnLayout.js'
import type { OrderControl } from '../../hooks/useOrder.js'
import type { OpenValue } from '../extras/ValueDialog.js'
import type { Extras } from '../loadExtras.js'
import type { TableProps } from '../props.js'
import type { CopyControl } from './useCopy.js'

/** What the reader has open, or is dragging. */
export interface Overlay {
  menu?: { column: string, anchor: HTMLElement }
  value?: OpenValue
  /** By position: the column that is being dragged, and the side of another on which it would land. */
  drop?: Record<number, 'source' | 'before' | 'after' | undefined>
}

/** All that a key or a click can act on, as of one render. */
export interface Table {
  props: TableProps
  model: GridModel
  view: GridView
  order: OrderControl
  layout: LayoutControl
  copy: CopyControl
  overlay: Overlay
  scrollerRef: RefObject<HTMLDivElement | null>
  show(overlay: Overlay): void
  showFind(): void
  /** Focuses the cursor after the next render, when whatever held focus has closed. */
  returnFocus: () => void
  /** Acts at once if the extras have loaded, and otherwise when they have, on the table as it is by then. */
  withExtras(act: (extras: Extras, now: Table) => void): Promise<void>
}
