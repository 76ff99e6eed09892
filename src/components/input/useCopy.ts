import { useEffect, useRef, useState, type RefObject } from 'react'
import type { GridModel } from '../../grid/gridModel.js'
import { useLatest } from '../../hooks/useLatest.js'
import type { OrderBy } from '../../table/contract.js'
import type { CopyJob, CopyStatus } from '../extras/copy.js'
import type { TableProps } from '../props.js'
import type { ExtrasControl } from '../useExtras.js'
import { activeElement, cellAround } from './cells.js'

export interface CopyControl {
  status: CopyStatus | undefined
  /** The shortcut was pressed. Some browsers send no `copy` event where no text is selected. */
  expectEvent(): void
  /** Ends whatever copy is under way, and gives what another needs. */
  restart: () => CopyJob
}

/** Whether a copy is the table's: one from a control inside a cell is that control's own. */
function hasFocus(scroller: HTMLElement): boolean {
  const active = activeElement(scroller)
  return active === scroller || active !== null && cellAround(active, scroller)?.element === active
}

/** Notes what a copy is about, and leaves it to the extras. Any key or pointer has begun to load them. */
export function useCopy(
  { escapeFormulas: escapes = true, onEscape }: TableProps,
  model: GridModel,
  orderBy: OrderBy | undefined,
  scrollerRef: RefObject<HTMLElement | null>,
  withExtras: ExtrasControl['request'],
): CopyControl {
  const [status, show] = useState<CopyStatus>()
  const pending = useRef<AbortController>(undefined)

  function restart(): CopyJob {
    pending.current?.abort()
    show(undefined)
    return { signal: (pending.current = new AbortController()).signal, page: scrollerRef.current?.ownerDocument ?? document, escapes, onEscape, show }
  }

  function copy(event?: ClipboardEvent): void {
    const job = restart()
    const { view } = model
    void withExtras(extras => { extras.copy(job, model, view, event) })
  }

  const latest = useLatest({ copy, restart })
  // Rows that are still to be read belong to this frame and this order.
  useEffect(() => {
    const scroller = scrollerRef.current
    if (!scroller) return
    const { restart } = latest.current
    // Its target is wherever the page's text selection is, which need not be in the table.
    const onCopy = (event: ClipboardEvent): void => { if (!event.defaultPrevented && hasFocus(scroller)) latest.current.copy(event) }
    scroller.ownerDocument.addEventListener('copy', onCopy)
    return () => {
      scroller.ownerDocument.removeEventListener('copy', onCopy)
      restart()
    }
  }, [model, orderBy, latest, scrollerRef])

  return {
    status,
    restart,
    expectEvent() {
      const { signal } = restart()
      setTimeout(() => { if (!signal.aborted) copy() })
    },
  }
}
