import type { ColumnType } from '../values/columnType.js'
import { exactText } from '../values/formatValue.js'
import type { ColumnBatch } from './batch.js'
import { batchValue } from './batchValue.js'
import { StepMeter, type Steps } from './steps.js'

export interface RowSearch {
  type: ColumnType | undefined
  matches: (text: string) => boolean
  /** The rows to look at, counted from the start of the first batch. */
  start: number
  end: number
  backwards: boolean
}

/** The first row whose text matches, or the last one when going backwards. */
export function* findRow(batches: ColumnBatch[], { type, matches, start, end, backwards }: RowSearch): Steps<number | undefined> {
  const meter = new StepMeter()
  let offset = 0
  const placed = batches.map(batch => ({ batch, first: (offset += batch.length) - batch.length }))
  for (const { batch, first } of backwards ? placed.reverse() : placed) {
    const low = Math.max(start - first, 0)
    const high = Math.min(end - first, batch.length)
    for (let count = 0; count < high - low; count++) {
      const index = backwards ? high - 1 - count : low + count
      const text = exactText(batchValue(batch, index), type)
      if (matches(text)) return first + index
      if (meter.spend(text.length)) yield
    }
  }
  return undefined
}
