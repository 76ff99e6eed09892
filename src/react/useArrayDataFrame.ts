import { useMemo } from 'react'
import { liveDataFrame, type LiveOptions } from '../frames/liveDataFrame.js'
import { shown } from '../table/checkFrame.js'
import type { DataFrame } from '../table/contract.js'
import { useBrowserLayoutEffect } from './hooks.js'

/**
 * One sortable frame over an array in React state. A new array changes only the records that differ. Options that say
 * something else than before make a new frame. Bad rows, such as two with one key, throw to the nearest error boundary.
 */
export function useArrayDataFrame<Row extends object>(rows: readonly Row[], options: Omit<LiveOptions<Row>, 'rows'>): DataFrame<Row> {
  const given: unknown = rows
  if (!Array.isArray(given)) throw new TypeError(`useArrayDataFrame takes an array of objects, not ${shown(given)}.`)
  const { key, header, columnTypes } = options
  const settings = JSON.stringify([key, header, columnTypes])
  // eslint-disable-next-line react-hooks/exhaustive-deps -- options count by what they say, and later rows come by the effect
  const frame = useMemo(() => liveDataFrame({ key, header, columnTypes, rows }), [settings])
  // Not while rendering, since React may throw a render away.
  useBrowserLayoutEffect(() => { frame.replace(rows) }, [frame, rows])
  return frame
}
