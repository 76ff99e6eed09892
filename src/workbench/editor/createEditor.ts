import { autocompletion, closeBrackets, closeBracketsKeymap, closeCompletion, completionKeymap, completionStatus, currentCompletions, selectedCompletionIndex, setSelectedCompletion, startCompletion } from '@codemirror/autocomplete'
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands'
import { SQLDialect } from '@codemirror/lang-sql'
import { bracketMatching } from '@codemirror/language'
import { setDiagnostics } from '@codemirror/lint'
import { Annotation, Compartment, EditorState, Prec, type Extension } from '@codemirror/state'
import { EditorView, keymap, placeholder } from '@codemirror/view'
import { KEYWORDS } from '../text/names.js'
import type { TextRange } from '../text/tokens.js'
import { completeSql, type Catalog } from './completion.js'
import { theme } from './theme.js'

export interface EditorSettings {
  label: string
  placeholder: string
  completionsLabel: string
  readOnly: boolean
}

export interface EditorCallbacks {
  onChange(text: string): void
  onRun(text: string): void
  catalog(): Catalog
}

export interface Editor {
  /** Undo takes it back. `onChange` is not called. */
  setText(text: string): void
  configure(settings: EditorSettings): void
  mark(problem: TextRange & { message: string } | undefined): void
  focus(selection?: TextRange): void
  destroy(): void
}

/** The standard's own list would colour everyday column names, such as `value` and `date`. */
const dialect = SQLDialect.define({ keywords: KEYWORDS.filter(word => !['true', 'false', 'null'].includes(word)).join(' '), identifierQuotes: '"`' })
const fromProps = Annotation.define<true>()

function settingsExtension({ label, placeholder: hint, completionsLabel, readOnly }: EditorSettings): Extension {
  return [
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0', ...readOnly && { inputmode: 'none' } }),
    EditorState.readOnly.of(readOnly),
    EditorState.phrases.of({ Completions: completionsLabel }),
    readOnly ? [] : placeholder(hint),
  ]
}

/**
 * Enter takes the selected entry, and with none starts a new line. A list that came unasked has none, since what is typed may
 * be a new name. After Ctrl+Space its first entry is selected, until that word ends.
 */
function selectWhenAsked(): Extension {
  let isAsked = false
  const ask = (view: EditorView): boolean => isAsked = startCompletion(view)
  return [
    Prec.highest(keymap.of(completionKeymap.filter(({ run }) => run === startCompletion).map(binding => ({ ...binding, run: ask })))),
    EditorView.updateListener.of(({ view, state, docChanged, selectionSet }) => {
      const { head } = state.selection.main
      if (completionStatus(state) === null || (docChanged ? (state.wordAt(head)?.from ?? head) === head : selectionSet)) isAsked = false
      if (isAsked && selectedCompletionIndex(state) === null && currentCompletions(state).length > 0) view.dispatch({ effects: setSelectedCompletion(0) })
    }),
  ]
}

/** Tab is left unbound, so that it moves focus on. */
export function createEditor(host: HTMLElement, doc: string, callbacks: EditorCallbacks): Editor {
  // In a shadow root CodeMirror adopts its rules. Elsewhere it adds a style tag, which a strict policy blocks.
  const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' })
  const settings = new Compartment()

  function run(view: EditorView): boolean {
    closeCompletion(view)
    callbacks.onRun(view.state.doc.toString())
    return true
  }

  const view = new EditorView({
    doc,
    root,
    parent: root,
    extensions: [
      Prec.highest(keymap.of([{ key: 'Ctrl-Enter', run }, { key: 'Meta-Enter', run }])),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
      settings.of([]),
      dialect,
      theme,
      history(),
      bracketMatching(),
      closeBrackets(),
      selectWhenAsked(),
      autocompletion({
        icons: false,
        selectOnOpen: false,
        // The list turns pages. One that scrolled would have to be a stop for Tab.
        maxRenderedOptions: 8,
        // It is asked a moment after the last key, when focus may have moved on.
        override: [context => context.state.readOnly || !context.view?.hasFocus ? null : completeSql(context, callbacks.catalog())],
      }),
      EditorView.lineWrapping,
      EditorView.updateListener.of(({ transactions, state }) => {
        if (transactions.some(change => change.docChanged && !change.annotation(fromProps))) callbacks.onChange(state.doc.toString())
      }),
    ],
  })
  const within = (position: number): number => Math.max(0, Math.min(position, view.state.doc.length))

  return {
    setText(insert) {
      if (insert === view.state.doc.toString()) return
      const selection = { anchor: Math.min(view.state.selection.main.head, insert.length) }
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, selection, annotations: [fromProps.of(true), isolateHistory.of('full')] })
    },
    configure(next) {
      view.dispatch({ effects: settings.reconfigure(settingsExtension(next)) })
    },
    mark(problem) {
      const marks = problem ? [{ from: within(problem.start), to: within(problem.end), severity: 'error' as const, message: problem.message }] : []
      view.dispatch(setDiagnostics(view.state, marks))
    },
    focus(selection) {
      if (selection) view.dispatch({ selection: { anchor: within(selection.start), head: within(selection.end) }, scrollIntoView: true })
      view.focus()
    },
    destroy() {
      view.destroy()
    },
  }
}
