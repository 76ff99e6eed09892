import type { ColumnBatch } from '../columns/batch.js'
import { Histogram, ValueRange } from '../columns/histogram.js'
import type { Steps } from '../columns/steps.js'
import { TopValues } from '../columns/topValues.js'
import { checkColumns } from './checkArguments.js'
import { checkFrame } from './checkFrame.js'
import type { ReadableFrame } from './contract.js'
import { throwIfAborted } from './errors.js'
import { readToEnd } from './growth.js'
import type { ColumnProfile } from './jobData.js'
import { onlyResult } from './jobs.js'
import { runSteps } from './pause.js'
import { progressReporter, type OnProgress } from './progress.js'
import { columnTypeOf, readBatches } from './readBatches.js'
import { traitsOf } from './traits.js'
import { withSteadyTypes } from './widening.js'

export interface ProfileOptions {
  signal?: AbortSignal
  onProgress?: OnProgress
}

/** Sums up a column over every row, in bounded memory. It reads the column twice as a rule, and a frame that grows to its end. */
export async function profileColumn(frame: ReadableFrame, column: string, { signal, onProgress }: ProfileOptions = {}): Promise<ColumnProfile> {
  checkFrame(frame)
  throwIfAborted(signal)
  checkColumns(frame, [column])
  const report = progressReporter(frame.eventTarget, onProgress)
  await readToEnd(frame, signal, done => { report({ task: 'profile', done }) })
  return withSteadyTypes(frame, signal, () => profileAll(frame, column, signal, report))
}

async function profileAll(frame: ReadableFrame, column: string, signal: AbortSignal | undefined, report: OnProgress): Promise<ColumnProfile> {
  await readToEnd(frame, signal)
  const { delegate } = traitsOf(frame)
  if (delegate) return onlyResult(delegate({ name: 'profile', takes: column }, { signal, onProgress: report }))
  const { numRows } = frame
  const type = columnTypeOf(frame, column)

  async function pass(number: 0 | 1, add: (batch: ColumnBatch) => Steps): Promise<void> {
    for await (const { rowEnd, columns } of readBatches(frame, { columns: [column], rowEnd: numRows, signal })) {
      for (const batch of columns[0]) await runSteps(add(batch), signal)
      report({ task: 'profile', done: Math.floor((number * numRows + rowEnd - 1) / 2), total: numRows })
    }
  }

  const range = new ValueRange(type)
  const top = new TopValues(type)
  /** Numbers need no counters. If text turns up after them, they have to be counted after all. */
  let uncounted = 0
  await pass(0, function* (batch) {
    yield* range.add(batch)
    if (range.hasAxis) uncounted += batch.length
    else if (uncounted === 0) yield* top.nominate(batch)
  })
  const { count, nulls, min, max, low, high } = range
  const profile: ColumnProfile = min && max ? { count, nulls, min: min.value, max: max.value } : { count, nulls }
  if (range.hasAxis) {
    const histogram = low <= high ? new Histogram(type, low, high) : undefined
    if (histogram) await pass(1, batch => histogram.add(batch))
    profile.histogram = histogram?.bins ?? []
  } else {
    if (uncounted > 0) await pass(1, batch => top.nominate(batch))
    if (top.beginRecount()) await pass(1, batch => top.recount(batch))
    profile.topValues = top.top()
    if (top.distinct !== undefined) profile.distinct = top.distinct
  }
  report({ task: 'profile', done: numRows, total: numRows })
  return profile
}
