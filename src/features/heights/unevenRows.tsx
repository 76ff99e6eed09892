import { useMemo, type ReactNode } from 'react'
import { drawnRow } from '../../grid/gridView.js'
import type { FeatureCode, Host, TableCall } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import { useKept, usePlugin } from '../usePlugin.js'
import { Details, type DetailState } from './Details.js'
import css from './heights.css?text'
import { Measurer } from './measurer.js'
import { page, step } from './paging.js'

function UnevenRows(host: Host<DetailState>): ReactNode {
  const { model, view, scrollerRef, props: { columns, rowHeight, renderDetail } } = host
  const measurer = useKept(model, () => new Measurer(model))
  usePlugin(model, 'heights', measurer.heights)
  // By their text, since `columns` may be written inline.
  const names = useMemo(() => {
    const fitting = rowHeight === 'auto' ? columns?.filter(({ wrap, display }) => Boolean(wrap) || display === 'image') : undefined
    return JSON.stringify(fitting?.flatMap(({ name }) => view.strip.named(name) ? name : []) ?? [])
  }, [columns, rowHeight, view.strip])
  const fitted = useMemo(() => new Set(JSON.parse(names) as string[]), [names])

  useBrowserLayoutEffect(() => scrollerRef.current ? measurer.attach(scrollerRef.current) : undefined, [measurer, scrollerRef])
  useBrowserLayoutEffect(() => { measurer.drew(view, fitted) })

  useBrowserLayoutEffect(() => { if (!renderDetail && host.state) host.setState(undefined) })
  return renderDetail && <Details host={host} render={renderDetail} />
}

const isInBody = ({ place }: TableCall): boolean => place.section === 'body'
const hasDetails = ({ props }: TableCall): boolean => props.renderDetail !== undefined
/** The state of the row's button, where it has one. */
const expanderOf = ({ element }: TableCall): string | null | undefined => element?.parentElement?.firstElementChild?.getAttribute('aria-expanded')

export const heights: FeatureCode<DetailState> = {
  css,
  Overlay: UnevenRows,
  draws: state => state?.drawing,
  keymap: [
    { input: 'ArrowUp', command: 'heights.up', when: isInBody },
    { input: 'ArrowDown', command: 'heights.down', when: isInBody },
    { input: 'Shift?+PageUp', command: 'heights.pageUp', when: isInBody },
    { input: 'Shift?+PageDown', command: 'heights.pageDown', when: isInBody },
    { input: 'Enter', on: ['rowNumber'], command: 'heights.open', when: call => expanderOf(call) === 'false', showsCursor: true },
    { input: 'Escape', on: ['rowNumber'], command: 'heights.close', when: call => expanderOf(call) === 'true' },
    { input: 'Alt+ArrowDown', on: ['rowNumber', 'cell'], command: 'heights.open', when: hasDetails, showsCursor: true },
    { input: 'Alt+ArrowUp', on: ['rowNumber', 'cell'], command: 'heights.close', when: hasDetails, showsCursor: true },
  ],
  commands: {
    up({ model, run }, call) { if (!step(model, call, -1)) run('moveUp', call) },
    down({ model, run }, call) { if (!step(model, call, 1)) run('moveDown', call) },
    pageUp({ model }, call) { page(model, call, -1) },
    pageDown({ model }, call) { page(model, call, 1) },
    /** Opens the panel, or goes into one that is open. */
    open({ state }, { view, place, element }) {
      const panel = element?.parentElement?.querySelector<HTMLElement>(':scope > * > .hightable-detail')
      if (panel) panel.focus({ preventScroll: true })
      else state?.expansion.setOpen(drawnRow(view.rows, place), true)
    },
    close({ state }, { view, place }) { state?.expansion.setOpen(drawnRow(view.rows, place), false) },
  },
}
