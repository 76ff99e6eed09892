import type { RefObject } from 'react'
import type { GridModel } from '../grid/gridModel.js'
import { useBrowserLayoutEffect } from './useBrowserLayoutEffect.js'

/** Tells the model how much room the cells have. While the table has no size, the last one stands. */
export function useViewportSize(model: GridModel, scrollerRef: RefObject<HTMLElement | null>, cornerRef: RefObject<HTMLElement | null>): void {
  useBrowserLayoutEffect(() => {
    const scroller = scrollerRef.current
    // The corner is as wide as the row numbers, and grows with the header.
    const corner = cornerRef.current
    if (!scroller || !corner) return
    let wasHidden = false
    let frame: number | undefined

    const measure = (): void => {
      const isHidden = scroller.clientHeight === 0
      if (wasHidden && !isHidden) {
        // Some browsers forget the scroll position of a hidden element.
        model.viewport.markUnwritten('top')
        model.viewport.markUnwritten('left')
      }
      wasHidden = isHidden
      if (isHidden) return
      const headerHeight = corner.parentElement?.offsetHeight ?? 0
      model.resize({
        width: Math.max(0, scroller.clientWidth - corner.offsetWidth),
        height: Math.max(0, scroller.clientHeight - headerHeight),
        headerHeight,
        pixelRatio: devicePixelRatio,
      })
    }

    const observe = (): void => {
      observer?.observe(scroller)
      observer?.observe(corner)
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
