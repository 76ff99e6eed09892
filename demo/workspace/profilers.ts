import { profileColumn, type ColumnProfile, type DataFrame, type Filter } from 'hightable'

type Profiler = (column: string, filters: Filter[], signal: AbortSignal) => Promise<ColumnProfile>

/** For frames whose rows are elsewhere. Their host makes a profile, so that no column has to travel for it. */
export const profilers = new WeakMap<DataFrame, Profiler>()

/** Lets the host of `source`, if it has one, profile this filtered view of it too. */
export function shareProfiler(source: DataFrame, view: DataFrame, filter: Filter): void {
  const profiler = profilers.get(source)
  if (profiler) profilers.set(view, (column, filters, signal) => profiler(column, [filter, ...filters], signal))
}

export function profileOf(frame: DataFrame, column: string, signal: AbortSignal): Promise<ColumnProfile> {
  return profilers.get(frame)?.(column, [], signal) ?? profileColumn(frame, column, { signal })
}
