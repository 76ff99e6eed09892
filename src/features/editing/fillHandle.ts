// The handle is a corner of the last chosen cell, so it scrolls with the rows.
import { reuse } from '../../grid/compare.js'
import type { Place } from '../../grid/cursor.js'
import { cellAround, isRtl } from '../../react/input/cells.js'
import { followPointer, startDrag } from '../drags/pointer.js'
import { chosenRange } from './drawing.js'
import { fillTarget, fillTo } from './rangeEdits.js'
import type { Session } from './session.js'

/** Pixels from the corner within which a press takes the handle. */
const MOUSE_REACH = 10
const FINGER_REACH = 22

export function isOnHandle({ target, clientX, clientY, pointerType }: PointerEvent, scroller: HTMLElement): boolean {
  const cell = cellAround(target, scroller)
  if (!cell?.hasAttribute('data-fill-handle')) return false
  const { left, right, bottom } = cell.getBoundingClientRect()
  return Math.max(bottom - clientY, isRtl(scroller) ? clientX - left : right - clientX) <= (pointerType === 'touch' ? FINGER_REACH : MOUSE_REACH)
}

export function dragHandle(session: Session, scroller: HTMLElement, { clientX, clientY }: PointerEvent): void {
  const { model } = session.host
  let place: Place = model.view.cursor
  startDrag({ scroller, clientX, clientY, missed: [] }, {
    kind: 'pointer',
    move(at, elapsed) {
      const from = chosenRange(model.view)
      place = followPointer(model, scroller, model.view.cursor, at, elapsed)
      place = { ...place, row: Math.min(place.row, model.view.numRows - 1) }
      const target = from && fillTarget(from, place.row, place.position)
      const filling = target && reuse(session.filling, target)
      if (filling === session.filling) return
      session.filling = filling
      model.refresh()
    },
    end(isDropped) {
      session.filling = undefined
      model.refresh()
      if (isDropped) session.enqueue(signal => fillTo(session, place.row, place.position, signal))
    },
  })
}
