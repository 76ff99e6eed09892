import type { RefObject } from 'react'
import { adoptStyleSheet } from './adoptStyleSheet.js'
import { useBrowserLayoutEffect } from './useBrowserLayoutEffect.js'

/** Adopts these rules wherever the element is mounted. */
export function useStyleSheet(css: string, elementRef: RefObject<HTMLElement | null>): void {
  useBrowserLayoutEffect(() => {
    const element = elementRef.current
    if (!element) return
    adoptStyleSheet(css, element)
    if (element.isConnected || typeof ResizeObserver === 'undefined') return
    // It may yet be attached inside a shadow root, and gets a size when it is.
    const observer = new ResizeObserver(() => {
      if (!element.isConnected) return
      observer.disconnect()
      requestAnimationFrame(() => { adoptStyleSheet(css, element) })
    })
    observer.observe(element)
    return () => { observer.disconnect() }
  }, [css, elementRef])
}
