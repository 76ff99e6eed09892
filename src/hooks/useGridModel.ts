import { useState, useSyncExternalStore } from 'react'
import { GridModel, type GridOptions } from '../grid/gridModel.js'
import type { GridView } from '../grid/gridView.js'
import type { TableSource } from '../grid/tableSource.js'
import { useBrowserLayoutEffect } from './useBrowserLayoutEffect.js'

/** One model for each frame, so that a late answer for an earlier frame has nowhere to show. */
export function useGridModel(source: TableSource, options: GridOptions): [GridModel, GridView] {
  const [current, setCurrent] = useState(() => new GridModel(source, options))
  const model = Object.is(current.source.data, source.data) ? current : new GridModel(source, options, current)
  if (model !== current) setCurrent(model)

  const { rowHeight, settings, layout, orderBy, orderProblem, recyclesRows, onError } = options
  useBrowserLayoutEffect(() => {
    model.configure({ rowHeight, settings, layout, orderBy, orderProblem, recyclesRows, onError })
  }, [model, rowHeight, settings, layout, orderBy, orderProblem, recyclesRows, onError])

  return [model, useSyncExternalStore(model.subscribe, model.getView, model.getView)]
}
