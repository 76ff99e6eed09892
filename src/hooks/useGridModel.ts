import { useState, useSyncExternalStore } from 'react'
import { GridModel, type GridOptions } from '../grid/gridModel.js'
import type { GridView } from '../grid/gridView.js'
import type { TableSource } from '../grid/tableSource.js'
import { useBrowserLayoutEffect } from './useBrowserLayoutEffect.js'
import { useIsInBrowser } from './useIsInBrowser.js'

/** One model for each frame, so that a late answer for an earlier frame has nowhere to show. */
export function useGridModel(source: TableSource, options: GridOptions): [model: GridModel, view: GridView, hasMounted: boolean] {
  // Rows that were there while the table measures itself would be styled and laid out twice.
  const awaitsSize = useIsInBrowser()
  const [current, setCurrent] = useState(() => new GridModel(source, options, undefined, awaitsSize))
  const model = Object.is(current.source.data, source.data) ? current : new GridModel(source, options, current)
  if (model !== current) setCurrent(model)

  const { rowHeight, selection, settings, layout, orderBy, orderProblem, recyclesRows, onError } = options
  useBrowserLayoutEffect(() => {
    model.configure({ rowHeight, selection, settings, layout, orderBy, orderProblem, recyclesRows, onError })
  }, [model, rowHeight, selection, settings, layout, orderBy, orderProblem, recyclesRows, onError])

  // React subscribes only after the first paint, which has to show the measured table.
  const [hasMounted, setMounted] = useState(false)
  useBrowserLayoutEffect(() => { setMounted(true) }, [])

  return [model, useSyncExternalStore(model.subscribe, model.getView, model.getView), hasMounted]
}
