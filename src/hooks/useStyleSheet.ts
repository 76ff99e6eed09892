import type { RefObject } from 'react'
import { useBrowserLayoutEffect } from './useBrowserLayoutEffect.js'

/** A sheet can only be adopted in the document that made it. */
const sheets = new WeakMap<Document, CSSStyleSheet>()

function adopt(css: string, element: HTMLElement): void {
  const { ownerDocument } = element
  const root = element.isConnected ? element.getRootNode() as Document | ShadowRoot : ownerDocument
  // jsdom has no adopted sheets, and no layout that would need them.
  if (!ownerDocument.defaultView || !(root.adoptedStyleSheets as unknown)) return
  let sheet = sheets.get(ownerDocument)
  if (!sheet) {
    sheet = new ownerDocument.defaultView.CSSStyleSheet()
    sheet.replaceSync(css)
    sheets.set(ownerDocument, sheet)
  }
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [sheet, ...root.adoptedStyleSheets]
}

/** Adopts the table's rules in the element's document or shadow root. Unlike a style tag, no policy forbids that. */
export function useStyleSheet(css: string, elementRef: RefObject<HTMLElement | null>): void {
  useBrowserLayoutEffect(() => {
    const element = elementRef.current
    if (!element) return
    adopt(css, element)
    if (element.isConnected || typeof ResizeObserver === 'undefined') return
    // It may yet be attached inside a shadow root, and gets a size when it is.
    const observer = new ResizeObserver(() => {
      if (!element.isConnected) return
      observer.disconnect()
      requestAnimationFrame(() => { adopt(css, element) })
    })
    observer.observe(element)
    return () => { observer.disconnect() }
  }, [css, elementRef])
}
