import type { ColumnLayout } from '../../grid/columnLayout.js'
import type { Column } from '../../grid/columnStrip.js'
import { samePlace } from '../../grid/cursor.js'
import type { Cell } from '../input/cells.js'
import type { Table } from '../input/table.js'
import { moveColumn, moveTarget, resizer } from './arrangeColumns.js'
import { followPointer, scaleOf, startDrag, type DragStart } from './drag.js'

export function dragEdge(table: Table, press: DragStart, column: Column): void {
  const layoutAt = resizer(table, column)
  // A column that sticks to the end grows towards the start.
  const scale = scaleOf(press.scroller).x * (column.pinned === 'end' && column.inset !== undefined ? -1 : 1)
  let layout: ColumnLayout | undefined
  table.model.reveal(undefined)
  startDrag(press, {
    kind: 'pointer',
    move({ clientX }, elapsed) {
      if (elapsed === 0) table.layout.preview(layout = layoutAt(column.width + (clientX - press.clientX) / scale))
    },
    end(isDropped) {
      table.layout.preview(undefined)
      if (isDropped && layout) table.layout.change(layout)
    },
  })
}

export function dragColumn(table: Table, press: DragStart, cell: Cell, column: Column): void {
  const { scroller } = press
  let to: number | undefined
  startDrag(press, {
    kind: 'mouse',
    move(at, elapsed) {
      const { position } = moveTarget(table, column, followPointer(table.model, scroller, cell, at, elapsed).position)
      if (position !== to) table.show({ drop: { [position]: position > column.position ? 'after' : 'before', [column.position]: 'source' } })
      to = position
    },
    end(isDropped) {
      table.show({})
      if (isDropped && to !== undefined) moveColumn(table, column, to)
    },
  })
}

export function dragRange({ model }: Table, press: DragStart, cell: Cell): void {
  const { scroller } = press
  startDrag(press, {
    kind: 'mouse',
    move(at, elapsed) {
      const place = followPointer(model, scroller, cell, at, elapsed)
      if (!samePlace(place, model.view.cursor)) model.moveCursor(place, true)
    },
  })
}
