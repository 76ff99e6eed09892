import type { RefObject } from 'react'
import type { GridModel } from '../grid/gridModel.js'
import { useBrowserLayoutEffect } from './useBrowserLayoutEffect.js'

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
      // In pixels, since a length in ch would differ between the header's font and the cells'.
      scroller.style.setProperty('--_gutter', `${ruler.offsetWidth}px`)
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
