import type { MouseEvent } from 'react'
import type { Feature, Host, TableCall } from '../../react/feature.js'
import { loadOnDemand } from '../loadOnDemand.js'
import type { DragsCode, DropMarks } from './drags.js'

const DRAG_EVENTS = ['mousemove', 'mouseup', 'pointermove', 'pointerup', 'pointercancel', 'contextmenu', 'keydown']

/** A drag that is made while its code loads is played back to it. */
function begin(kind: 'edge' | 'column' | 'range', { withCode, latest }: Host<DropMarks, DragsCode>, { view, place, event }: TableCall): void {
  const { currentTarget: scroller, clientX, clientY } = event as MouseEvent<HTMLElement>
  const missed: Event[] = []
  const note = (event: Event): void => { missed.push(event) }
  for (const type of DRAG_EVENTS) scroller.ownerDocument.addEventListener(type, note, true)
  void withCode(code => { code[kind](latest(), { scroller, clientX, clientY, missed }, view.strip.columns[place.position], place) }).finally(() => {
    for (const type of DRAG_EVENTS) scroller.ownerDocument.removeEventListener(type, note, true)
  })
}

/** Drags of a column's edge, of its header, and over cells. */
export const drags: Feature<DropMarks, DragsCode> = {
  name: 'drags',
  load: loadOnDemand,
  keymap: [
    { input: 'PointerDown', part: 'edge', command: 'drags.edge' },
    { input: 'MouseDown', on: ['header'], command: 'drags.column', passes: true },
    { input: 'MouseDown', on: ['cell'], command: 'drags.range', passes: true },
  ],
  commands: {
    edge(host, call) { begin('edge', host, call) },
    column(host, call) { begin('column', host, call) },
    range(host, call) { begin('range', host, call) },
  },
}
