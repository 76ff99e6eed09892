import type { RefObject } from 'react'
import type { GridModel } from '../grid/gridModel.js'
import type { GridView } from '../grid/gridView.js'
import { useBrowserLayoutEffect } from './hooks.js'

/** In pixels. A parent that gives the table less than this is taken to have no height. */
const MIN_GIVEN_HEIGHT = 100

/** The default height would also be the least that a flex or grid item can shrink to, so it is dropped where a height is given. */
function dropDefaultHeight(scroller: HTMLElement): void {
  scroller.style.setProperty('contain-intrinsic-size', '0 0')
  if (scroller.offsetHeight < MIN_GIVEN_HEIGHT) scroller.style.removeProperty('contain-intrinsic-size')
}

/** Tells the model how much room the cells have. While the table has no size, the last one stands. */
export function useViewportSize(model: GridModel, scrollerRef: RefObject<HTMLElement | null>, cornerRef: RefObject<HTMLElement | null>): void {
  useBrowserLayoutEffect(() => {
    const scroller = scrollerRef.current
    // The corner is as wide as the row numbers, and grows with the header.
    const corner = cornerRef.current
    const ruler = scroller?.querySelector<HTMLElement>(':scope > * > .hightable-ruler')
    if (!scroller || !corner || !ruler) return
    let wasHidden = false
    let frame: number | undefined

    const measure = (): void => {
      if (scroller.offsetWidth > 0) dropDefaultHeight(scroller)
      const isHidden = scroller.clientHeight === 0
      if (wasHidden && !isHidden) {
        // Some browsers forget the scroll position of a hidden element.
        model.viewport.markUnwritten('top')
        model.viewport.markUnwritten('left')
      }
      wasHidden = isHidden
      if (isHidden) return
      // The ruler is as wide as the row numbers should be, and as high as the footer. In pixels, since a length in ch would differ
      // between the header's font and the cells'.
      scroller.style.setProperty('--_gutter', `${ruler.offsetWidth}px`)
      const headerHeight = corner.parentElement?.offsetHeight ?? 0
      model.resize({
        width: Math.max(0, scroller.clientWidth - corner.offsetWidth),
        height: Math.max(0, scroller.clientHeight - headerHeight - ruler.offsetHeight),
        headerHeight,
        pixelRatio: devicePixelRatio,
      })
    }

    const observe = (): void => {
      observer?.observe(scroller)
      observer?.observe(corner)
      observer?.observe(ruler)
    }

    const observer = typeof ResizeObserver === 'undefined'
      ? undefined
      : new ResizeObserver(() => {
          const { size } = model.viewport
          measure()
          if (model.viewport.size === size) return
          // New widths can add or remove a scroll bar. Seen within this frame, that would be a ResizeObserver loop error.
          observer?.disconnect()
          frame = requestAnimationFrame(observe)
        })

    measure()
    observe()
    // Zooming changes the pixel ratio, and may leave both sizes as they were.
    window.addEventListener('resize', measure)
    return () => {
      observer?.disconnect()
      if (frame !== undefined) cancelAnimationFrame(frame)
      window.removeEventListener('resize', measure)
    }
  }, [model, scrollerRef, cornerRef])
}

/** Milliseconds without a scroll event after which scrolling has stopped. */
const REST_DELAY = 150
/** Screens that a fling may cover between two scroll events of a busy page. */
const FLING_SCREENS = 20

/** Keeps the scroller's position and the model's the same, whichever of them moved. */
export function useScrolling(model: GridModel, view: GridView, scrollerRef: RefObject<HTMLElement | null>, parentRender: unknown): void {
  // A parent that moves the table in the DOM resets its position, with no event. Any real scroll is heard before this frame.
  useBrowserLayoutEffect(() => {
    const { viewport } = model
    if (!viewport.isMeasured || viewport.scrollTop + viewport.left === 0) return
    const frame = requestAnimationFrame(() => {
      const scroller = scrollerRef.current
      if (scroller?.scrollTop !== 0 || scroller.scrollLeft !== 0 || viewport.scrollTop + viewport.left === 0) return
      viewport.markUnwritten('top')
      viewport.markUnwritten('left')
      model.refresh()
    })
    return () => { cancelAnimationFrame(frame) }
  }, [model, scrollerRef, parentRender])

  useBrowserLayoutEffect(() => {
    const scroller = scrollerRef.current
    const { viewport } = model
    const { unwritten } = viewport
    if (!scroller || !unwritten.top && !unwritten.left) return
    if (unwritten.top) scroller.scrollTop = viewport.scrollTop
    if (unwritten.left) scroller.scrollLeft = getComputedStyle(scroller).direction === 'rtl' ? -viewport.left : viewport.left
    // A hidden scroller cannot be moved. The position stands, and is written again when it shows.
    if (scroller.clientHeight === 0) viewport.written(viewport.scrollTop, viewport.left)
    else viewport.written(scroller.scrollTop, Math.abs(scroller.scrollLeft))
  }, [model, view.moves, scrollerRef])

  useBrowserLayoutEffect(() => {
    const scroller = scrollerRef.current
    if (!scroller) return
    const { viewport } = model
    const controller = new AbortController()
    let restTimer: ReturnType<typeof setTimeout> | undefined
    let isTouched = false

    function on<Type extends keyof HTMLElementEventMap>(type: Type, listener: (event: HTMLElementEventMap[Type]) => void): void {
      scroller?.addEventListener(type, listener, { passive: true })
      controller.signal.addEventListener('abort', () => scroller?.removeEventListener(type, listener))
    }

    function restSoon(): void {
      clearTimeout(restTimer)
      // Moving the scroller under a finger would end the gesture.
      restTimer = setTimeout(() => { if (!isTouched) model.rest() }, REST_DELAY)
    }

    function onTouch({ targetTouches, type }: TouchEvent): void {
      isTouched = targetTouches.length > 0
      if (type === 'touchend') viewport.expect(FLING_SCREENS * viewport.size.height)
      restSoon()
    }

    on('scroll', () => {
      const { scrollTop, scrollLeft } = scroller
      // Hiding an element can reset its position, which is no move of the reader's.
      if (scrollTop === 0 && scroller.clientHeight === 0 && viewport.isMeasured) return
      model.scrolled(scrollTop, Math.abs(scrollLeft))
      restSoon()
    })
    on('wheel', ({ deltaY, deltaMode }) => {
      viewport.expect([deltaY, viewport.axis.distance(0, deltaY), deltaY * viewport.size.height][deltaMode])
      restSoon()
    })
    on('touchstart', onTouch)
    on('touchend', onTouch)
    on('touchcancel', onTouch)
    // The rows past the edges are drawn at the first rest.
    if (viewport.isMeasured) restSoon()
    return () => {
      controller.abort()
      clearTimeout(restTimer)
    }
  }, [model, scrollerRef])
}

/** The width that the widest cell of each of these drawn columns would like, in one layout for all of them. */
export function contentWidths(scroller: HTMLElement, slots: number[]): number[] {
  if (slots.length === 0 || scroller.clientHeight === 0) return slots.map(() => 0)
  // A cell may hold another table.
  const rows = [...scroller.querySelectorAll('.hightable-row, .hightable-header-row')].filter(row => row.closest('.hightable-scroller') === scroller)
  // The row number comes first.
  const columns = slots.map(slot => rows.map(row => row.children[slot + 1] as HTMLElement))
  const cells = columns.flat()
  const setWidths = cells.map(({ style }) => style.width)
  for (const { style } of cells) style.width = 'max-content'
  const widths = columns.map(column => Math.max(...column.map(({ offsetWidth }) => offsetWidth)))
  cells.forEach(({ style }, index) => { style.width = setWidths[index] })
  return widths
}

/** Fits columns to what was just drawn, before it is painted. */
export function useColumnFit(model: GridModel, view: GridView, scrollerRef: RefObject<HTMLElement | null>): void {
  useBrowserLayoutEffect(() => {
    const scroller = scrollerRef.current
    // If the model has moved on, the DOM is about to as well.
    if (scroller && view === model.view) model.fitColumns(slots => contentWidths(scroller, slots))
  }, [model, view, scrollerRef])
}
