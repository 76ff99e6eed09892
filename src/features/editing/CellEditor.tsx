import { useId, useRef, type FocusEvent, type KeyboardEvent, type ReactElement, type ReactNode } from 'react'
import { clamp } from '../../grid/compare.js'
import type { CellEditorProps } from '../../react/columnProps.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import { controlsOf, isRtl } from '../../react/input/cells.js'
import { isNumeric } from '../../values/columnType.js'
import { isNested } from '../../values/formatValue.js'
import { closeEditor, commit, isCheckbox, setText, shownOptions } from './draft.js'
import { isComposing, pressInEditor } from './keys.js'
import { textsOf } from './labels.js'
import type { Draft, Session } from './session.js'

const NESTED_KINDS = new Set(['list', 'struct', 'map', 'json', 'geometry'])
/** Pixels between the editor and the window's edge. */
const MARGIN = 4

interface EditorProps { session: Session, draft: Draft }
interface FieldProps extends EditorProps { aria: { 'aria-label': string, 'aria-invalid': boolean, 'aria-describedby': string }, listId: string }

/** Lays the editor over its cell. Where that is out of view, it waits at the table's edge, under the cell's name. */
function place(editor: HTMLElement, scroller: HTMLElement): void {
  const cell = [...scroller.querySelectorAll('[role=gridcell][tabindex="0"]')].find(found => found.closest('.hightable-scroller') === scroller)
  if (!cell) return
  const { style, ownerDocument: { documentElement: { clientWidth, clientHeight } } } = editor
  const [box, frame] = [cell.getBoundingClientRect(), scroller.getBoundingClientRect()]
  const first = scroller.querySelector('.hightable-header')?.getBoundingClientRect().bottom ?? frame.top
  const top = clamp(box.top, first, Math.max(first, frame.bottom - box.height))
  const left = clamp(box.left, frame.left, Math.max(frame.left, frame.right - box.width))
  style.minWidth = `${Math.min(box.width, clientWidth)}px`
  style.setProperty('--_cell-height', `${box.height}px`)
  editor.toggleAttribute('data-away', Math.abs(top - box.top) + Math.abs(left - box.left) > box.height / 2)
  const { offsetWidth, offsetHeight } = editor
  const opensUp = top + offsetHeight > clientHeight - MARGIN && top + box.height > offsetHeight
  editor.toggleAttribute('data-upward', opensUp)
  style.top = `${opensUp ? top + box.height - offsetHeight : top}px`
  style.left = `${clamp(isRtl(scroller) ? left + box.width - offsetWidth : left, 0, Math.max(0, clientWidth - offsetWidth))}px`
}

/** The browser's own picker sets the date or the time in the text, and leaves the rest of it, which may be finer than the picker. */
function Picker({ session, draft: { text }, kind }: EditorProps & { kind: 'date' | 'time' }): ReactElement {
  const part = kind === 'date' ? /^\d{4}-\d\d-\d\d/ : /^\d\d:\d\d/
  return (
    <input
      type={kind}
      className="hightable-picker"
      tabIndex={-1}
      aria-label={textsOf(session.host)[kind === 'date' ? 'pickDate' : 'pickTime']}
      value={part.exec(text)?.[0] ?? ''}
      onChange={({ target }) => {
        setText(session, target.value && part.test(text) ? text.replace(part, target.value) : target.value)
        target.parentElement?.querySelector('textarea')?.focus()
      }}
    />
  )
}

function TextField({ session, draft, aria, listId }: FieldProps): ReactElement {
  const { text, highlight, rules: { column: { type }, settings: { options }, like } } = draft
  const kind = type?.kind ?? (like instanceof Date ? 'timestamp' : isNested(like) ? 'json' : undefined)
  const look = NESTED_KINDS.has(kind ?? '') ? 'json' : isNumeric(like, type) ? 'number' : 'text'
  const Field = options ? 'input' : 'textarea'
  const list = options && { role: 'combobox', 'aria-expanded': true, 'aria-controls': listId, 'aria-activedescendant': highlight >= 0 ? `${listId}-${highlight}` : undefined }
  return (
    <>
      {/* A copy of the text gives the field its size. */}
      <div className="hightable-field" data-look={look} data-text={text.slice(0, 2000)}>
        <Field
          {...aria}
          {...list}
          {...options ? { size: 1, 'aria-autocomplete': 'list' } : { rows: 1, cols: 1 }}
          dir="auto"
          autoComplete="off"
          autoCapitalize="off"
          spellCheck={false}
          enterKeyHint="done"
          value={text}
          onChange={({ target }) => { setText(session, target.value) }}
        />
      </div>
      {(kind === 'date' || kind === 'timestamp' || kind === 'time') && !options && <Picker session={session} draft={draft} kind={kind === 'time' ? kind : 'date'} />}
    </>
  )
}

function Checkbox({ session, draft: { text }, aria }: FieldProps): ReactElement {
  return (
    <label className="hightable-check">
      <input
        {...aria}
        type="checkbox"
        ref={input => { if (input) input.indeterminate = text === '' }}
        checked={text === 'true'}
        onChange={({ target }) => { setText(session, String(target.checked)) }}
      />
      {text || 'null'}
    </label>
  )
}

function Options({ session, draft, aria, listId }: FieldProps): ReactElement {
  const listRef = useRef<HTMLDivElement>(null)
  useBrowserLayoutEffect(() => {
    const list = listRef.current
    const item = list?.children[draft.highlight] as HTMLElement | undefined
    if (list && item) list.scrollTop = clamp(list.scrollTop, item.offsetTop + item.offsetHeight - list.clientHeight, item.offsetTop)
  }, [draft.highlight])
  return (
    <div ref={listRef} id={listId} role="listbox" className="hightable-options" aria-label={aria['aria-label']} onMouseDown={event => { event.preventDefault() }}>
      {shownOptions(draft).map((value, at) => (
        <div key={at} id={`${listId}-${at}`} role="option" aria-selected={at === draft.highlight} onClick={() => commit(session, { given: { value } })}>
          {draft.rules.optionText(value)}
        </div>
      ))}
    </div>
  )
}

/** A component of its own, so that `renderEditor` may use hooks. */
function OwnEditor({ session, draft, render }: EditorProps & { render: (props: CellEditorProps) => ReactNode }): ReactNode {
  const isOpen = (): boolean => session.draft?.record === draft.record
  return render({
    value: draft.record.values.get(draft.rules.column.name),
    typed: draft.isTouched ? draft.text : undefined,
    commit(value) { if (isOpen()) commit(session, { given: { value } }) },
    cancel() { if (isOpen()) closeEditor(session) },
  })
}

/** It lies outside the rows, in the top layer, so no scroll unmounts it and no edge of the table cuts it. */
export function CellEditor({ session, draft }: EditorProps): ReactElement {
  const { host, host: { scrollerRef } } = session
  const { record, rules, message } = draft
  const { options, renderEditor } = rules.settings
  const editorRef = useRef<HTMLDivElement>(null)
  const id = useId()
  const name = textsOf(host).cellName(record.rowNumber + 1, rules.column.label)
  const field = { session, draft, listId: `${id}list`, aria: { 'aria-label': name, 'aria-invalid': message !== undefined, 'aria-describedby': id } }
  const Field = isCheckbox(rules) ? Checkbox : TextField
  const isText = !renderEditor && !options && !isCheckbox(rules)

  useBrowserLayoutEffect(() => {
    const [editor, scroller] = [editorRef.current, scrollerRef.current]
    if (!editor || !scroller) return
    const follow = (): void => { place(editor, scroller) }
    if ('showPopover' in editor as unknown) {
      editor.popover = 'manual'
      editor.showPopover()
    }
    follow()
    const control = controlsOf(editor).at(0) ?? editor
    if (!editor.matches(':focus-within')) control.focus({ preventScroll: true })
    if (control.parentElement?.matches('.hightable-field')) {
      const input = control as HTMLInputElement
      input.setSelectionRange(input.role === 'combobox' && !session.draft?.isTouched ? 0 : input.value.length, input.value.length)
    }
    const controller = new AbortController()
    const listening = { capture: true, signal: controller.signal }
    for (const target of [scroller, editor.ownerDocument]) target.addEventListener('scroll', follow, listening)
    editor.ownerDocument.defaultView?.addEventListener('resize', follow, listening)
    // The pointer is still over it after a double-click.
    editor.addEventListener('wheel', event => {
      const { scrollHeight, clientHeight } = (event.target as Element).closest('textarea, [role=listbox]') ?? editor
      if (event.ctrlKey || session.draft?.rules.settings.renderEditor || scrollHeight > clientHeight + 1) return
      event.preventDefault()
      session.host.model.scrollBy(isRtl(scroller) ? -event.deltaX : event.deltaX, event.deltaY)
    }, { passive: false, signal: controller.signal })
    return () => { controller.abort() }
  }, [scrollerRef, session])

  useBrowserLayoutEffect(() => {
    if (editorRef.current && scrollerRef.current) place(editorRef.current, scrollerRef.current)
  })

  function onKeyDown(event: KeyboardEvent): void {
    const { key, altKey, ctrlKey, metaKey, target } = event
    if (event.defaultPrevented) return
    // Escape would also close a dialog that the table is in.
    if (key === 'Escape') event.stopPropagation()
    if (isComposing(event)) return
    if (isText && key === 'Enter' && (altKey || ctrlKey || metaKey) && target instanceof HTMLTextAreaElement) {
      target.setRangeText('\n', target.selectionStart, target.selectionEnd, 'end')
      setText(session, target.value)
    } else if (!pressInEditor(session, event)) {
      return
    }
    event.preventDefault()
  }

  /** Going to another window is not leaving the editor. One of the user's may have parts anywhere in the page. */
  function onBlur({ currentTarget, relatedTarget }: FocusEvent): void {
    const hasLeft = !currentTarget.contains(relatedTarget) && currentTarget.ownerDocument.hasFocus()
    if (hasLeft && !renderEditor && session.draft?.record === record) commit(session, { takesFocus: false })
  }

  return (
    <div
      ref={editorRef}
      className="hightable-editor"
      role={renderEditor ? 'dialog' : undefined}
      aria-label={renderEditor ? name : undefined}
      tabIndex={-1}
      onKeyDown={onKeyDown}
      onBlur={onBlur}
    >
      <div className="hightable-editor-name" aria-hidden>{name}</div>
      <div className="hightable-editor-row">
        {renderEditor ? <OwnEditor session={session} draft={draft} render={renderEditor} /> : <Field {...field} />}
      </div>
      <div id={id} role="alert" className="hightable-editor-message">{message}</div>
      {options && !renderEditor && <Options {...field} />}
    </div>
  )
}
