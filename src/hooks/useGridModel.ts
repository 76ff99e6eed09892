import { useState, useSyncExternalStore } from 'react'
import type { ReadableFrame } from '../dataframe/contract.js'
import { GridModel, type GridOptions, type GridView } from '../grid/gridModel.js'
import { useBrowserLayoutEffect } from './useBrowserLayoutEffect.js'

/** One model for each frame, so that a late answer for an earlier frame has nowhere to show. */
export function useGridModel(frame: ReadableFrame, options: GridOptions): [GridModel, GridView] {
  const [current, setCurrent] = useState(() => new GridModel(frame, options))
  const model = current.frame === frame ? current : new GridModel(frame, options, current)
  if (model !== current) setCurrent(model)

  const { rowHeight, sizings, onError } = options
  useBrowserLayoutEffect(() => {
    model.configure({ rowHeight, sizings, onError })
  }, [model, rowHeight, sizings, onError])

  return [model, useSyncExternalStore(model.subscribe, model.getView, model.getView)]
}
