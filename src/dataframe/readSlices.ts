import { valueBytes, type ColumnBatch } from '../columns/batch.js'
import { batchValue } from '../columns/batchValue.js'
import type { ReadableFrame } from './contract.js'
import { pause } from './pause.js'
import { readBatches, type Scan } from './readBatches.js'

/** Few enough that the caller can turn a slice into text within one task. */
const SLICE_CELLS = 2048
const SLICE_BYTES = 2 ** 19

/** A function that gives the next value of a column at each call. */
function valueCursor(batches: ColumnBatch[]): () => unknown {
  let batch = 0
  let index = 0
  return () => {
    for (; index === batches[batch].length; index = 0) batch++
    return batchValue(batches[batch], index++)
  }
}

/** Consecutive slices of rows, each row an array in the order of `columns`. Fetches what is missing, and pauses between slices. */
export async function* readSlices(frame: ReadableFrame, scan: Scan): AsyncGenerator<unknown[][]> {
  for await (const { rowStart, rowEnd, columns } of readBatches(frame, scan)) {
    const cursors = columns.map(valueCursor)
    for (let row = rowStart; row < rowEnd;) {
      await pause(scan.signal)
      const rows: unknown[][] = []
      for (let bytes = 0; row < rowEnd && rows.length * cursors.length < SLICE_CELLS && bytes < SLICE_BYTES; row++) {
        const values = cursors.map(next => next())
        for (const value of values) bytes += valueBytes(value)
        rows.push(values)
      }
      yield rows
    }
  }
}
