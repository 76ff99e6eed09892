import { forwardRef, useEffect, useImperativeHandle, useReducer, useRef, useState, type ReactElement, type RefObject } from 'react'
import { useBrowserLayoutEffect, useLatest } from '../react/hooks.js'
import type { Catalog } from './editor/completion.js'
import type { Editor } from './editor/createEditor.js'
import type { WorkbenchLabels } from './labels.js'
import type { WorkbenchHandle } from './props.js'
import { isRunKey } from './runKey.js'
import type { TextRange } from './text/tokens.js'

interface QueryEditorProps {
  text: string
  readOnly: boolean
  problem: TextRange & { message: string } | undefined
  labels: WorkbenchLabels
  catalog: () => Catalog
  onChange: (text: string) => void
  onRun: (text: string) => void
}

export type EditorHandle = Pick<WorkbenchHandle, 'focus'>

/** Apart from the component, since its effect lasts from the first render on, and would keep that render's props. */
function useEditor(
  latest: { current: QueryEditorProps },
  hostRef: RefObject<HTMLDivElement | null>,
  plainRef: RefObject<HTMLTextAreaElement | null>,
): { editor: Editor | undefined, edits: number } {
  const [editor, setEditor] = useState<Editor>()
  // An edit that the parent refuses leaves `text` as it was, and has to be taken back all the same.
  const [edits, countEdit] = useReducer((count: number) => count + 1, 0)

  useEffect(() => {
    // CodeMirror has to measure text, which jsdom cannot. A user's test gets a field that it can type in.
    if (!('getClientRects' in document.createRange())) return undefined
    let made: Editor | undefined
    let isMounted = true
    import('./editor/createEditor.js').then(({ createEditor }) => {
      const [host, plain] = [hostRef.current, plainRef.current]
      if (!isMounted || !host) return
      made = createEditor(host, plain?.value ?? latest.current.text, {
        onChange(text) {
          countEdit()
          latest.current.onChange(text)
        },
        onRun: text => { latest.current.onRun(text) },
        catalog: () => latest.current.catalog(),
      })
      if (plain && (plain.getRootNode() as Document | ShadowRoot).activeElement === plain) made.focus({ start: plain.selectionStart, end: plain.selectionEnd })
      setEditor(made)
    }).catch((error: unknown) => {
      if (isMounted) console.warn('hightable: the SQL editor did not load, so the query is shown as plain text.', error)
    })
    return () => {
      isMounted = false
      made?.destroy()
    }
  }, [latest, hostRef, plainRef])

  return { editor, edits }
}

/** CodeMirror. A plain text area does its work until it has loaded, and for good if it cannot be loaded. */
export const QueryEditor = /* @__PURE__ */ forwardRef<EditorHandle, QueryEditorProps>(function QueryEditor(props, ref): ReactElement {
  const { text, readOnly, problem, labels, onChange, onRun } = props
  const latest = useLatest(props)
  const hostRef = useRef<HTMLDivElement>(null)
  const plainRef = useRef<HTMLTextAreaElement>(null)
  const { editor, edits } = useEditor(latest, hostRef, plainRef)

  useBrowserLayoutEffect(() => {
    editor?.setText(text)
  }, [editor, text, edits])

  useBrowserLayoutEffect(() => {
    editor?.configure({ label: labels.editor, placeholder: labels.placeholder, completionsLabel: labels.completions, readOnly })
  }, [editor, labels.editor, labels.placeholder, labels.completions, readOnly])

  useBrowserLayoutEffect(() => {
    editor?.mark(problem)
  }, [editor, problem])

  // Made anew in each render: an old one would keep that render's props, and so tables that have been closed since.
  useImperativeHandle(ref, () => ({
    focus(selection) {
      editor?.focus(selection)
      plainRef.current?.focus()
      if (selection) plainRef.current?.setSelectionRange(selection.start, selection.end)
    },
  }))

  return (
    <div className="hightable-query" dir="ltr">
      <div ref={hostRef} className="hightable-editor" />
      {!editor && (
        <textarea
          ref={plainRef}
          aria-label={labels.editor}
          placeholder={readOnly ? undefined : labels.placeholder}
          value={text}
          rows={text.split('\n').length}
          readOnly={readOnly}
          spellCheck={false}
          autoCapitalize="off"
          onChange={event => { onChange(event.target.value) }}
          onKeyDown={event => {
            if (!isRunKey(event)) return
            event.preventDefault()
            onRun(event.currentTarget.value)
          }}
        />
      )}
    </div>
  )
})
