// What a `Selection` and a frame cannot say in their public shapes.
import type { OrderBy, ReadableFrame, Selection } from './contract.js'

/** By the array of ranges, which outlasts a spread of its selection. */
const openEnds = /* @__PURE__ */ new WeakMap<Selection['ranges'], number>()
const idFrames = /* @__PURE__ */ new WeakMap<ReadableFrame, ReadableFrame>()
const snapshots = /* @__PURE__ */ new WeakMap<ReadableFrame, (orderBy: OrderBy | undefined) => ReadableFrame | undefined>()

/** A selection is open if it takes the rows that its frame has yet to find. This is the first of those. */
export function openFrom({ ranges }: Selection): number | undefined {
  return openEnds.get(ranges)
}

/** Makes a selection open from this row on, if one is given. */
export function withOpenEnd(selection: Selection, from: number | undefined): Selection {
  if (from !== undefined) openEnds.set(selection.ranges, from)
  return selection
}

/** The same rows, under row numbers that stay with their records through an `update`. For most frames that is the frame itself. */
export function recordIds(frame: ReadableFrame): ReadableFrame {
  return idFrames.get(frame) ?? frame
}

/** For a view that numbers its rows from 0, whichever records they are. */
export function setRecordIds(frame: ReadableFrame, ids: ReadableFrame): void {
  idFrames.set(frame, ids)
}

/** An unsorted frame of the rows as they now lie in an order, which no `update` moves. Only our sorted and filtered views have one. */
export function snapshotOf(frame: ReadableFrame, orderBy: OrderBy | undefined): ReadableFrame | undefined {
  return snapshots.get(frame)?.(orderBy)
}

export function setSnapshots(frame: ReadableFrame, take: (orderBy: OrderBy | undefined) => ReadableFrame | undefined): void {
  snapshots.set(frame, take)
}
