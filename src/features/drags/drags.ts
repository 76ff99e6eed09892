import type { ColumnLayout } from '../../grid/columns/columnLayout.js'
import type { Column } from '../../grid/columns/columnStrip.js'
import { samePlace, type Place } from '../../grid/cursor.js'
import type { FeatureCode, Host } from '../../react/feature.js'
import { moveColumn, moveTarget, resizer } from '../arrange/arrangeColumns.js'
import css from './drags.css?text'
import { followPointer, scaleOf, startDrag, type DragStart } from './pointer.js'

/** By position: the column that is being dragged, and the side of another on which it would land. */
export type DropMarks = Record<number, 'source' | 'before' | 'after' | undefined>

type Begin = (host: Host<DropMarks>, press: DragStart, column: Column, from: Place) => void

export interface DragsCode extends FeatureCode<DropMarks> { edge: Begin, column: Begin, range: Begin }

export const dragsCode: DragsCode = {
  css,
  header: ({ position }, marks) => ({ attributes: { 'data-drop': marks?.[position] } }),

  edge(host, press, column) {
    const layoutAt = resizer(host, column)
    // A column that sticks to the end grows towards the start.
    const scale = scaleOf(press.scroller).x * (column.pinned === 'end' && column.inset !== undefined ? -1 : 1)
    let layout: ColumnLayout | undefined
    host.model.reveal(undefined)
    startDrag(press, {
      kind: 'pointer',
      move({ clientX }, elapsed) {
        if (elapsed === 0) host.latest().model.previewLayout(layout = layoutAt(column.width + (clientX - press.clientX) / scale))
      },
      end(isDropped) {
        const { model } = host.latest()
        if (isDropped && layout) model.setLayout(layout)
        else model.previewLayout(undefined)
      },
    })
  },

  column(host, press, column, from) {
    let to: number | undefined
    startDrag(press, {
      kind: 'mouse',
      move(at, elapsed) {
        const now = host.latest()
        const { position } = moveTarget(now, column, followPointer(now.model, press.scroller, from, at, elapsed).position)
        if (position !== to) host.setState({ [position]: position > column.position ? 'after' : 'before', [column.position]: 'source' })
        to = position
      },
      end(isDropped) {
        host.setState(undefined)
        if (isDropped && to !== undefined) moveColumn(host.latest(), column, to)
      },
    })
  },

  range({ model }, press, _, from) {
    startDrag(press, {
      kind: 'mouse',
      move(at, elapsed) {
        const place = followPointer(model, press.scroller, from, at, elapsed)
        if (!samePlace(place, model.view.cursor)) model.moveCursor(place, true)
      },
    })
  },
}
