// Ties the model to the props, to the frame's events and to storage.
import { useEffect, useMemo, useRef, useState, useSyncExternalStore } from 'react'
import { EMPTY_LAYOUT, readLayout, type LayoutStore } from '../grid/columns/columnLayout.js'
import type { Column } from '../grid/columns/columnStrip.js'
import { reuse } from '../grid/compare.js'
import type { CellRange } from '../grid/cursor.js'
import { GridModel, type GridOptions } from '../grid/gridModel.js'
import type { CellFacts, GridView } from '../grid/gridView.js'
import { continues } from '../grid/tableSource.js'
import type { ReadableFrame } from '../table/contract.js'
import { useBrowserLayoutEffect, useIsInBrowser } from './hooks.js'
import type { AnyProps, ShownRange } from './props.js'
import type { FeatureCodes, Plugged } from './useFeatureCode.js'

const DEFAULT_ROW_HEIGHT = 33

export function logError(error: Error): void {
  console.error(error)
}

function localStore(cacheKey: string): LayoutStore {
  const key = `hightable:${cacheKey}`
  return {
    load() {
      try {
        return readLayout(JSON.parse(localStorage.getItem(key) ?? ''))
      } catch {
        return EMPTY_LAYOUT
      }
    },
    save(layout) {
      try {
        localStorage.setItem(key, JSON.stringify(layout))
      } catch {
        // Storage is blocked or full. The layout then lasts as long as the table does.
      }
    },
  }
}

/** One model for each set of records, so that a late answer for an earlier one has nowhere to show. */
export function useGridModel({ props, names, eager, codes }: FeatureCodes): [model: GridModel, view: GridView, hasMounted: boolean, options: GridOptions] {
  const { data, cacheKey, columnConfiguration: settings, rowHeight: asked = 'auto', renderDetail, onError = logError } = props
  // Rows that fit their cells begin as one line.
  const rowHeight = asked === 'auto' ? DEFAULT_ROW_HEIGHT : asked
  if (!Number.isFinite(rowHeight) || rowHeight < 1) throw new RangeError(`rowHeight has to be a number of pixels, at least 1, not ${rowHeight}.`)
  const isInBrowser = useIsInBrowser()
  // The server has no storage.
  const layoutStore = useMemo(() => isInBrowser && cacheKey !== undefined ? localStore(cacheKey) : undefined, [isInBrowser, cacheKey])
  const recyclesRows = useMemo(() => !Object.values(settings ?? {}).some(config => config?.renderCell), [settings]) && !renderDetail
  const awaiting = (features: Plugged[]): GridOptions => ({
    ...props,
    rowHeight,
    settings,
    names,
    recyclesRows,
    layoutStore,
    onError,
    awaitsPlugin: features.length > 0,
    hidesRows: features.some(({ hidesRows }) => hidesRows?.(props)),
  })

  // A new model has no plugins yet. In a browser it waits for its size: rows that were there while the table measures itself would be
  // styled and laid out twice.
  const [current, setCurrent] = useState(() => new GridModel(data, awaiting(eager), undefined, isInBrowser))
  const model = Object.is(current.given.data, data) || continues(current.given.frame, data) ? current : new GridModel(data, awaiting(eager), current)
  if (model !== current) setCurrent(model)

  // React subscribes only after the first paint, which has to show the measured table.
  const [hasMounted, setMounted] = useState(false)
  useBrowserLayoutEffect(() => { setMounted(true) }, [])

  return [model, useSyncExternalStore(model.subscribe, model.getView, model.getView), hasMounted, awaiting(eager.filter(({ name }) => !codes[name]))]
}

/** Gives a function that cancels the call. jsdom has no animation frames unless it is asked to. */
function beforePaint(callback: () => void): () => void {
  if (typeof requestAnimationFrame === 'undefined') {
    const timer = setTimeout(callback)
    return () => { clearTimeout(timer) }
  }
  const frame = requestAnimationFrame(callback)
  return () => { cancelAnimationFrame(frame) }
}

/** Lets the model fetch, and has it follow its frame's events. Comes after the first measurement. */
export function useFrameEvents(model: GridModel, { eventTarget: target }: ReadableFrame): void {
  useBrowserLayoutEffect(() => {
    let cancel: (() => void) | undefined

    // A frame may send an event for each cell. One read for each painted frame is enough.
    function onEvent(event: Event): void {
      model.hear(event.type, (event as CustomEvent).detail)
      cancel ??= beforePaint(() => {
        cancel = undefined
        model.refresh()
      })
    }

    const types = ['resolve', 'numrowschange', 'update', 'progress']
    for (const type of types) target?.addEventListener(type, onEvent)
    return () => {
      for (const type of types) target?.removeEventListener(type, onEvent)
      cancel?.()
    }
  }, [model, target])

  useBrowserLayoutEffect(() => {
    model.connect()
    return () => { model.disconnect() }
  }, [model])
}

/** Its rows count records, as all of the table's props do. */
export function shownRange({ source: { outline } }: GridModel, { rowStart, rowEnd }: CellRange, columns: Column[]): ShownRange {
  return { rowStart: outline?.recordAt(rowStart) ?? rowStart, rowEnd: outline?.recordAt(rowEnd) ?? rowEnd, columns: columns.map(({ name }) => name) }
}

/** Reports go by value, also from one frame to the next, so a parent that makes a frame on each render does not loop. */
export function useReports({ onActiveCellChange, onViewportChange }: AnyProps, model: GridModel, view: GridView): void {
  const reported = useRef<{ active?: CellFacts, viewport?: string }>({})

  useEffect(() => {
    // If the model has moved on, this view was never seen.
    if (view !== model.view) return
    const last = reported.current
    const active = view.active && reuse(last.active, view.active)
    if (active !== last.active) onActiveCellChange?.(active)
    last.active = active

    if (!onViewportChange) return

    function reportViewport(): void {
      if (view !== model.view) return
      const { visible } = model
      const viewport = shownRange(model, visible, view.strip.pick(visible))
      if (last.viewport !== (last.viewport = JSON.stringify(viewport))) onViewportChange?.(viewport)
    }

    reportViewport()
    // A scroll within the drawn rows renders nothing.
    return model.subscribe(reportViewport)
  }, [model, view, onActiveCellChange, onViewportChange])
}
