import type { RefObject } from 'react'
import { clamp } from '../grid/compare.js'
import { useBrowserLayoutEffect, useLatest } from '../react/hooks.js'
import { isRtl } from '../react/input/cells.js'

/** Pixels kept free at the edges of the window. */
const EDGE_GAP = 4

function placeUnder(popup: HTMLElement, anchor: Element): void {
  const { left, right, bottom } = anchor.getBoundingClientRect()
  const { innerWidth, innerHeight } = anchor.ownerDocument.defaultView ?? window
  const { width, height } = popup.getBoundingClientRect()
  // A parent's CSS zoom scales the popup's own pixels.
  const zoom = popup.currentCSSZoom || 1
  popup.style.left = `${clamp(isRtl(anchor) ? right - width : left, EDGE_GAP, innerWidth - width - EDGE_GAP) / zoom}px`
  popup.style.top = `${clamp(bottom, EDGE_GAP, innerHeight - height - EDGE_GAP) / zoom}px`
}

/** Puts a popup in the top layer, so that no parent clips it, and keeps it under its anchor and inside the window. */
export function usePopup(popupRef: RefObject<HTMLElement | null>, findAnchor: () => Element | null | undefined, onAnchorLost?: () => void): void {
  const follow = useLatest(() => {
    const anchor = findAnchor()
    if (!anchor) onAnchorLost?.()
    else if (popupRef.current) placeUnder(popupRef.current, anchor)
  })

  useBrowserLayoutEffect(() => {
    const popup = popupRef.current
    const view = popup?.ownerDocument.defaultView
    if (!popup || !view) return
    if (popup.showPopover as unknown && !popup.popover) {
      popup.popover = 'manual'
      popup.showPopover()
    }
    const onMove = (): void => { follow.current() }
    view.addEventListener('scroll', onMove, true)
    view.addEventListener('resize', onMove)
    return () => {
      view.removeEventListener('scroll', onMove, true)
      view.removeEventListener('resize', onMove)
    }
  }, [popupRef, follow])

  // Any render may change its size.
  useBrowserLayoutEffect(() => { follow.current() })
}
