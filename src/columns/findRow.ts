import type { ColumnType } from '../values/columnType.js'
import { textMatcher } from '../values/textMatcher.js'
import type { ColumnBatch } from './batch.js'
import { textTest } from './batchText.js'
import { batchValue } from './batchValue.js'
import { StepMeter, type Steps } from './steps.js'

export interface RowSearch {
  type: ColumnType | undefined
  text: string
  /** The rows to look at. */
  start: number
  end: number
  backwards: boolean
}

/** Tests the rows of a batch, or is absent if none can match. A null is shown as "null", and is found by that. */
function rowTest(batch: ColumnBatch, { type, text }: RowSearch): { matches: (index: number) => boolean, endsStep: () => boolean } | undefined {
  const meter = new StepMeter()
  const nullMatches = textMatcher(text)('null')
  const contains = textTest(batch, type, text)
  if (!contains.isPossible && !nullMatches) return undefined
  return {
    matches: index => contains.test(index) ?? (nullMatches && batchValue(batch, index) === null),
    endsStep: () => meter.spend(contains.lastLength),
  }
}

function withFirstRows(batches: ColumnBatch[]): { batch: ColumnBatch, first: number }[] {
  let offset = 0
  return batches.map(batch => ({ batch, first: (offset += batch.length) - batch.length }))
}

/** The first row whose text matches, or the last one when going backwards. Rows count from the start of the first batch. */
export function* findRow(batches: ColumnBatch[], search: RowSearch): Steps<number | undefined> {
  const { start, end, backwards } = search
  const placed = withFirstRows(batches)
  for (const { batch, first } of backwards ? placed.reverse() : placed) {
    const low = Math.max(start - first, 0)
    const high = Math.min(end - first, batch.length)
    const test = low < high ? rowTest(batch, search) : undefined
    yield
    for (let count = 0; test && count < high - low; count++) {
      const index = backwards ? high - 1 - count : low + count
      if (test.matches(index)) return first + index
      if (test.endsStep()) yield
    }
  }
  return undefined
}

/** The same where rows are shown in another order. `places` has the position of each, or -1, and so do `start`, `end` and the result. */
export function* findEarliest(batches: ColumnBatch[], places: Int32Array, search: RowSearch): Steps<number | undefined> {
  let start = Math.max(search.start, 0)
  let { end } = search
  let best: number | undefined
  for (const { batch, first } of withFirstRows(batches)) {
    const test = start < end ? rowTest(batch, search) : undefined
    yield
    for (let index = 0; test && index < batch.length; index++) {
      const place = places[first + index]
      if (place < start || place >= end) continue
      if (test.matches(index)) {
        best = place
        if (search.backwards) start = place + 1
        else end = place
      }
      if (test.endsStep()) yield
    }
  }
  return best
}
