import { useEffect, useMemo, useRef, useSyncExternalStore, type KeyboardEvent, type ReactNode } from 'react'
import type { GridPlugin } from '../../grid/plugin.js'
import type { FeatureCode, Host, TableCall } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import { PassingButton } from '../../react/markup/Notices.js'
import delayedCss from '../delayed.css?text'
import toastCss from '../toast.css?text'
import { useKept, usePlugin } from '../usePlugin.js'
import { CellEditor } from './CellEditor.js'
import { followDraft, openEditor } from './draft.js'
import { Drawing } from './drawing.js'
import editingCss from './editing.css?text'
import { cellAction, isActiveEditable, press } from './keys.js'
import { textsOf } from './labels.js'
import { addListeners } from './listeners.js'
import { Session } from './session.js'
import { TextEntry } from './textEntry.js'

/** By model, and for the keymap, which is given only a view, by that view's signal. */
const sessions = new WeakMap<object, Session>()

function sessionOf(host: Host): Session {
  const session = sessions.get(host.model) ?? new Session(host)
  sessions.set(host.model, session)
  return session
}

function pluginsOf(session: Session): [unfiltered: GridPlugin, drawing: GridPlugin] {
  const unfiltered: GridPlugin = {
    derive(source) {
      session.records.unfiltered = source.frame
      return source
    },
  }
  return [unfiltered, new Drawing(session, view => {
    sessions.set(view.signal, session)
    followDraft(session, view)
  })]
}

function Editing(host: Host): ReactNode {
  const { model, scrollerRef } = host
  const session = useKept(model, () => sessionOf(host))
  const [unfiltered, drawing] = useMemo(() => pluginsOf(session), [session])
  const draft = useSyncExternalStore(session.subscribe, () => session.draft)
  const entry = useRef<TextEntry>(undefined)
  useBrowserLayoutEffect(() => { session.rendered(host) })
  usePlugin(model, 'unfiltered', unfiltered)
  usePlugin(model, 'editing', drawing)
  useBrowserLayoutEffect(() => {
    const scroller = scrollerRef.current
    return scroller ? addListeners(session, scroller, entry.current = new TextEntry(session, scroller)) : undefined
  }, [session, scrollerRef])
  useBrowserLayoutEffect(() => { entry.current?.follow() })
  // It keeps the cursor, and so the editor, with its record.
  useEffect(() => { session.host.run('followRecords.load') }, [session])
  const { record, rules } = draft ?? {}
  return draft && <CellEditor key={`${typeof record?.id} ${String(record?.id)} ${rules?.column.name ?? ''}`} session={session} draft={draft} />
}

function EditingToast(host: Host): ReactNode {
  const session = sessionOf(host)
  const notice = useSyncExternalStore(session.subscribe, () => session.notice)
  if (!notice) return null
  const { kind, text } = notice
  const texts = textsOf(host)

  function close(): void {
    if (kind === 'working') session.cancel()
    else session.writer.drop('failed')
    session.tell(undefined)
    host.model.refresh()
  }

  return (
    <div key={kind} role={kind === 'failed' ? 'alert' : 'status'} className={`hightable-toast${kind === 'working' ? ' hightable-delayed' : ''}`}>
      {text}
      {kind !== 'done' && <PassingButton table={host} label={kind === 'working' ? texts.cancel : texts.close} action={close} />}
    </div>
  )
}

function takesKey({ view, event }: TableCall): boolean {
  const session = sessions.get(view.signal)
  if (!session || event?.type !== 'keydown') return false
  const key = event as KeyboardEvent
  // The browser's shortcuts cannot be played back later.
  const canWait = !key.ctrlKey && !key.metaKey && !/^F\d/.test(key.key) && (key.key !== 'Tab' || session.notice?.kind !== 'working')
  return (session.isBusy || session.draft !== undefined) && canWait || cellAction(session, key) !== undefined
}

function isOnEditable({ view }: TableCall): boolean {
  const session = sessions.get(view.signal)
  return session !== undefined && isActiveEditable(session)
}

export interface EditingCode extends FeatureCode {
  /** Takes a key that was pressed before this code had come. */
  open: (host: Host, call: TableCall) => void
}

export const editing: EditingCode = {
  css: toastCss + delayedCss + editingCss,
  Overlay: Editing,
  Toast: EditingToast,
  keymap: [
    { input: 'Mod?+Alt?+Shift?+Any', command: 'editing.press', when: takesKey },
    { input: 'DoubleClick', on: ['cell'], command: 'editing.edit', when: isOnEditable },
  ],
  open(host, call) { press(sessionOf(host.latest()), call) },
  commands: {
    press(host, call) { press(sessionOf(host), call) },
    edit(host) {
      const session = sessionOf(host)
      session.enqueue(signal => session.draft ? undefined : openEditor(session, signal))
    },
  },
}
