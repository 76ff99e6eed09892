// The grid knows ticks as positions in one view. Here they follow their records from one view of a table to the next.
import type { DataFrame, HighTableHandle, OrderBy, Selection } from 'hightable'
import { useEffect, useEffectEvent, useMemo, useRef, useState, type RefObject } from 'react'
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

/** Most come in order already, and a look costs far less than a sort. */
function ascending(numbers: Float64Array): Float64Array {
  for (let index = 1; index < numbers.length; index++) if (numbers[index] < numbers[index - 1]) return numbers.sort()
  return numbers
}

/** `outside`, and the row numbers at these positions, in ascending order. */
async function withRowsAt(frame: DataFrame, ranges: Selection['ranges'], { view, outside }: Ticks, signal: AbortSignal): Promise<Float64Array> {
  const records = new Float64Array(Math.min(MAX_FOLLOWED_ROWS, outside.length + countOf({ ranges })))
  let count = outside.length
  records.set(outside)
  for await (const slice of rowNumbersAt(frame, ranges, view.orderBy, signal)) {
    if (count + slice.length > records.length) throw new Error(`At most ${grouped(MAX_FOLLOWED_ROWS)} ticks follow their rows to another view.`)
    records.set(slice, count)
    count += slice.length
  }
  return ascending(records.subarray(0, count))
}

/** The row numbers of all the ticked records, in ascending order. */
function recordsOf(source: DataFrame, ticks: Ticks, signal: AbortSignal): Promise<Float64Array> {
  const { view, selection, openFrom } = ticks
  const ranges = openFrom === undefined ? selection.ranges : [...selection.ranges, { start: openFrom, end: Infinity }]
  return ticks.records ?? withFiltered(source, view.filters, frame => withRowsAt(frame, ranges, ticks, signal))
}

/** Splits ascending row numbers into those that a filtered frame has, and the rest. */
async function divided(frame: DataFrame, records: Float64Array, signal: AbortSignal): Promise<Float64Array[]> {
  const [inside, outside] = [new Float64Array(records.length), new Float64Array(records.length)]
  let [next, found] = [0, 0]
  // Unsorted matches ascend too, and none stands further down than it does in the source.
  for await (const slice of rowNumbersAt(frame, [{ start: 0, end: (records.at(-1) ?? -1) + 1 }], undefined, signal)) {
    for (const rowNumber of slice) {
      for (; records[next] <= rowNumber; next++) {
        if (records[next] === rowNumber) inside[found++] = rowNumber
        else outside[next - found] = records[next]
      }
    }
    if (next === records.length) break
  }
  outside.set(records.subarray(next), next - found)
  return [inside.subarray(0, found), outside.slice(0, records.length - found)]
}

/** `frame` has the rows that pass the view's filters, and `arranged` gives them under its groups. */
async function ticksIn(frame: DataFrame, arranged: () => DataFrame, view: View, records: Float64Array, signal: AbortSignal): Promise<Ticks> {
  const [rowNumbers, outside] = view.filters.length > 0 ? await divided(frame, records, signal) : [records, new Float64Array()]
  const rows = rowNumbers.length > 0 ? await arranged().locateRows?.({ rowNumbers, orderBy: view.orderBy, signal }) : []
  if (!rows) throw new Error('This table cannot tell where its rows went.')
  const ranges: Selection['ranges'] = []
  for (const row of ascending(new Float64Array(rows))) {
    const last = ranges.at(-1)
    if (last?.end === row) last.end++
    else ranges.push({ start: row, end: row + 1 })
  }
  return { view, selection: { ranges }, outside, records: view.groupBy && Promise.resolve(records) }
}

/** Select all is the one selection of every row that has no anchor. It stays open while single rows are unticked. */
function isOpenEnded(frame: DataFrame, { ranges, anchor }: Selection, wasOpen: boolean): boolean {
  if (frame.complete !== false) return false
  return wasOpen ? ranges.length > 0 || anchor !== undefined : anchor === undefined && ranges.at(0)?.start === 0 && ranges[0].end >= frame.numRows
}

export interface TickState {
  /** For the grid. While `count` is 0 it may be in another order, which the grid is carrying it from. */
  selection: Selection
  /** Of the ticks that the grid shows. */
  count: number
  /** False while select all waits for more rows. */
  isFinal: boolean
  /** Of those that the filters leave out. */
  outside: number
  /** Present while the ticked records are being looked for. It clears them. */
  cancel: (() => void) | undefined
  onChange: (selection: Selection) => void
}

interface TickOptions {
  workspace: Workspace
  source: DataFrame
  /** The rows of `source` that pass the view's filters. */
  shown: DataFrame | undefined
  view: View
  memory: TableMemory | undefined
  tableRef: RefObject<HighTableHandle | null>
}

/** The grid follows a sort of the same frame itself. */
export function useTicks({ workspace, source, shown, view, memory, tableRef }: TickOptions): TickState {
  const groups = JSON.stringify(view.groupBy)
  // Another each time, even for a frame that was shown before: the grid has forgotten that one.
  const showing = useMemo(() => ({ shown, groups }), [shown, groups])
  const reading = useRef<AbortController>(undefined)
  const arranged = (frame: DataFrame): DataFrame => (view.groupBy && tableRef.current?.view().frame as DataFrame | undefined) ?? frame
  const [held, setHeld] = useState<{ ticks: Ticks | undefined, showing?: object }>({ ticks: memory?.ticks })
  const ticks = held.showing === showing ? held.ticks : undefined
  const lost = !ticks && held.ticks && held.ticks.selection.ranges.length + held.ticks.outside.length > 0 ? held.ticks : undefined
  const order = JSON.stringify(view.orderBy)

  function keep(next: Ticks | undefined): void {
    setHeld({ ticks: next, showing })
    Object.assign(memory ?? {}, { ticks: next })
  }

  const follow = useEffectEvent((old: Ticks, frame: DataFrame, signal: AbortSignal) => {
    // A filter begins again from no rows, and an open end would shrink with it.
    const stands = !view.groupBy && isSame(old.view, view) && (old.openFrom === undefined || frame === source)
    const found = stands ? Promise.resolve(old) : recordsOf(source, old, signal).then(records => ticksIn(frame, () => arranged(frame), view, records, signal))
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
  }, [lost, shown, order, groups])

  const { selection = NONE, openFrom, outside = new Float64Array() } = ticks ?? {}
  const count = countOf(selection)
  return {
    selection,
    count: isSame(ticks?.view.orderBy, view.orderBy) || count === shown?.numRows && shown.complete !== false ? count : 0,
    isFinal: openFrom === undefined,
    outside: outside.length,
    cancel: lost && shown ? () => { keep(undefined) } : undefined,
    onChange(next) {
      // The grid may drop ticks as its filter changes, and these are the ones that follow their records.
      if (!shown) return
      const chosen: Ticks = { view, selection: next, outside }
      reading.current?.abort()
      reading.current = new AbortController()
      if (view.groupBy) chosen.records = withRowsAt(arranged(shown), next.ranges, chosen, reading.current.signal)
      else if (isOpenEnded(shown, next, openFrom !== undefined)) chosen.openFrom = shown.numRows
      // A failure is told when the records are needed.
      chosen.records?.catch(() => undefined)
      keep(chosen)
    },
  }
}
