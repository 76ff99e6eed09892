import type { ColumnBatch } from '../../../columns/batch.js'
import type { ColumnRange, ColumnRows, Pass } from '../../../columns/columnSource.js'
import { widenBatch, widening } from '../../../columns/widen.js'
import { NULL_TYPE } from '../../../values/commonType.js'
import { numberArray } from '../pages/plainValues.js'
import type { Field } from '../schema/fields.js'
import { folderBatch } from './hive.js'
import type { Segment } from './openFiles.js'
import { isStored, type TableColumn } from './tableColumns.js'

/** Flat where the column is flat numbers in the other files, so that work on the whole column stays on typed arrays. */
function nullBatch({ type, parts }: TableColumn, length: number): ColumnBatch {
  const like = parts.filter(isStored).find(part => part.type === type && part.shape === 'leaf')
  const data = like && numberArray(like.leaves[0], length)
  const validity = new Uint8Array(length)
  return { length, type, validity, vector: data ? { layout: 'numbers', data } : { layout: 'values', data: new Array<null>(length).fill(null) } }
}

/** Reads `length` rows of the table that lie in one segment, in the column's type. */
async function inColumnType(column: TableColumn, segment: Segment, length: number, read: (field: Field) => Promise<ColumnBatch[]>): Promise<ColumnBatch[]> {
  const part = column.parts.at(segment.file.name.index)
  let batches: ColumnBatch[]
  if (isStored(part) && part.type !== NULL_TYPE) {
    batches = await read(part)
  } else if (part && !isStored(part) && part.text !== null) {
    batches = [folderBatch(part.type, part.text, length)]
  } else {
    return [nullBatch(column, length)]
  }
  const widen = widening(part.type, column.type)
  return widen ? batches.map(batch => widenBatch(batch, column.type, widen)) : batches
}

export function readColumn(column: TableColumn, segment: Segment, { rowStart, rowEnd, pass }: ColumnRange, signal: AbortSignal): Promise<ColumnBatch[]> {
  const first = segment.rowStart
  return inColumnType(column, segment, rowEnd - rowStart, field =>
    segment.file.read(field, segment.group, rowStart - first, rowEnd - first, signal, pass && { ...pass, rowEnd: pass.rowEnd - first }))
}

/** Gives nothing for a nested column, whose rows are assembled from runs of entries. */
export async function pickColumn(column: TableColumn, segment: Segment, { rows, span }: ColumnRows, signal: AbortSignal): Promise<ColumnBatch[] | undefined> {
  const part = column.parts.at(segment.file.name.index)
  if (isStored(part) && part.shape !== 'leaf') return undefined
  return inColumnType(column, segment, rows.length, field => segment.file.pick(field, segment.group, rows.map(row => row - segment.rowStart), span, signal))
}

/** Begins to read the first of `segments`, which a pass comes to next, as far as the pass may read ahead. */
export function readSegmentsAhead(column: TableColumn, segments: Segment[], pass: Pass, signal: AbortSignal): void {
  let share = 1
  for (const { file, group, rowEnd } of segments) {
    const part = column.parts.at(file.name.index)
    if (rowEnd > pass.rowEnd || !(share > 0)) return
    if (isStored(part)) share = file.readAhead(part, group, pass, share, signal)
  }
}
