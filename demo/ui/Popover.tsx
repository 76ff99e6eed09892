import { useId, useLayoutEffect, useRef, useState, type ReactElement, type ReactNode } from 'react'

/** Pixels kept free at the edges of the window. */
const EDGE_GAP = 8

interface PopoverProps {
  label: string
  /** Draws the button that opens it, which has to take these props. */
  button: (props: { popoverTarget: string, 'aria-haspopup': 'dialog' }) => ReactNode
  /** Drawn afresh each time that it opens. */
  children: (close: () => void) => ReactNode
}

/** The browser closes it on Escape and on a click elsewhere, and gives focus back. */
export function Popover({ label, button, children }: PopoverProps): ReactElement {
  const id = useId()
  const popoverRef = useRef<HTMLDivElement>(null)
  const [isOpen, setOpen] = useState(false)

  useLayoutEffect(() => {
    const popover = popoverRef.current
    const anchor = popover?.previousElementSibling?.getBoundingClientRect()
    if (!isOpen || !popover || !anchor) return
    popover.style.top = `${anchor.bottom + 4}px`
    popover.style.maxHeight = `${innerHeight - anchor.bottom - 4 - EDGE_GAP}px`
    popover.style.left = `${Math.max(EDGE_GAP, Math.min(anchor.left, innerWidth - popover.offsetWidth - EDGE_GAP))}px`
    popover.querySelector<HTMLElement>('input:not([type=radio]), input:checked, select')?.focus()
  }, [isOpen])

  return (
    <>
      {button({ popoverTarget: id, 'aria-haspopup': 'dialog' })}
      <div ref={popoverRef} id={id} role="dialog" className="popover" popover="auto" aria-label={label} onToggle={({ newState }) => { setOpen(newState === 'open') }}>
        {isOpen && children(() => document.getElementById(id)?.hidePopover())}
      </div>
    </>
  )
}
