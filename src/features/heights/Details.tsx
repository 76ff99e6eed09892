import { useMemo, useState } from 'react'
import type { RowView } from '../../grid/rows/rowView.js'
import type { Drawing, HeaderAddition, Host } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import type { Key } from '../../table/contract.js'
import { isRenumbered } from '../followRecords/findRecords.js'
import { useIsControlled } from '../useIsControlled.js'
import { useKept, usePlugin } from '../usePlugin.js'
import { expandedOf, Expansion } from './expansion.js'
import { DETAIL_LABELS } from './labels.js'
import { Panel, PanelSettings, type PanelSetting } from './Panel.js'

export interface DetailState { expansion: Expansion, drawing: Drawing }

const NONE: Key[] = []

/** Keeps the expanded keys, and has each row draw its button and its panel. */
export function Details({ host, render }: { host: Host<DetailState>, render: PanelSetting['render'] }): null {
  const { model, props, view: { frame, orderBy, size }, labels, scrollerRef, latest } = host
  // The reader's keys are of a key column, or else the row numbers of one model.
  const of = model.given.frame.keyColumn ?? model.generation
  const [own, setOwn] = useState({ keys: NONE, of })
  const isControlled = useIsControlled(props.expandedKeys)
  const keys = isControlled ? props.expandedKeys ?? NONE : own.of === of ? own.keys : NONE
  const expanded = useMemo(() => expandedOf(keys), [keys])
  const expansion = useKept(model, () => new Expansion(model))
  usePlugin(model, 'details', expansion)

  const setting: PanelSetting = { model, frame, orderBy, render, labels, width: size.width, headerHeight: size.headerHeight }
  const [settings] = useState(() => new PanelSettings(setting))
  useBrowserLayoutEffect(() => {
    settings.set(setting)
    expansion.configure(expanded, next => {
      if (!isControlled) setOwn({ keys: next, of })
      latest().props.onExpandedKeysChange?.(next)
    })
  })

  const { showDetail, hideDetail } = { ...DETAIL_LABELS, ...labels }
  const hasIds = !isRenumbered(frame, model.given.frame, orderBy)
  const state = useMemo((): DetailState => {
    function rowHeader(view: RowView): HeaderAddition | undefined {
      const { id, rowNumber } = view
      if (id === undefined || rowNumber === undefined || !hasIds) return undefined
      const isOpen = expanded.has(id)
      const label = isOpen ? hideDetail : showDetail
      return {
        // Without a name of its own, the cell would have the text of the whole panel.
        attributes: { 'aria-expanded': isOpen, 'aria-label': String(rowNumber + 1) },
        part: (
          <>
            <span role="button" className="hightable-expander" aria-label={label} title={label} onClick={() => { expansion.setOpen(view, !isOpen) }} />
            {isOpen && <Panel key={`${of}:${typeof id}${id}`} view={view} rowNumber={rowNumber} settings={settings} />}
          </>
        ),
      }
    }
    return { expansion, drawing: { rowHeader } }
  }, [expansion, expanded, hasIds, of, settings, showDetail, hideDetail])
  useBrowserLayoutEffect(() => { if (host.state !== state) host.setState(state) })

  useBrowserLayoutEffect(() => {
    const scroller = scrollerRef.current
    scroller?.toggleAttribute('data-details', true)
    return () => scroller?.removeAttribute('data-details')
  }, [scrollerRef])
  return null
}
