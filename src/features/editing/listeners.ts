// The events of editing that the keymap does not have, or that have to come before it.
import { listen } from '../../async/listen.js'
import { activeElement, cellAround, partAround } from '../../react/input/cells.js'
import { focusCursor } from '../../react/input/focus.js'
import { readClipboard } from './clipboardGrid.js'
import { closeEditor, commit, openEditor } from './draft.js'
import { dragHandle, isOnHandle } from './fillHandle.js'
import { cut, isRangeEditable } from './keys.js'
import { paste } from './rangeEdits.js'
import type { Session } from './session.js'
import type { TextEntry } from './textEntry.js'

/** Gives the function that removes them. */
export function addListeners(session: Session, scroller: HTMLElement, entry: TextEntry): () => void {
  const controller = new AbortController()
  const { signal } = controller
  /** What the latest press was on. A `refused` one met an editor with a bad value. */
  let pressed: 'handle' | 'active' | 'refused' | undefined

  function on<Type extends keyof HTMLElementEventMap>(type: Type, listener: (event: HTMLElementEventMap[Type]) => void): void {
    scroller.addEventListener(type, listener, { capture: true, passive: false, signal })
  }

  /** Its target is wherever the page's text selection is. One from a control is that control's own. */
  function onClipboard(type: 'paste' | 'cut', listener: (event: ClipboardEvent) => void): void {
    scroller.ownerDocument.addEventListener(type, event => {
      const active = activeElement(scroller)
      if (event.defaultPrevented || active !== scroller && cellAround(active, scroller) !== active || !isRangeEditable(session, type === 'paste')) return
      event.preventDefault()
      listener(event)
    }, { capture: true, signal })
  }

  onClipboard('paste', ({ clipboardData }) => {
    const pasted = clipboardData && readClipboard(clipboardData)
    if (pasted) session.enqueue(signal => paste(session, pasted, signal))
  })
  onClipboard('cut', event => { cut(session, event) })

  on('pointerdown', event => {
    const cell = cellAround(event.target, scroller)
    entry.isTouch = event.pointerType === 'touch'
    entry.follow()
    pressed = cell?.tabIndex === 0 && session.host.model.view.cursor.isChosen && event.target && !partAround(event.target, cell) ? 'active' : undefined
    if (event.button !== 0 || !isOnHandle(event, scroller)) return
    pressed = 'handle'
    focusCursor(scroller)
    dragHandle(session, scroller, event)
    // Only here, since a listener on the scroller would make every fling wait for this thread.
    if (entry.isTouch) cell?.addEventListener('touchstart', touch => { touch.preventDefault() }, { once: true, passive: false, signal })
  })
  on('mousedown', event => {
    entry.flush()
    const { draft } = session
    // A scroll bar leaves the editor open.
    const isOnCell = cellAround(event.target, scroller) !== undefined
    if (draft && isOnCell && draft.rules.settings.renderEditor) closeEditor(session)
    else if (draft && (!isOnCell || !commit(session))) pressed = 'refused'
    if (pressed === 'handle' || pressed === 'refused') event.preventDefault()
  })
  on('click', event => {
    if (pressed === 'handle' || pressed === 'refused' && session.draft) event.preventDefault()
    else if (pressed === 'active' && entry.isTouch) session.enqueue(signal => openEditor(session, signal))
    pressed = undefined
  })
  on('keydown', event => {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- the key that begins a composition has only this code to tell by
    const isComposing = event.isComposing || event.keyCode === 229
    if (isComposing && (event.target as Element).hasAttribute('aria-colindex')) event.stopPropagation()
    if (isComposing) return
    entry.isTouch = false
    entry.flush()
  })
  on('focusin', () => { entry.follow() })
  on('beforeinput', event => { entry.beforeInput(event) })
  on('compositionstart', event => { entry.compositionStart(event) })
  on('compositionend', () => { entry.compositionEnd() })
  const unlisten = listen(session.host.model.given.frame.eventTarget, 'update', () => { session.updates++ })

  return () => {
    controller.abort()
    unlisten()
    entry.close()
  }
}
