import type { Selection } from './contract.js'

/** What a selection of records adds to its ranges, which may lack rows that are not loaded, and hold only until an `update`. */
export interface LateSelection {
  /** Whether the ranges had all the rows when they were made. */
  isWhole: boolean
  /** Finds where the records lie now. */
  locate(signal: AbortSignal): Promise<Selection>
}

/** By the array of ranges, which outlasts a spread of its selection. */
const late = /* @__PURE__ */ new WeakMap<Selection['ranges'], LateSelection>()

export function lateSelection(ranges: Selection['ranges'], lookup: LateSelection): Selection {
  late.set(ranges, lookup)
  return { ranges }
}

export function lookupOf({ ranges }: Selection): LateSelection | undefined {
  return late.get(ranges)
}
