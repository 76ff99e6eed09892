import { runSteps } from '../async/pause.js'
import { ColumnSummary, type Summary } from '../columns/aggregate/columnSummary.js'
import type { ColumnBatch } from '../columns/batch.js'
import { Histogram, ValueRange, type HistogramBin } from '../columns/histogram.js'
import type { Steps } from '../columns/steps.js'
import { TopValues, type ValueCount } from '../columns/topValues.js'
import { columnTypeOf } from '../table/checkArguments.js'
import { scanTable } from '../table/scanTable.js'
import type { JobControl, Table } from '../table/table.js'
import type { Job } from './job.js'

export interface ColumnProfile extends Summary {
  /** All rows, nulls among them. */
  count: number
  nulls: number
  /** The first and the last value in an ascending sort, nulls aside. Absent when all are null. */
  min?: unknown
  max?: unknown
  /** For numbers, and for dates and times, whose edges are milliseconds. NaN and the infinities are in no bin. */
  histogram?: HistogramBin[]
  /** With a histogram that has bins: the least and the greatest of what it counts. */
  extent?: [number, number]
  /** For all else: up to ten of the commonest values, with exact counts. */
  topValues?: ValueCount[]
  /** With `topValues`, unless there are too many different values to count. */
  distinct?: number
}

/** Sums up a column over the rows that a table has, in bounded memory. It reads the column twice as a rule. */
async function profileOf(table: Table, column: string, { signal, onProgress }: JobControl): Promise<ColumnProfile> {
  const { numRows } = table
  const type = columnTypeOf(table, column)

  async function pass(number: 0 | 1, add: (batch: ColumnBatch) => Steps): Promise<void> {
    for await (const { rowEnd, columns } of scanTable(table, { columns: [column], rowEnd: numRows, signal })) {
      for (const batch of columns[0]) await runSteps(add(batch), signal)
      onProgress?.({ task: 'profile', done: Math.floor((number * numRows + rowEnd - 1) / 2), total: numRows })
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

  /** The second pass feeds the kernel too. */
  async function summarize(add: (batch: ColumnBatch) => Steps | undefined): Promise<void> {
    const summary = new ColumnSummary({ column, type }, range.isOfNumbers ? count - nulls : undefined)
    await pass(1, function* (batch) {
      yield* add(batch) ?? []
      yield* summary.add(batch)
    })
    Object.assign(profile, await runSteps(summary.result(), signal))
  }

  if (range.hasAxis) {
    const histogram = low <= high ? new Histogram(type, range) : undefined
    await summarize(batch => histogram?.add(batch))
    profile.histogram = histogram?.bins ?? []
    if (histogram) profile.extent = [low, high]
  } else {
    if (uncounted > 0) await pass(1, batch => top.nominate(batch))
    if (top.beginRecount()) await summarize(batch => top.recount(batch))
    profile.topValues = top.top()
    if (top.distinct !== undefined) profile.distinct = profile.distinctCount = top.distinct
  }
  onProgress?.({ task: 'profile', done: numRows, total: numRows })
  return profile
}

export const profileJob: Job<string, ColumnProfile> = {
  name: 'profile',
  async* run(table, column, control) {
    yield await profileOf(table, column, control)
  },
}
