import { useEffect, useLayoutEffect, useRef, useSyncExternalStore, type RefObject } from 'react'
import { adoptStyleSheet } from './adoptStyleSheet.js'

/** React 18 warns about a layout effect on the server, where neither kind runs. */
export const useBrowserLayoutEffect = typeof document === 'undefined' ? useEffect : useLayoutEffect

/** The value of the latest render, for effects and late answers that must not start again when it changes. */
export function useLatest<T>(value: T): { readonly current: T } {
  const ref = useRef(value)
  useBrowserLayoutEffect(() => {
    ref.current = value
  })
  return ref
}

const neverChanges = () => (): void => undefined

/** False on the server, and while hydrating, which has to begin from what the server drew. */
export function useIsInBrowser(): boolean {
  return useSyncExternalStore(neverChanges, () => true, () => false)
}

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
