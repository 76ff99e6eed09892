import type { ColumnStrip } from '../../grid/columns/columnStrip.js'
import { clamp } from '../../grid/compare.js'
import type { Place } from '../../grid/cursor.js'
import type { GridModel } from '../../grid/gridModel.js'
import { isRtl } from '../../react/input/cells.js'

/** Pixels that a press may wander and still be a click. */
const CLICK_SLACK = 4
/** Pixels inside an edge at which a drag begins to scroll. */
const EDGE_ZONE = 16
/** Pixels scrolled in a millisecond, for each pixel that the pointer is past that point. */
const SCROLL_RATE = 0.03
/** Milliseconds. After a stall, the scroll does not make up for lost time. */
const LONGEST_FRAME = 50

export interface DragStart {
  scroller: HTMLElement
  clientX: number
  clientY: number
  /** What happened between the press and now, while this code was loading. */
  missed: Event[]
}

interface Drag {
  /** `pointer` also follows a finger. `mouse` leaves it to scroll. */
  kind: 'mouse' | 'pointer'
  /** Called at each move once the press is no longer a click, and in each frame with the milliseconds since the last. */
  move(at: MouseEvent, elapsed: number): void
  /** Only after a move. Escape and a lost pointer do not drop. */
  end?(isDropped: boolean): void
}

export function startDrag(press: DragStart, drag: Drag): void {
  const { scroller } = press
  const page = scroller.ownerDocument
  const listeners = new Map<string, (event: Event) => void>()
  let last: MouseEvent | undefined
  let frame = 0

  function on<Type extends keyof DocumentEventMap>(type: Type, listener: (event: DocumentEventMap[Type]) => void): void {
    page.addEventListener(type, listener, true)
    listeners.set(type, listener as (event: Event) => void)
  }

  function stopListening(): void {
    for (const [type, listener] of listeners) page.removeEventListener(type, listener, true)
    listeners.clear()
  }

  function tick(before: number): void {
    frame = requestAnimationFrame(() => {
      if (!scroller.isConnected || !last) return
      const now = performance.now()
      drag.move(last, Math.min(now - before, LONGEST_FRAME))
      tick(now)
    })
  }

  function end(isDropped: boolean): void {
    stopListening()
    if (!last) return
    cancelAnimationFrame(frame)
    drag.end?.(isDropped)
    // The click that ends a drag is not one.
    on('click', event => { event.stopPropagation() })
    setTimeout(stopListening)
  }

  on(`${drag.kind}move`, event => {
    if (!last && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) < CLICK_SLACK) return
    if (!last) tick(performance.now())
    drag.move(last = event, 0)
  })
  on(`${drag.kind}up`, () => { end(true) })
  on('pointercancel', () => { end(false) })
  // On a Mac, Ctrl and a press open a menu, and no release follows.
  if (drag.kind === 'mouse') on('contextmenu', () => { end(false) })
  on('keydown', event => {
    if (event.key !== 'Escape') return
    event.preventDefault()
    event.stopPropagation()
    end(false)
  })
  for (const event of press.missed) listeners.get(event.type)?.(event)
}

/** Pixels on the screen for each CSS pixel: a parent may be scaled. It is negative for the sideways axis of a right-to-left table. */
export function scaleOf(scroller: HTMLElement): { x: number, y: number } {
  const scale = scroller.getBoundingClientRect().width / scroller.offsetWidth || 1
  return { x: isRtl(scroller) ? -scale : scale, y: scale }
}

/** The position of the column that shows `x` pixels into the viewport, or of the nearest. */
export function positionInView(strip: ColumnStrip, x: number, left: number, room: number): number {
  const { start, end } = strip.opening(room)
  const within = clamp(x, 0, room - 1)
  return strip.positionOf(within + (within < start ? 0 : within < end ? left : strip.maxLeft(room)))
}

/** Scrolls if the pointer is at an edge or past it, and gives the nearest cell in view. From the header, only sideways. */
export function followPointer(model: GridModel, scroller: HTMLElement, from: Place, { clientX, clientY }: MouseEvent, elapsed: number): Place {
  const { viewport, view: { strip, axis, size: { width, height } } } = model
  const corner = scroller.querySelector('.hightable-row-number')?.getBoundingClientRect() ?? new DOMRect()
  const scale = scaleOf(scroller)
  const x = (clientX - (scale.x < 0 ? corner.left : corner.right)) / scale.x
  const y = (clientY - corner.bottom) / scale.y

  const push = (at: number, start: number, end: number): number => Math.round((at - clamp(at, start + EDGE_ZONE, end - EDGE_ZONE)) * SCROLL_RATE * elapsed)
  // A drag within stuck columns must not scroll the others.
  const opening = strip.columns.at(from.position)?.inset === undefined ? strip.opening(width) : { start: 0, end: width }
  const [right, down] = [push(x, opening.start, opening.end), from.section === 'body' ? push(y, 0, height) : 0]
  if (right || down) model.scrollBy(right, down)

  const isScrollingUnder = x < opening.start ? viewport.left > 0 : x >= opening.end && viewport.left < strip.maxLeft(width) - 1
  const position = positionInView(strip, isScrollingUnder ? clamp(x, opening.start, opening.end - 1) : x, viewport.left, width)
  return { section: 'body', row: axis.rowAt(viewport.offset + clamp(y, 0, height - 1)), position }
}
