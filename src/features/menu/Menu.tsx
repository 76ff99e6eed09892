import { useRef, type FocusEvent, type KeyboardEvent, type ReactElement } from 'react'
import type { MenuItem } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import { activeElement } from '../../react/input/cells.js'
import { usePopup } from '../usePopup.js'

interface MenuProps {
  label: string
  /** The button that opened it. */
  anchor: HTMLElement
  groups: MenuItem[][]
  /** With `returnsFocus`, focus has not gone anywhere else. */
  onClose: (returnsFocus: boolean) => void
}

/** The item that a key leads to: by arrow, to either end, or by first letter. */
function itemByKey(items: HTMLElement[], current: number, key: string): HTMLElement | undefined {
  const index = { ArrowDown: current + 1, ArrowUp: current - 1, Home: 0, End: -1 }[key]
  if (index !== undefined) return items.at(index % items.length)
  if (!/^\S$/u.test(key)) return undefined
  return [...items.slice(current + 1), ...items].find(item => item.textContent.toLowerCase().startsWith(key.toLowerCase()))
}

/** A WAI-ARIA menu. */
export function Menu({ label, anchor, groups, onClose }: MenuProps): ReactElement {
  const menuRef = useRef<HTMLDivElement>(null)
  usePopup(menuRef, () => anchor.isConnected ? anchor : undefined, () => { onClose(true) })
  useBrowserLayoutEffect(() => { menuRef.current?.querySelector('button')?.focus({ preventScroll: true }) }, [anchor])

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
          {items.map(({ label, action, checked, takesFocus }, index) => (
            <button
              key={index}
              type="button"
              role={checked === undefined ? 'menuitem' : 'menuitemradio'}
              aria-checked={checked}
              tabIndex={-1}
              onClick={() => { action(); onClose(!takesFocus) }}
            >
              {label}
            </button>
          ))}
        </div>
      ))}
    </div>
  )
}
