// An input method starts only in an element that takes text, and is cut short if focus moves while it composes. So the active cell
// itself is `contenteditable`. A composition runs to its end in a box inside it, and only then goes on to the editor.
import { activeElement, cellAround, controlsOf } from '../../react/input/cells.js'
import { openEditor, type } from './draft.js'
import { isActiveEditable } from './keys.js'
import type { Session } from './session.js'

export class TextEntry {
  /** On a touch screen it would bring up the keyboard at each tap. */
  isTouch = false
  #cell: HTMLElement | undefined
  #box: HTMLElement | undefined
  #handOver: ReturnType<typeof setTimeout> | undefined

  constructor(private readonly session: Session, private readonly scroller: HTMLElement) {}

  /** Makes the focused cell take text if it is editable, and no other. */
  follow(): void {
    const { scroller, session } = this
    const active = activeElement(scroller)
    const focused = cellAround(active, scroller)
    const isOnCursor = focused === active && focused.tabIndex === 0
    const cell = isOnCursor && !this.isTouch && isActiveEditable(session) && controlsOf(focused).length === 0 ? focused : undefined
    if (cell === this.#cell) return
    this.close()
    this.#cell = cell
    if (!cell) return
    cell.setAttribute('contenteditable', 'true')
    cell.spellcheck = false
    cell.ownerDocument.getSelection()?.collapse(cell, 0)
  }

  /** The cell's own nodes are React's, so nothing may change them. */
  beforeInput(event: InputEvent): void {
    if (!this.#cell || event.target !== this.#cell || this.#box) return
    event.preventDefault()
    // Dictation, or a picker of symbols.
    if (event.inputType === 'insertText' && event.data) this.#enter(event.data)
  }

  compositionStart({ target }: Event): void {
    const cell = this.#cell
    clearTimeout(this.#handOver)
    if (!cell || target !== cell || this.#box) return
    const page = cell.ownerDocument
    const box = this.#box = cell.appendChild(page.createElement('div'))
    box.className = 'hightable-composing'
    box.append(page.createElement('br'))
    page.getSelection()?.collapse(box, 0)
    this.session.host.model.goTo(this.session.host.model.view.cursor)
  }

  /** In Korean the next composition begins at once. */
  compositionEnd(): void {
    if (this.#box) this.#handOver = setTimeout(() => { this.flush() })
  }

  /** Hands what has been composed to the editor. */
  flush(): void {
    const text = this.#box?.textContent
    clearTimeout(this.#handOver)
    this.#box?.remove()
    this.#box = undefined
    if (text) this.#enter(text.replaceAll('\u00a0', ' '))
  }

  close(): void {
    this.#box?.remove()
    this.#box = undefined
    this.#cell?.removeAttribute('contenteditable')
    this.#cell = undefined
  }

  #enter(text: string): void {
    const { session } = this
    session.enqueue(signal => {
      if (!session.draft) return openEditor(session, signal, text)
      type(session, text)
      return undefined
    })
  }
}
