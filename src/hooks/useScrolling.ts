import type { RefObject } from 'react'
import type { GridModel } from '../grid/gridModel.js'
import type { GridView } from '../grid/gridView.js'
import { useBrowserLayoutEffect } from './useBrowserLayoutEffect.js'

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
      viewport.expect(deltaY * [1, model.view.rowHeight, viewport.size.height][deltaMode])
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
