// The keys of editing. They come from a cell, from the open editor, or from the queue of those that had to wait.
import type { KeyboardEvent } from 'react'
import { GRID_KEYMAP } from '../../grid/commands.js'
import { isBodyCell } from '../../grid/cursor.js'
import { drawnRow, factsAt } from '../../grid/gridView.js'
import { bindingsFor } from '../../grid/keymap.js'
import type { TableCall } from '../../react/feature.js'
import { isRtl } from '../../react/input/cells.js'
import { keyName } from '../../react/input/events.js'
import type { CopyCall } from '../copy/copyJob.js'
import { closeEditor, commit, isCheckbox, openEditor, setText, shownOptions, type, withActiveCell, type Move } from './draft.js'
import { chosenRange } from './drawing.js'
import { clear, fillDown, travel } from './rangeEdits.js'
import { ColumnRules, editableSetting } from './rules.js'
import type { Session } from './session.js'

const ARROWS: Record<string, Move | undefined> = { ArrowUp: 'moveUp', ArrowDown: 'moveDown', ArrowLeft: 'moveLeft', ArrowRight: 'moveRight' }
const MIRRORED: Record<string, string | undefined> = { ArrowLeft: 'ArrowRight', ArrowRight: 'ArrowLeft' }

type Action = (signal: AbortSignal) => Promise<void> | undefined

/** Safari ends a composition before the key that ends it, which then has only this code to tell by. */
export function isComposing({ nativeEvent }: KeyboardEvent): boolean {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- see above
  return nativeEvent.isComposing || nativeEvent.keyCode === 229
}

/** AltGr comes as Ctrl with Alt, and a Mac types with Alt alone. */
function typedText({ key, ctrlKey, altKey, metaKey }: KeyboardEvent): string | undefined {
  const isShortcut = metaKey || ctrlKey && !altKey || altKey && /^[a-z\d ]$/i.test(key)
  return !isShortcut && /^.$/u.test(key) ? key : undefined
}

function nameIn({ host }: Session, event: KeyboardEvent): string {
  const scroller = host.scrollerRef.current
  const mirrored = MIRRORED[event.key]
  return mirrored && scroller && isRtl(scroller) ? mirrored : keyName(event)
}

/** Gives whether the open editor has taken the key. Its field gets the others. */
export function pressInEditor(session: Session, event: KeyboardEvent): boolean {
  const { draft } = session
  const { key, shiftKey, altKey, ctrlKey, metaKey } = event
  if (!draft) return false
  const { options, renderEditor } = draft.rules.settings
  const arrow = shiftKey || altKey || ctrlKey || metaKey ? undefined : ARROWS[nameIn(session, event)]
  if (key === 'Escape') closeEditor(session)
  else if (renderEditor) return false
  else if (key === 'Enter') commit(session, { move: shiftKey ? 'moveUp' : 'moveDown' })
  else if (key === 'Tab') commit(session, { move: shiftKey ? 'previous' : 'next' })
  else if (key === 'F2') session.setDraft({ ...draft, isQuick: !draft.isQuick })
  else if (options && (arrow === 'moveUp' || arrow === 'moveDown')) {
    const count = shownOptions(draft).length
    const next = arrow === 'moveDown' ? draft.highlight + 1 : Math.max(draft.highlight, 0) + count - 1
    if (count > 0) session.setDraft({ ...draft, highlight: next % count })
  } else if (arrow && draft.isQuick) commit(session, { move: arrow })
  else if (isCheckbox(draft.rules) && (key === 'Delete' || key === 'Backspace')) setText(session, '')
  else if (isCheckbox(draft.rules) && typedText(event)) type(session, key)
  else return false
  return true
}

/** The cells are cleared once the clipboard has them, unless the reader has chosen others by then. */
export function cut(session: Session, event?: Event): void {
  const { model, run } = session.host
  const chosen = (): string => JSON.stringify([chosenRange(model.view), String(drawnRow(model.view.rows, model.view.cursor)?.id)])
  const before = chosen()
  const call: Partial<CopyCall> = {
    event,
    view: { ...model.view, selected: undefined },
    onCopied() { if (chosen() === before) session.enqueue(signal => clear(session, signal)) },
  }
  run('copy.copy', call)
}

function toggle(session: Session, signal: AbortSignal): Promise<void> | undefined {
  return withActiveCell(session, signal, (record, rules) => {
    const { value, message } = rules.fromValue(record.values.get(rules.column.name) !== true, record)
    if (message !== undefined) throw new Error(message)
    session.write([rules.editOf(record, value) ?? []].flat())
  })
}

/** Whether the cursor's cell is editable, as far as is known. */
export function isActiveEditable({ host }: Session): boolean {
  const { cursor, rows, strip } = host.model.view
  const column = isBodyCell(cursor) ? strip.columns.at(cursor.position) : undefined
  const setting = column && editableSetting(host, column)
  const row = drawnRow(rows, cursor)
  const isReadOnly = factsAt(rows, cursor) && row?.cells[row.columns.findIndex(({ name }) => name === column?.name)].attributes?.['aria-readonly']
  return Boolean(setting) && !isReadOnly
}

/** A paste may begin in a read-only column, and reach `beyond` the range. */
export function isRangeEditable({ host }: Session, beyond = false): boolean {
  const { view } = host.model
  const range = chosenRange(view)
  return range !== undefined && view.strip.columns.slice(range.start, beyond ? undefined : range.end).some(column => editableSetting(host, column))
}

/** What a key does on a closed cell, if editing has a use for it there. */
export function cellAction(session: Session, event: KeyboardEvent): Action | undefined {
  const { host, host: { model: { view } } } = session
  const { key, shiftKey, altKey, ctrlKey, metaKey } = event
  const name = keyName(event)
  if ((ctrlKey || metaKey) && !altKey) {
    if (name === 'z' || name === 'y' && !metaKey) return signal => travel(session, name === 'y' || shiftKey ? 'redo' : 'undo', signal)
    if (shiftKey || !isRangeEditable(session)) return undefined
    return name === 'd' ? signal => fillDown(session, signal) : name === 'x' ? () => Promise.resolve().then(() => { cut(session) }) : undefined
  }
  if ((key === 'Delete' || key === 'Backspace') && isRangeEditable(session)) return signal => clear(session, signal)
  if (!isActiveEditable(session)) return undefined
  if ((key === 'Enter' || key === 'F2') && !shiftKey && !altKey) return signal => openEditor(session, signal)
  const typed = typedText(event)
  if (typed === ' ' && !shiftKey && isCheckbox(new ColumnRules(host, view.strip.columns[view.cursor.position]))) return signal => toggle(session, signal)
  // Space ticks the row where rows can be ticked.
  return typed === undefined || typed === ' ' && view.ticks ? undefined : signal => openEditor(session, signal, typed)
}

/** Takes a key that was pressed on a cell. By its turn an editor may be open, or the key may be the grid's. */
export function press(session: Session, call: TableCall): void {
  const event = call.event as KeyboardEvent
  if (event.key === 'Escape' && session.notice?.kind === 'working') {
    session.cancel()
    return
  }
  session.enqueue(signal => {
    const { draft, host } = session
    if (draft) {
      const typed = typedText(event)
      if (pressInEditor(session, event)) return undefined
      if (typed) type(session, typed)
      else if (event.key === 'Backspace') setText(session, draft.text.replace(/.$/su, ''))
      return undefined
    }
    const action = cellAction(session, event)
    if (action) return action(signal)
    const { view } = host.model
    const now = { ...call, view, place: view.cursor }
    const { altKey, ctrlKey, metaKey, shiftKey } = event
    for (const { command } of bindingsFor(GRID_KEYMAP, { name: nameIn(session, event), altKey, ctrlKey, metaKey, shiftKey }, now, now)) host.run(command, now)
    return undefined
  })
}
