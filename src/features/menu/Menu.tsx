import { useRef, type FocusEvent, type KeyboardEvent, type ReactElement } from 'react'
import { clamp } from '../../grid/compare.js'
import { useBrowserLayoutEffect, useLatest } from '../../react/hooks.js'
import { activeElement, isRtl } from '../../react/input/cells.js'

/** Pixels kept free at the edges of the window. */
const EDGE_GAP = 4

export interface MenuItem { label: string, action: () => void }

interface MenuProps {
  label: string
  /** The button that opened it. */
  anchor: HTMLElement
  groups: MenuItem[][]
  /** With `returnsFocus`, focus has not gone anywhere else. */
  onClose: (returnsFocus: boolean) => void
}

function placeUnder(menu: HTMLElement, anchor: HTMLElement): void {
  const { left, right, bottom } = anchor.getBoundingClientRect()
  const { innerWidth, innerHeight } = anchor.ownerDocument.defaultView ?? window
  const { width, height } = menu.getBoundingClientRect()
  // A parent's CSS zoom scales the menu's own pixels.
  const zoom = menu.currentCSSZoom || 1
  menu.style.left = `${clamp(isRtl(anchor) ? right - width : left, EDGE_GAP, innerWidth - width - EDGE_GAP) / zoom}px`
  menu.style.top = `${clamp(bottom, EDGE_GAP, innerHeight - height - EDGE_GAP) / zoom}px`
}

/** The item that a key leads to: by arrow, to either end, or by first letter. */
function itemByKey(items: HTMLElement[], current: number, key: string): HTMLElement | undefined {
  const index = { ArrowDown: current + 1, ArrowUp: current - 1, Home: 0, End: -1 }[key]
  if (index !== undefined) return items.at(index % items.length)
  if (!/^\S$/u.test(key)) return undefined
  return [...items.slice(current + 1), ...items].find(item => item.textContent.toLowerCase().startsWith(key.toLowerCase()))
}

/** A WAI-ARIA menu. It lies in the top layer, so that no parent clips it. */
export function Menu({ label, anchor, groups, onClose }: MenuProps): ReactElement {
  const menuRef = useRef<HTMLDivElement>(null)
  const close = useLatest(onClose)

  useBrowserLayoutEffect(() => {
    const menu = menuRef.current
    const view = anchor.ownerDocument.defaultView
    if (!menu || !view) return
    if (menu.showPopover as unknown && !menu.popover) {
      menu.popover = 'manual'
      menu.showPopover()
    }
    const follow = (): void => {
      if (anchor.isConnected) placeUnder(menu, anchor)
      else close.current(true)
    }
    follow()
    menu.querySelector('button')?.focus({ preventScroll: true })
    view.addEventListener('scroll', follow, true)
    view.addEventListener('resize', follow)
    return () => {
      view.removeEventListener('scroll', follow, true)
      view.removeEventListener('resize', follow)
    }
  }, [anchor, close])

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const { key, currentTarget: menu } = event
    const items = [...menu.querySelectorAll('button')]
    const next = event.ctrlKey || event.metaKey || event.altKey ? undefined : itemByKey(items, items.indexOf(activeElement(menu) as HTMLButtonElement), key)
    if (next) next.focus()
    else if (key === 'Escape' || key === 'Tab') onClose(true)
    else return
    event.preventDefault()
    event.stopPropagation()
  }

  function onBlur({ currentTarget, relatedTarget }: FocusEvent): void {
    // A press on the anchor is left to its click, which would open a closed menu again.
    if (relatedTarget !== anchor && !currentTarget.contains(relatedTarget)) onClose(false)
  }

  return (
    <div ref={menuRef} role="menu" className="hightable-menu" aria-label={label} tabIndex={0} onKeyDown={onKeyDown} onBlur={onBlur}>
      {groups.filter(items => items.length > 0).map((items, group) => (
        <div key={group} role="group">
          {items.map(({ label, action }, index) => (
            <button key={index} type="button" role="menuitem" tabIndex={-1} onClick={() => { action(); onClose(true) }}>{label}</button>
          ))}
        </div>
      ))}
    </div>
  )
}
