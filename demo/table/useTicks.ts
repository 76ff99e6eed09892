// The grid knows ticks as positions in one view. Here they follow their records from one view of a table to the next.
import type { DataFrame, OrderBy, Selection } from 'hightable'
import { useEffect, useEffectEvent, useMemo, useState } from 'react'
import { flushSync } from 'react-dom'
import { grouped } from '../ui/text.js'
import { withFiltered } from '../workspace/filters.js'
import type { View } from '../workspace/link.js'
import { messageOf, type TableMemory, type Ticks, type Workspace } from '../workspace/workspace.js'

const MAX_FOLLOWED_ROWS = 1_000_000
/** Rows whose numbers are read at a time. */
const STRIDE = 8192
const NONE: Selection = { ranges: [] }

const countOf = ({ ranges }: Selection): number => ranges.reduce((sum, { start, end }) => sum + end - start, 0)
const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b)

/** The row numbers at these positions, as far as the frame reaches, a slice at a time. */
async function* rowNumbersAt(frame: DataFrame, ranges: Selection['ranges'], orderBy: OrderBy | undefined, signal: AbortSignal): AsyncGenerator<number[]> {
  let slice: number[] = []
  for (const { start, end } of ranges) {
    for (let row = start; row < end; row++) {
      if (row >= frame.numRows || !frame.getRowNumber({ row, orderBy })) {
        const rowEnd = Math.min(row + STRIDE, frame.complete === false ? Infinity : frame.numRows)
        if (row < rowEnd) await frame.fetch({ rowStart: row, rowEnd, columns: [], orderBy, signal })
        if (row >= frame.numRows) break
      }
      const rowNumber = frame.getRowNumber({ row, orderBy })
      if (!rowNumber) throw new Error('The table changed meanwhile.')
      if (slice.push(rowNumber.value) < STRIDE) continue
      yield slice
      slice = []
      await new Promise(resolve => setTimeout(resolve))
      signal.throwIfAborted()
    }
  }
  yield slice
}

/** The row numbers of all the ticked records, in ascending order. */
function recordsOf(source: DataFrame, { view, selection, outside }: Ticks, signal: AbortSignal): Promise<Float64Array> {
  return withFiltered(source, view.filters, async frame => {
    const records = [...outside]
    for await (const slice of rowNumbersAt(frame, selection.ranges, view.orderBy, signal)) {
      if (records.push(...slice) > MAX_FOLLOWED_ROWS) throw new Error(`At most ${grouped(MAX_FOLLOWED_ROWS)} ticks follow their rows to another view.`)
    }
    return new Float64Array(records).sort()
  })
}

/** `frame` has the rows that pass the view's filters. */
async function ticksIn(frame: DataFrame, view: View, records: Float64Array, signal: AbortSignal): Promise<Ticks> {
  const isInside = new Uint8Array(records.length).fill(view.filters.length > 0 ? 0 : 1)
  if (view.filters.length > 0 && records.length > 0) {
    // Unsorted matches ascend too, and none stands further down than it does in the source.
    let next = 0
    for await (const slice of rowNumbersAt(frame, [{ start: 0, end: records[records.length - 1] + 1 }], undefined, signal)) {
      for (const rowNumber of slice) for (; records[next] <= rowNumber; next++) isInside[next] = Number(records[next] === rowNumber)
      if (next === records.length) break
    }
  }
  const rowNumbers = records.filter((_, index) => isInside[index])
  const rows = rowNumbers.length > 0 ? await frame.locateRows?.({ rowNumbers, orderBy: view.orderBy, signal }) : []
  if (!rows) throw new Error('This table cannot tell where its rows went.')
  const ranges: Selection['ranges'] = []
  for (const row of new Float64Array(rows).sort()) {
    const last = ranges.at(-1)
    if (last?.end === row) last.end++
    else ranges.push({ start: row, end: row + 1 })
  }
  return { view, selection: { ranges }, outside: records.filter((_, index) => !isInside[index]) }
}

export interface TickState {
  /** For the grid. While `count` is 0 it may be in another order, which the grid is carrying it from. */
  selection: Selection
  /** Of the ticks that the grid shows. */
  count: number
  /** Of those that the filters leave out. */
  outside: number
  /** Present while the ticked records are being looked for. It clears them. */
  cancel: (() => void) | undefined
  onChange: (selection: Selection) => void
}

/** `shown` has the rows of `source` that pass the view's filters. The grid follows a sort of the same frame itself. */
export function useTicks(workspace: Workspace, source: DataFrame, shown: DataFrame | undefined, view: View, memory: TableMemory | undefined): TickState {
  // Another each time, even for a frame that was shown before: the grid has forgotten that one.
  const showing = useMemo(() => ({ shown }), [shown])
  const [held, setHeld] = useState<{ ticks: Ticks | undefined, showing?: object }>({ ticks: memory?.ticks })
  const lost = held.showing === showing ? undefined : held.ticks
  const order = JSON.stringify(view.orderBy)

  function keep(next: Ticks | undefined): void {
    const ticks = next && next.selection.ranges.length + next.outside.length > 0 ? next : undefined
    setHeld({ ticks, showing })
    Object.assign(memory ?? {}, { ticks })
  }

  const follow = useEffectEvent((ticks: Ticks, frame: DataFrame, signal: AbortSignal) => {
    const found = isSame(ticks.view, view) ? Promise.resolve(ticks) : recordsOf(source, ticks, signal).then(records => ticksIn(frame, view, records, signal))
    found.then(next => {
      // At once, or the grid could take these positions for those of a later order.
      if (!signal.aborted) flushSync(() => { keep(next) })
    }, (error: unknown) => {
      if (signal.aborted) return
      keep(undefined)
      workspace.report('The selection was cleared', messageOf(error))
    })
  })
  useEffect(() => {
    const controller = new AbortController()
    if (lost && shown) follow(lost, shown, controller.signal)
    return () => { controller.abort() }
  }, [lost, shown, order])

  const ticks = lost ? undefined : held.ticks
  const { selection = NONE, outside = new Float64Array() } = ticks ?? {}
  const count = countOf(selection)
  return {
    selection,
    count: isSame(ticks?.view.orderBy, view.orderBy) || count === shown?.numRows && shown.complete !== false ? count : 0,
    outside: outside.length,
    cancel: lost && shown ? () => { keep(undefined) } : undefined,
    onChange: next => { keep({ view, selection: next, outside }) },
  }
}
