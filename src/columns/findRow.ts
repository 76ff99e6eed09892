import type { ColumnType } from '../values/columnType.js'
import { textMatcher } from '../values/textMatcher.js'
import type { ColumnBatch } from './batch.js'
import { textTest } from './batchText.js'
import { batchValue } from './batchValue.js'
import { StepMeter, type Steps } from './steps.js'

export interface RowSearch {
  type: ColumnType | undefined
  text: string
  /** The rows to look at, counted from the start of the first batch. */
  start: number
  end: number
  backwards: boolean
}

/** The first row whose text matches, or the last one when going backwards. A null is shown as "null", and is found by that. */
export function* findRow(batches: ColumnBatch[], { type, text, start, end, backwards }: RowSearch): Steps<number | undefined> {
  const meter = new StepMeter()
  const nullMatches = textMatcher(text)('null')
  let offset = 0
  const placed = batches.map(batch => ({ batch, first: (offset += batch.length) - batch.length }))
  for (const { batch, first } of backwards ? placed.reverse() : placed) {
    const low = Math.max(start - first, 0)
    const high = Math.min(end - first, batch.length)
    if (low >= high) continue
    const contains = textTest(batch, type, text)
    yield
    if (!contains.isPossible && !nullMatches) continue
    for (let count = 0; count < high - low; count++) {
      const index = backwards ? high - 1 - count : low + count
      if (contains.test(index) ?? (nullMatches && batchValue(batch, index) === null)) return first + index
      if (meter.spend(contains.lastLength)) yield
    }
  }
  return undefined
}
