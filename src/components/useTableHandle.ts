import { useImperativeHandle, type Ref } from 'react'
import { placeWithin } from '../grid/cursor.js'
import type { GridModel } from '../grid/gridModel.js'
import { shown, unknownColumnError } from '../table/checkFrame.js'
import { focusCursor } from './input/cells.js'
import type { Table } from './input/table.js'
import type { TableHandle } from './props.js'

function scrollToCell(model: GridModel, { row, column, activate = false }: Parameters<TableHandle['scrollToCell']>[0]): void {
  if (!Number.isInteger(row) || row < 0) throw new RangeError(`There is no row ${shown(row)} to scroll to.`)
  if (column !== undefined && !model.frame.header.includes(column)) throw unknownColumnError(column)
  const position = column === undefined ? undefined : model.view.strip.named(column)?.position
  model.reveal({ row, position })
  // Until the reader chooses a cell, the keys begin from what is in view.
  const { cursor } = model.view
  const place = placeWithin({ row, position: position ?? cursor.position }, model.bounds, 0)
  // A growing frame may not have the row yet.
  if (activate || !cursor.isChosen) model.setCursor({ ...place, row: model.view.isComplete ? place.row : row, anchor: undefined, isChosen: activate })
}

/** The handle keeps its identity for the life of the table. */
export function useTableHandle(ref: Ref<TableHandle>, latest: { readonly current: Table }): void {
  useImperativeHandle(ref, () => ({
    scrollToCell(at) {
      scrollToCell(latest.current.model, at)
    },
    openFind() {
      latest.current.showFind()
    },
    focus() {
      focusCursor(latest.current.scrollerRef.current)
    },
    autoSizeColumns() {
      void latest.current.withExtras((extras, now) => { extras.fitAllColumns(now) })
    },
  }), [latest])
}
