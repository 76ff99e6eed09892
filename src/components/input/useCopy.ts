import { useEffect, useRef, useState, type RefObject } from 'react'
import type { OrderBy, Selection } from '../../dataframe/contract.js'
import { toError } from '../../dataframe/errors.js'
import { CopyLimitError, copyTarget, fetchedText, isTooLarge, loadedText, type CopyBlock } from '../../grid/copyText.js'
import type { GridModel } from '../../grid/gridModel.js'
import { useLatest } from '../../hooks/useLatest.js'
import { activeElement, cellAround } from './cells.js'
import { writeLater, writeText } from './clipboard.js'

/** Milliseconds for which a copy that had to wait is confirmed. */
const CONFIRM_DELAY = 2000

/** An object with `text` is fetched, and waits for a click, since the browser would not take it late. */
export type CopyStatus = 'copying' | 'copied' | 'tooLarge' | { text: string } | Error

export interface CopyControl {
  status: CopyStatus | undefined
  /** The shortcut was pressed. Some browsers send no `copy` event where no text is selected. */
  expectEvent(): void
  write(text: string): void
  /** Also cancels a copy that is under way. */
  dismiss: () => void
}

/** Whether a copy is the table's: one from a control inside a cell is that control's own. */
function hasFocus(scroller: HTMLElement): boolean {
  const active = activeElement(scroller)
  return active === scroller || active !== null && cellAround(active, scroller)?.element === active
}

export function useCopy(model: GridModel, orderBy: OrderBy | undefined, selection: Selection, scrollerRef: RefObject<HTMLElement | null>): CopyControl {
  const [status, setStatus] = useState<CopyStatus>()
  const pending = useRef<{ controller?: AbortController, timer?: ReturnType<typeof setTimeout> }>({})

  function dismiss(): void {
    pending.current.controller?.abort()
    clearTimeout(pending.current.timer)
    setStatus(undefined)
  }

  function confirm(): void {
    setStatus('copied')
    pending.current.timer = setTimeout(dismiss, CONFIRM_DELAY)
  }

  function fail(thrown: unknown): void {
    setStatus(thrown instanceof CopyLimitError ? 'tooLarge' : toError(thrown))
  }

  function write(text: string, onRefusal = fail): void {
    if (scrollerRef.current) writeText(text, scrollerRef.current.ownerDocument).then(confirm, onRefusal)
  }

  async function copyLater(block: CopyBlock): Promise<void> {
    const { signal } = pending.current.controller = new AbortController()
    setStatus('copying')
    const promised = fetchedText(model.frame, block, signal)
    try {
      const [text, isWritten] = await Promise.all([promised, writeLater(promised)])
      if (signal.aborted) return
      if (isWritten) confirm()
      else setStatus({ text })
    } catch (thrown) {
      if (!signal.aborted) fail(thrown)
    }
  }

  function copy(event?: ClipboardEvent): void {
    dismiss()
    const target = copyTarget(model.view, selection)
    if (target === undefined) return
    event?.preventDefault()
    try {
      if (typeof target === 'object' && isTooLarge(target)) throw new CopyLimitError()
      const text = typeof target === 'string' ? target : loadedText(model.frame, target)
      if (text === undefined) void copyLater(target as CopyBlock)
      else if (event?.clipboardData) event.clipboardData.setData('text/plain', text)
      else write(text, () => { setStatus({ text }) })
    } catch (thrown) {
      fail(thrown)
    }
  }

  const latest = useLatest({ copy, dismiss })
  useEffect(() => {
    const scroller = scrollerRef.current
    if (!scroller) return
    const work = pending.current
    // Its target is wherever the page's text selection is, which need not be in the table.
    const onCopy = (event: ClipboardEvent): void => { if (!event.defaultPrevented && hasFocus(scroller)) latest.current.copy(event) }
    scroller.ownerDocument.addEventListener('copy', onCopy)
    return () => {
      scroller.ownerDocument.removeEventListener('copy', onCopy)
      clearTimeout(work.timer)
    }
  }, [latest, scrollerRef])

  // Rows that are still to be read belong to this frame and this order.
  useEffect(() => latest.current.dismiss, [model, orderBy, latest])

  return {
    status,
    dismiss,
    write,
    expectEvent() {
      dismiss()
      pending.current.timer = setTimeout(copy)
    },
  }
}
