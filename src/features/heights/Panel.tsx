import { memo, useEffect, useRef, useState, useSyncExternalStore, type CSSProperties, type KeyboardEvent, type ReactElement, type ReactNode, type RefObject } from 'react'
import { reuse } from '../../grid/compare.js'
import { isChosenAt, ROW_NUMBERS, type Place } from '../../grid/cursor.js'
import type { GridModel } from '../../grid/gridModel.js'
import type { RowView } from '../../grid/rows/rowView.js'
import { activeElement, controlsOf } from '../../react/input/cells.js'
import type { CoreLabels } from '../../react/labels.js'
import type { HighTableProps } from '../../react/props.js'
import type { Rows } from '../followRecords/findRecords.js'
import { DETAIL_LABELS } from './labels.js'
import { useRecord } from './useRecord.js'

type RenderDetail = NonNullable<HighTableProps['renderDetail']>

/** What all the panels of a table have in common. */
export interface PanelSetting extends Rows {
  model: GridModel
  render: RenderDetail
  labels: CoreLabels
  /** Of the viewport, in pixels. */
  width: number
  headerHeight: number
}

/** Brings a change to the panels alone. Through the rows, an inline `renderDetail` would draw every cell again at each render. */
export class PanelSettings {
  readonly #listeners = new Set<() => void>()

  constructor(private current: PanelSetting) {}

  readonly get = (): PanelSetting => this.current

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener)
    return () => this.#listeners.delete(listener)
  }

  set(next: PanelSetting): void {
    this.current = reuse(this.current, next)
    for (const listener of this.#listeners) listener()
  }
}

/** A component of its own, so that `renderDetail` may use hooks. */
const Content = /* @__PURE__ */ memo(function Content({ render, ...detail }: Parameters<RenderDetail>[0] & { render: RenderDetail }): ReactNode {
  return render(detail)
})

/** Tab goes through the panel's controls, of which a table is one, and then back to the row. */
function onTab(event: KeyboardEvent<HTMLElement>): void {
  const { key, shiftKey, currentTarget: panel } = event
  const active = activeElement(panel)
  if (key !== 'Tab' || event.defaultPrevented || !panel.contains(active) || active?.closest('dialog[open]')?.closest('.hightable-detail') === panel) return
  const ownGrid = panel.closest('.hightable-scroller')
  const stops = controlsOf(panel).filter(control => control.getClientRects().length > 0 && (control.tabIndex >= 0 || control.closest('.hightable-scroller') === ownGrid))
  const side = shiftKey ? Node.DOCUMENT_POSITION_PRECEDING : Node.DOCUMENT_POSITION_FOLLOWING
  const next = stops.filter(stop => (active?.compareDocumentPosition(stop) ?? 0) & side).at(shiftKey ? -1 : 0)
  event.preventDefault()
  ;(next ?? panel.parentElement)?.focus({ preventScroll: !next })
}

/** The table is one tab stop, so a Tab from outside a panel passes over it. Its controls are the user's, and keep their `tabIndex`. */
function useNoTabStop(panelRef: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    const panel = panelRef.current
    if (!panel) return
    function onKeyDown({ key }: globalThis.KeyboardEvent): void {
      if (key !== 'Tab' || !panel || panel.contains(activeElement(panel))) return
      panel.toggleAttribute('inert', true)
      setTimeout(() => { panel.removeAttribute('inert') })
    }
    panel.ownerDocument.addEventListener('keydown', onKeyDown, true)
    return () => { panel.ownerDocument.removeEventListener('keydown', onKeyDown, true) }
  }, [panelRef])
}

/** It lies in its row's header cell, which is what keeps it in view sideways, and makes its keys, clicks and copies its own. */
export function Panel({ view, rowNumber, settings }: { view: RowView, rowNumber: number, settings: PanelSettings }): ReactElement {
  const setting = useSyncExternalStore(settings.subscribe, settings.get, settings.get)
  const { model, render, width, headerHeight } = setting
  const labels = { ...DETAIL_LABELS, ...setting.labels }
  const [attempt, setAttempt] = useState(0)
  const { record, error } = useRecord(setting, view, attempt)
  const panelRef = useRef<HTMLDivElement>(null)
  useNoTabStop(panelRef)
  const { row } = view
  const place: Place = { section: 'body', row, position: ROW_NUMBERS }

  useEffect(() => { if (error) model.report(error) }, [model, error])

  return (
    <div
      ref={panelRef}
      role="group"
      className="hightable-detail"
      aria-label={labels.detailOf(rowNumber + 1)}
      aria-busy={!record && !error || undefined}
      tabIndex={-1}
      style={{ width: `calc(var(--_gutter) + ${width}px)`, '--_covered': `${headerHeight}px` } as CSSProperties}
      // The grid takes no notice of focus that a table in the panel has moved by itself.
      onFocus={() => { if (!isChosenAt(model.view.cursor, place)) model.moveCursor(place) }}
      onKeyDown={event => {
        // The reader may have scrolled away from what has focus.
        if (row < model.visible.rowStart || row >= model.visible.rowEnd) model.reveal({ row })
        onTab(event)
      }}
      // The grid would show the top of the row, which may be far from the control.
      onKeyUp={event => { if (event.key === 'Tab') event.stopPropagation() }}
    >
      {record && <Content render={render} row={view.position ?? row} rowNumber={rowNumber} record={record} />}
      {error && (
        <div role="alert" className="hightable-detail-error">
          {error.message}
          <button type="button" className="hightable-button" onClick={() => { setAttempt(attempt + 1) }}>{labels.retry}</button>
        </div>
      )}
    </div>
  )
}
