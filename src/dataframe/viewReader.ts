import { valueBatch, type ColumnBatch } from '../columns/batch.js'
import type { ReadableFrame } from './contract.js'
import { gatherCells } from './gatherCells.js'
import { listReader, listTo, type RowList } from './takeColumn.js'
import { pickable, traitsOf, type BatchReader } from './traits.js'

/** Rows of a slice, at most. An array of values for each has to be made within one task. */
const GATHER_ROWS = 131_072

/** How a scan reads the rows of `source` that a view lists. It goes past the view's cache, which would cost more than the reading. */
export function viewReader(source: ReadableFrame, list: RowList, isAscending: boolean): BatchReader {
  const batches = pickable(traitsOf(source))
  if (batches) return listReader(batches, list, isAscending)

  async function readMany(columns: readonly string[], rowStart: number, rowEnd: number, signal: AbortSignal | undefined): Promise<ColumnBatch[][]> {
    const rows = (await listTo(list, rowEnd, signal)).subarray(rowStart, rowEnd)
    return (await gatherCells(source, rows, [...columns], signal)).map(values => [valueBatch(values)])
  }
  return {
    scatters: true,
    sliceEnd: (_column, rowStart) => rowStart + GATHER_ROWS,
    read: async (column, rowStart, rowEnd, signal) => (await readMany([column], rowStart, rowEnd, signal))[0],
    readMany,
  }
}
