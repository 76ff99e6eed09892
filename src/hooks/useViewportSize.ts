import type { RefObject } from 'react'
import type { GridModel } from '../grid/gridModel.js'
import { useBrowserLayoutEffect } from './useBrowserLayoutEffect.js'

/** Tells the model how much room the cells have. While the table has no size, the last one stands. */
export function useViewportSize(model: GridModel, scrollerRef: RefObject<HTMLElement | null>, cornerRef: RefObject<HTMLElement | null>): void {
  useBrowserLayoutEffect(() => {
    const scroller = scrollerRef.current
    // The corner is as high as the header and as wide as the row numbers.
    const corner = cornerRef.current
    if (!scroller || !corner) return
    let wasHidden = false

    const measure = (): void => {
      const isHidden = scroller.clientHeight === 0
      if (wasHidden && !isHidden) {
        // Some browsers forget the scroll position of a hidden element.
        model.viewport.markUnwritten('top')
        model.viewport.markUnwritten('left')
      }
      wasHidden = isHidden
      if (isHidden) return
      model.resize({
        width: Math.max(0, scroller.clientWidth - corner.offsetWidth),
        height: Math.max(0, scroller.clientHeight - corner.offsetHeight),
        headerHeight: corner.offsetHeight,
        pixelRatio: devicePixelRatio,
      })
    }

    measure()
    const observer = typeof ResizeObserver === 'undefined' ? undefined : new ResizeObserver(measure)
    observer?.observe(scroller)
    observer?.observe(corner)
    // Zooming changes the pixel ratio, and may leave both sizes as they were.
    window.addEventListener('resize', measure)
    return () => {
      observer?.disconnect()
      window.removeEventListener('resize', measure)
    }
  }, [model, scrollerRef, cornerRef])
}
