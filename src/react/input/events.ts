// Turns the DOM's events into inputs, and runs the commands that the keymap has for them.
import { useEffect, type DOMAttributes, type KeyboardEvent, type MouseEvent } from 'react'
import { isChosenAt, samePlace, type Place } from '../../grid/cursor.js'
import { factsAt, isCursorDrawn } from '../../grid/gridView.js'
import { bindingsFor, type Binding, type Input } from '../../grid/keymap.js'
import type { ShownTable, TableCall } from '../feature.js'
import { useLatest } from '../hooks.js'
import { callAtCursor } from '../useFeatures.js'
import { activeElement, cellAround, controlsOf, isRtl, partAround } from './cells.js'
import { isOwnFocus, showFocusInPage } from './focus.js'

const MIRRORED: Record<string, string | undefined> = { ArrowLeft: 'ArrowRight', ArrowRight: 'ArrowLeft' }

type Keymap = Binding<TableCall>[]
type KeyPress = KeyboardEvent<HTMLElement>

function placeOf({ model }: ShownTable, cell: HTMLElement): Place {
  const line = Number(cell.parentElement?.getAttribute('aria-rowindex')) - 1
  return { ...model.view.rowModel.rowAt(line), position: Number(cell.getAttribute('aria-colindex')) - 2 }
}

/** Gives whether a binding took the input. */
function dispatch(table: ShownTable, keymap: Keymap, input: Input, aim: Partial<TableCall>): boolean {
  table.model.catchUp()
  const call = callAtCursor(table, aim)
  const bindings = bindingsFor(keymap, input, call, call)
  for (const { command, showsCursor } of bindings) {
    if (showsCursor) table.model.goTo(call.place)
    table.run(command, call)
  }
  return bindings.some(({ passes }) => !passes)
}

/** A letter is in lower case, whatever Caps Lock does. In a shortcut on a keyboard with no Latin letters, the key's place decides. */
export function keyName({ key, code, ctrlKey, metaKey }: KeyboardEvent): string {
  if (key === ' ') return 'Space'
  if (/^[!-~]$/.test(key)) return key.toLowerCase()
  return (ctrlKey || metaKey) && /^Key.$/.test(code) ? code.slice(-1).toLowerCase() : key
}

/** A control inside a cell keeps every key but the ways out. */
function takesControlKey({ model }: ShownTable, { key, shiftKey, target, nativeEvent }: KeyPress, cell: HTMLElement): boolean {
  const { section, row, position } = model.view.cursor
  // The reader may have scrolled away from what is being typed. A panel, which lies in a row's header, sees to that itself.
  if (key.length === 1 && position >= 0) model.reveal({ row: section === 'body' ? row : undefined, position })
  const controls = controlsOf(cell)
  const index = controls.indexOf(target as HTMLElement) + (shiftKey ? -1 : 1)
  const next = key === 'Escape' && !nativeEvent.isComposing ? cell : key === 'Tab' && index >= 0 ? controls.at(index) : undefined
  next?.focus({ preventScroll: true })
  return next !== undefined
}

function takesKey(table: ShownTable, keymap: Keymap, event: KeyPress): boolean {
  const { target, currentTarget: scroller, altKey, ctrlKey, metaKey, shiftKey } = event
  const element = cellAround(target, scroller)
  if (element && target !== element) return takesControlKey(table, event, element)
  if (!element && target !== scroller) return false
  // A test's event need not be aimed at what has focus.
  if (element && !samePlace(placeOf(table, element), table.model.view.cursor)) table.model.moveCursor(placeOf(table, element))
  table.model.catchUp()
  const facts = factsAt(table.model.view.rows, table.model.view.cursor, true)
  if (facts) table.props.onCellKeyDown?.({ ...facts, event })
  if (event.isDefaultPrevented()) return false
  const mirrored = MIRRORED[event.key]
  // Asking for the direction can force a style update, so only the keys that it changes do.
  const name = mirrored && isRtl(scroller) ? mirrored : keyName(event)
  return dispatch(table, keymap, { name, altKey, ctrlKey, metaKey, shiftKey }, { event, element, isShifted: shiftKey })
}

/** Gives the scroller's handlers. A tap sends the same events as a mouse does, so touch needs no others. */
export function useInput(table: ShownTable, keymap: Keymap): DOMAttributes<HTMLElement> {
  const { model, scrollerRef } = table
  const latest = useLatest({ table, keymap })

  useEffect(() => {
    const scroller = scrollerRef.current
    if (!scroller) return
    // Its target is wherever the page's text selection is, which need not be in the table. One from a control is that control's own.
    const onCopy = (event: ClipboardEvent): void => {
      const active = activeElement(scroller)
      if (event.defaultPrevented || active !== scroller && cellAround(active, scroller) !== active) return
      dispatch(latest.current.table, latest.current.keymap, { name: 'Copy' }, { event })
    }
    scroller.ownerDocument.addEventListener('copy', onCopy)
    return () => { scroller.ownerDocument.removeEventListener('copy', onCopy) }
  }, [latest, scrollerRef])

  function takesGesture(name: string, event: MouseEvent<HTMLElement>): boolean {
    const element = event.defaultPrevented ? undefined : cellAround(event.target, event.currentTarget)
    if (!element) return false
    const place = placeOf(table, element)
    // The box in the corner is no control of the user's.
    const part = place.position < 0 && place.section === 'header' ? undefined : partAround(event.target, element)
    return dispatch(table, keymap, { name }, { event, element, place, part, isShifted: event.shiftKey })
  }

  return {
    onPointerDown: event => event.button === 0 && takesGesture('PointerDown', event),
    onMouseDown: event => takesGesture(event.button === 0 ? 'MouseDown' : 'OtherMouseDown', event),
    onClick: event => takesGesture('Click', event),
    onDoubleClick: event => takesGesture('DoubleClick', event),
    onContextMenu(event) {
      if (takesGesture('ContextMenu', event)) event.preventDefault()
    },
    onKeyDown(event) {
      if (event.defaultPrevented || !takesKey(table, keymap, event)) return
      event.preventDefault()
      showFocusInPage(event.currentTarget)
      // It would also close a dialog that the table is in.
      if (event.key === 'Escape') event.stopPropagation()
    },
    // Tab goes down elsewhere, and comes up here.
    onKeyUp({ key, target, currentTarget }) {
      if (key !== 'Tab' || !currentTarget.contains(target as Node)) return
      const { view, visible } = model
      if (isCursorDrawn(view)) model.goTo(view.cursor, view.range !== undefined)
      else model.goTo({ section: 'body', row: visible.rowStart, position: visible.start })
    },
    onFocus({ target, currentTarget }) {
      const cell = isOwnFocus() ? undefined : cellAround(target, currentTarget)
      if (cell && !isChosenAt(model.view.cursor, placeOf(table, cell))) model.moveCursor(placeOf(table, cell))
    },
  }
}
