// The keys that move by a height, where rows differ and one may be taller than the table.
import { clamp } from '../../grid/compare.js'
import { isBodyCell, samePlace } from '../../grid/cursor.js'
import type { GridModel } from '../../grid/gridModel.js'
import type { TableCall } from '../../react/feature.js'

/** Lines by which an arrow key scrolls through a tall row. */
const STEP_LINES = 3

/** The part of the viewport that the headings of groups leave to the rows. */
function openingOf({ viewport: { offset, size }, source }: GridModel): { offset: number, height: number } {
  const inset = source.outline?.inset ?? 0
  return { offset: offset + inset, height: size.height - inset }
}

/** Pixels of a row that lie beyond the viewport's edge in this direction, if the row is taller than the viewport and in it. */
function hiddenPart(model: GridModel, row: number, direction: 1 | -1): number {
  const { axis } = model.viewport
  const { offset, height } = openingOf(model)
  const [top, bottom] = [axis.offsetOf(row) - offset, axis.offsetOf(row + 1) - offset]
  if (bottom - top <= height || bottom <= 0 || top >= height) return 0
  return direction > 0 ? bottom - height : Math.min(-top, model.viewport.offset)
}

/** Scrolls through the cursor's row by up to `distance`. Gives false where all of it has been seen. */
function scrollThrough(model: GridModel, { place, isShifted }: TableCall, direction: 1 | -1, distance: number): boolean {
  const hidden = place.section === 'body' && !isShifted ? hiddenPart(model, place.row, direction) : 0
  if (hidden >= 1) model.scrollBy(0, direction * Math.min(hidden, distance))
  return hidden >= 1
}

/** Gives false where the cursor has to go on to the next row. */
export function step(model: GridModel, call: TableCall, direction: 1 | -1): boolean {
  const { axis, size } = model.viewport
  return scrollThrough(model, call, direction, Math.min(STEP_LINES * axis.rowHeight, size.height))
}

/** The rows move with the cursor, by no more than a screen, so that paging shows everything. */
export function page(model: GridModel, call: TableCall, direction: 1 | -1): void {
  const { place, isShifted } = call
  const { viewport } = model
  const { axis } = viewport
  const { height } = openingOf(model)
  if (scrollThrough(model, call, direction, Math.max(height / 2, height - axis.rowHeight))) return
  const from = clamp(place.row, 0, axis.count - 1)
  const reach = axis.offsetOf(from) + direction * height
  const beyond = (row: number): number => clamp(direction > 0 ? Math.max(from + 1, row) : Math.min(from - 1, row), 0, axis.count - 1)
  const target = { ...place, row: beyond(direction > 0 ? axis.rowAt(reach) : axis.rowAfter(reach)) }
  const isExtending = isShifted && isBodyCell(place)
  const wasInView = axis.offsetOf(from + 1) > viewport.offset && axis.offsetOf(from) < viewport.offset + viewport.size.height
  if (!wasInView) {
    model.goTo(target, isExtending)
    return
  }
  model.scrollBy(0, clamp(axis.distance(from, target.row), -height, height))
  model.moveCursor(target, isExtending)
  // The rows that came are measured by then. If they have pushed the cursor out, it comes back, and the view does not follow it.
  requestAnimationFrame(() => {
    if (!samePlace(model.view.cursor, target)) return
    const [{ axis }, { offset }] = [viewport, openingOf(model)]
    const row = direction > 0 ? Math.min(target.row, axis.rowAt(offset + height) - 1) : Math.max(target.row, viewport.offset === 0 ? 0 : axis.rowAfter(offset))
    model.goTo({ ...target, row: beyond(row) }, isExtending)
  })
}
